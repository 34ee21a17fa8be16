"""The import path that release 0.1 gave for `ferrers.patterns.ordinal.incompatibility`."""

from ferrers.patterns.ordinal.incompatibility import incompatibility_graph

__all__ = ["incompatibility_graph"]
