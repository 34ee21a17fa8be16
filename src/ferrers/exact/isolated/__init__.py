"""A bound at any k from isolated ones.

Two ones in different rows and columns span two more cells. They can share a tile only if both of
those are ones, and a nested block or factor only if one of them is. Take f ones in which every pair
is kept apart by such zeros. If t of them end up together, t (t - 1) / 2 zeros flip, which is at
least t - 1; so with k tiles, blocks or factors, at least f - k of the set's cells flip. Sets add up
as long as no cell gives more than its weight in all.
"""

from ferrers.core.vector import widest

__path__ = widest(__path__)
