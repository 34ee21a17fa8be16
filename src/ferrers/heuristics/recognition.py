"""The import path that release 0.1 gave for `ferrers.patterns.recognition`."""

from ferrers.patterns.recognition import (
    RECOGNISABLE,
    Obstruction,
    nested_margins,
    obstruction,
    witness,
)

__all__ = ["RECOGNISABLE", "Obstruction", "nested_margins", "obstruction", "witness"]
