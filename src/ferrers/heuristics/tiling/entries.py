"""This package's entries in the registry of methods."""

from ferrers.core.method import Method, Option

_PROBLEMS = ("obmf", "cobmf", "obmf-sym", "cobmf-sym")

METHODS = (
    Method(
        "greedy",
        _PROBLEMS,
        "add one tile at a time, alternating between its best rows and its best columns",
        "Tatti and Miettinen 2019, Algorithm 1",
        solver=f"{__package__}.greedy:solve",
        options={"seeds": Option(None, "start from this many random columns, not all", least=1)},
    ),
    Method(
        "asso",
        (*_PROBLEMS, "bmf"),
        "unordered Boolean factorisation; for OBMF, tiles that fit no order are then refitted",
        "the baseline of Tatti and Miettinen 2019, section 5.3",
        solver=f"{__package__}.asso:solve",
        options={
            "threshold": Option(
                None, "least confidence in percent, not the best of 20, 40, 60 and 80", least=1
            )
        },
    ),
)
