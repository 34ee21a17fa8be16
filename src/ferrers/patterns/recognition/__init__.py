"""Deciding in polynomial time whether a matrix has a pattern as it stands, with a proof."""

from ferrers.patterns.recognition.dispatch import RECOGNISABLE, obstruction, witness
from ferrers.patterns.recognition.nested import nested_margins
from ferrers.patterns.recognition.shrinking import Obstruction

__all__ = ["RECOGNISABLE", "Obstruction", "nested_margins", "obstruction", "witness"]
