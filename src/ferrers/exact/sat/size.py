"""The size of a model, foreseen before anything is built."""

from ferrers.core.errors import TooLargeError
from ferrers.core.instance import Instance
from ferrers.exact.sat.encodings import encoding_of, textbook

_MEMORY = 1_500_000_000
# Peak bytes for each clause, in CP-SAT for each worker too. A cell brings variables as well.
_CLAUSE_BYTES = {
    "maxsat": 150,
    "maxsat-textbook": 150,
    "cpsat": 800,
    "export": 50,
    "export-textbook": 100,
}
_CLAUSES_A_CELL = 8


def clause_count(instance: Instance, method: str = "maxsat") -> int:
    """A bound on the number of clauses, hard and soft, in the model that `method` builds."""
    if method.endswith("-textbook"):
        hard = textbook.clause_count(instance)
    else:
        hard = encoding_of(instance.problem).clause_count(instance)
    return hard + instance.gain.size + 1


def fits_in_memory(instance: Instance, method: str = "maxsat") -> bool:
    """Whether the model of a back end, or of "export", should stay within 1.5 GB."""
    return copies_that_fit(instance, method) > 0


def copies_that_fit(instance: Instance, method: str) -> int:
    """How many workers can each hold the model."""
    load = clause_count(instance, method) + _CLAUSES_A_CELL * instance.gain.size
    return _MEMORY // (load * _CLAUSE_BYTES[method])


def require_memory(instance: Instance, method: str) -> None:
    """Refuse a model that is too large, and say what to use."""
    if not fits_in_memory(instance, method):
        rows, columns = instance.shape
        raise TooLargeError(
            f"the {instance.problem.name} model of {rows:,} x {columns:,} cells has up to "
            f"{clause_count(instance, method):,} clauses, too many for {method} in "
            f"{_MEMORY / 1e9} GB; solve it with the method auto or anneal"
        )
