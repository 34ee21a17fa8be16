"""The entries of `auto` and the compiled searches in the registry of methods."""

from ferrers.core.method import EXACT_OPTIONS, Method
from ferrers.core.problems import PROBLEMS

METHODS = (
    Method(
        "auto",
        tuple(PROBLEMS),
        "presolve, then annealing, bounds and the exact engines that suit the shape, in turns",
        "ferrers",
        solver="ferrers.exact.auto.solver:solve",
        exact=True,
        options=EXACT_OPTIONS,
        certifies=True,
        resumes=True,
        deals=True,
    ),
    Method(
        "bnb",
        tuple(name for name in PROBLEMS if name != "ordinal2"),
        "compiled branch and bound that inserts the shorter side's lines one at a time",
        "ferrers",
        solver="ferrers.exact.bnb.solver:solve",
        exact=True,
        options=EXACT_OPTIONS,
        certifies=True,
        resumes=True,
        deals=True,
    ),
    Method(
        "subsets",
        ("nested",),
        "compiled search guided by a longest path through the subsets of a side of up to 26 lines",
        "ferrers",
        solver="ferrers.exact.subsets.solver:solve",
        exact=True,
        options=EXACT_OPTIONS,
        certifies=True,
        resumes=True,
    ),
    Method(
        "flows",
        ("nested",),
        "compiled branch and cut, for matrices that are sparse or nearly nested",
        "ferrers",
        solver="ferrers.exact.flows.solver:solve",
        exact=True,
        options=EXACT_OPTIONS,
        certifies=True,
        resumes=True,
        deals=True,
    ),
)
