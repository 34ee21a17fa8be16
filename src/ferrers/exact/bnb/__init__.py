"""The insertion branch and bound: Russian-doll search over one side of the matrix."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
