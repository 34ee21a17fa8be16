"""One-way flips by a recursion over subsets."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
