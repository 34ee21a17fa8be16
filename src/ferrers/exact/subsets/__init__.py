"""An exact search for nestedness, guided by a longest path through the subsets of one side."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
