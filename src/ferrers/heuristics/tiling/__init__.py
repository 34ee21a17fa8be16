"""Heuristics that factorise a matrix one tile at a time (Tatti and Miettinen 2019)."""

from ferrers.core.vector import widest

__path__ = widest(__path__)
