"""Lower bounds for instances that are too large to solve."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
