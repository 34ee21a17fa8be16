"""This package's entries in the registry of methods."""

from ferrers.core.method import EXACT_OPTIONS, Method
from ferrers.core.problems import PROBLEMS

METHODS = (
    Method(
        "maxsat",
        tuple(PROBLEMS),
        "the chain encoding as weighted partial MaxSAT, solved by RC2",
        "ferrers; RC2 from python-sat",
        solver="ferrers.exact.sat.maxsat:solve",
        exact=True,
        options=EXACT_OPTIONS,
        certifies=True,
        resumes=True,
    ),
    Method(
        "cpsat",
        tuple(PROBLEMS),
        "the chain encoding, solved by CP-SAT",
        "ferrers; CP-SAT from OR-Tools",
        solver="ferrers.exact.sat.cpsat:solve",
        exact=True,
        options=EXACT_OPTIONS,
        resumes=True,
    ),
    Method(
        "maxsat-textbook",
        ("c1p", "nested", "banded", "obmf"),
        "the thesis's encodings with default RC2 and no presolve: a baseline",
        "Junttila 2011, sections 3.7.1, 4.5 and 7.8",
        solver="ferrers.exact.sat.maxsat:solve_textbook",
        exact=True,
        options=EXACT_OPTIONS,
    ),
)
