"""Proofs as documents that a test can edit, and proofs by one engine alone."""

import time

import numpy as np

from ferrers.api.check import certify
from ferrers.api.services import Services
from ferrers.core.archive import read_archive, write_archive
from ferrers.exact.bnb.insertion import Insertion
from ferrers.exact.bnb.views import views_of
from ferrers.exact.bounds import groups
from ferrers.exact.bounds.tours import tours
from ferrers.exact.engine import Turn
from ferrers.exact.flows.solver import Flows
from ferrers.exact.isolated.solver import Isolated
from ferrers.exact.oneway.solver import Recursion
from ferrers.exact.sat.cores import cores
from ferrers.exact.subsets.solver import Subsets

from support.tall import SIZES, tall_question, unaided_search


def any_view(search, rng):
    views = [view for view in views_of(search.instance) if view.items(search.instance) <= 8]
    return Insertion(search, [views[rng.integers(len(views))]])


def in_groups(search, rng):
    way = ("c1p", False) if search.instance.problem.name == "sc1p" else None
    easier = groups.easier_instance(search.instance, *way) if way else search.instance
    engine = groups.Groups(search, way, views_of(easier)[0], 1)
    engine._size = 3
    return engine


# For each engine: its problems, and how to make it. All but the last three can finish.
ENGINES = {
    "dolls": (list(SIZES), any_view),
    "subsets": (["nested"], lambda search, rng: Subsets(search)),
    "flows": (["nested"], lambda search, rng: Flows(search)),
    "one-way": (["nested", "c1p"], lambda search, rng: Recursion(search)),
    "cores": (list(SIZES), lambda search, rng: cores(search)),
    "tours": (["c1p", "circular", "banded", "sc1p"], lambda search, rng: tours(search)[-1]),
    "isolated": (["nested", "k-nested", "bmf", "cobmf"], lambda search, rng: Isolated(search)),
    "sum": (["c1p", "nested", "columns-banded", "sc1p", "k-nested"], in_groups),
}
FINISHING = list(ENGINES)[:-3]


def proved_by(name, rng, path, problem=None):
    """A random question, and the search in which one engine has written a proof for it."""
    problems, make = ENGINES[name]
    arguments = tall_question(problem or problems[rng.integers(len(problems))], rng)
    if name == "one-way":
        arguments["flips"] = (
            "add" if arguments["problem"] == "c1p" else rng.choice(["add", "delete"])
        )
    if name in ("subsets", "cores"):
        arguments["weights"] %= 5
    if name in ("cores", "flows") or rng.random() < 0.3:
        arguments |= {key: arguments[key][:7, :6] for key in ("matrix", "weights")}
    question, search = unaided_search(arguments)
    with Services(path).serving(question, search):
        engine = make(search, rng)
        while not (search.closed or engine.finished):
            engine.work(Turn(engine.search, time.monotonic() + 0.01))
            if name not in FINISHING:
                break
        engine.close()
    return arguments, question, search


def read_proof(path):
    return plain(read_archive(path, "proof.json", 1))


def plain(value):
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | np.ndarray):
        return [plain(each) for each in value]
    return value.item() if isinstance(value, np.generic) else value


def certify_document(question, document, path):
    write_archive(path, "proof.json", document)
    return certify(question, path, 20)
