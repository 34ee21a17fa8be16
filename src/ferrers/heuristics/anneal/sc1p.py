"""Annealing for sc1p."""

import numpy as np

from ferrers.core.instance import Instance
from ferrers.core.search import Search
from ferrers.core.solution import Solution
from ferrers.heuristics.anneal import banded
from ferrers.heuristics.anneal._band import Convex
from ferrers.heuristics.anneal._chain import Chain
from ferrers.heuristics.anneal.landscape import Landscape
from ferrers.heuristics.anneal.plan import Tuning
from ferrers.patterns.fits.banded import fit

TUNING = Tuning()

starts = banded.starts
solution = banded.solution


def chain(landscape: Landscape) -> Chain:
    return Convex(landscape)


def in_given_orders(instance: Instance, search: Search) -> Solution:
    """The best band, which is one kind of sc1p matrix."""
    return fit(instance, np.arange(instance.shape[0]), np.arange(instance.shape[1]), search)
