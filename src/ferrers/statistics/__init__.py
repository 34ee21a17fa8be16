"""Nestedness measures, null models and significance tests (Junttila 2011, chapter 5)."""

from ferrers.statistics.measuring import Measures, measure
from ferrers.statistics.nulls import null_matrices
from ferrers.statistics.report import Significance, Significances
from ferrers.statistics.testing import significance

__all__ = ["Measures", "Significance", "Significances", "measure", "null_matrices", "significance"]
