"""The linear relaxation of nestedness, as a bound and as a branch and bound."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
