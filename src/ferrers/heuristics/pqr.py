"""The import path that release 0.1 gave for `ferrers.patterns.pqr`."""

from ferrers.patterns.pqr import Node, PQRTree

__all__ = ["Node", "PQRTree"]
