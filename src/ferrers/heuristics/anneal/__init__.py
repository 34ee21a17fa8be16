"""Simulated annealing for every problem: one driver, and a module for each family.

A family's module has `chain(landscape)`, which makes its compiled Markov chain;
`solution(landscape, parts)`, which reads one of that chain's states; `starts(landscape, search)`,
which yields column orders or states worth starting from; and its `TUNING`. If its problems
have no easy fit, `in_given_orders(instance, search)` finds a solution that keeps the orders.
If they have tiles, `state_of(landscape, solution)` is a state to go on from.
"""

from ferrers.core.vector import widest

__path__ = widest(__path__)
