"""The PQR tree, which holds every order that keeps some sets consecutive."""

from ferrers.patterns.pqr.tree import Node, PQRTree

__all__ = ["Node", "PQRTree"]
