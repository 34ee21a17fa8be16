"""From a partition of the columns to a k-nested solution, by GreedyNested on each block."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from ferrers.core.arrays import Floats, Ints
from ferrers.core.errors import StoppedError
from ferrers.core.running import in_parallel
from ferrers.core.search import Search
from ferrers.heuristics.thesis.nested import fullest_first, nest
from ferrers.heuristics.thesis.similarity import Measure, compare_columns, require_comparable
from ferrers.heuristics.thesis.switch_boxes import count_boxes, require_countable, signs_of
from ferrers.patterns.fits.knested import fit_blocks


def solve_by_partition(
    search: Search, measure: Measure, partition: Callable[[Floats, Search], list[Ints]]
) -> None:
    """Offer the solution for the blocks that `partition` makes from the table of a measure."""
    instance = search.instance
    columns = instance.shape[1]
    require_countable(instance)
    require_comparable(columns)
    blocks = np.array_split(np.arange(columns), instance.k)
    if 1 < instance.k < columns:
        try:
            blocks = partition(compare_columns(instance.values, measure, search), search)
        except StoppedError:
            search.note("the search stopped before the columns were partitioned")
    search.offer(fit_blocks(instance, nest_blocks(blocks, search)[0]))


def groups(labels: Ints) -> list[Ints]:
    """The indices of each label, with the groups in the order of their first members."""
    firsts = np.sort(np.unique(labels, return_index=True)[1])
    return [np.flatnonzero(labels == labels[first]) for first in firsts]


def nest_blocks(blocks: Sequence[Ints], search: Search) -> tuple[list[Ints], list[int]]:
    """Each block's columns in GreedyNested's order, and the weight of its flips."""
    ordered, costs = list(blocks), [0] * len(blocks)
    wide = [index for index, block in enumerate(blocks) if len(block) > 1]

    def work(indices: list[int]) -> None:
        for index in indices:
            gain = search.instance.gain.take(blocks[index], 1)
            signs = signs_of(gain)
            with suppress(StoppedError):
                nest(signs, count_boxes(signs, search), gain, search)
            ordered[index] = blocks[index][fullest_first(signs)]
            costs[index] = int(np.abs(gain).sum(where=signs * gain < 0))

    threads = max(1, min(search.threads, len(wide)))
    in_parallel(search, [partial(work, wide[first::threads]) for first in range(threads)])
    return ordered, costs
