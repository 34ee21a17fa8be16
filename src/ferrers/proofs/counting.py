"""The steps that are checked by adding up what the proof holds."""

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.witnesses import need
from ferrers.proofs.steps import LARGE, Step, Subject

_MAX_ITEMS = 3001


def by_cuts(subject: Subject, step: Step) -> int:
    """In a nested matrix each lane has a prefix of one order of the items.

    The leaves' paths must split all orders, pair by pair. A cut is a signed sum of cells with a
    limit that no nested matrix of the leaf exceeds. Take the cuts, times their weights, from the
    gains. No matrix gains more than the positive parts of what is left, plus the weighted limits.
    A leaf without cuts may instead be one whole order.
    """
    need(subject.problem == "nested", "cuts are for nested")
    cap, claimed = step.number("cap", 1), step.number("bound")
    gain = np.clip(subject.with_items(step), -cap, cap)
    up, down = step.numbers("scale", 1, LARGE, 2).tolist()
    items = gain.shape[1]
    need(items <= _MAX_ITEMS and np.abs(gain).sum(dtype=float) * up < LARGE, "it is too large")
    leaves: dict[tuple[int, ...], Step] = {}
    splits: dict[tuple[int, ...], tuple[int, ...]] = {}
    for leaf in step.steps("leaves"):
        path = tuple(leaf.numbers("path", 0, items - 1).tolist())
        need(len(path) % 2 == 0 and len(path) <= min(items**2, 4000), "a path is malformed")
        leaves[path] = leaf
        splits |= {path[:at]: path[at : at + 2] for at in range(0, len(path), 2)}
    waiting: list[tuple[int, ...]] = [()]
    while waiting and not subject.clock.stopped:
        if (path := waiting.pop()) in leaves:
            shown = _cut_bound(gain * up, down, path, leaves[path])
            need(-(-shown // up) >= claimed, f"the leaf {[*path[:20]]} falls short of {claimed}")
        else:
            need(path in splits and len({*splits[path]}) == 2, f"no leaf covers {[*path[:20]]}")
            waiting += [path + splits[path], path + splits[path][::-1]]
    return claimed


def _cut_bound(gain: Ints, scale: int, path: tuple[int, ...], leaf: Step) -> int:
    before = np.eye(gain.shape[1], dtype=bool)
    for a, b in zip(path[::2], path[1::2], strict=True):
        before |= before[:, [a]] & before[b]
    ones, sizes = int(np.maximum(gain, 0).sum()), leaf.numbers("sizes", -16, 16)
    if not len(sizes) and (before != before.T).sum() == before.size - len(before):
        return ones - int(gain[:, np.argsort(before.sum(0))].cumsum(1).max(1, initial=0).sum())
    counts, weights = np.maximum(np.abs(sizes), 2), leaf.numbers("weights", 0, LARGE, len(sizes))
    lanes = leaf.numbers("lanes", 0, gain.shape[0] - 1, int(counts.sum()))
    items = leaf.numbers("items", 0, gain.shape[1] - 1, len(lanes))
    need(weights.sum(dtype=float) * scale * 2**10 < LARGE, "the weights are too large")
    need(not np.isin(sizes, (-1, 0)).any(), "a cut has no posts")
    left, starts, limits = gain.ravel().copy(), counts.cumsum() - counts, 0
    for size in np.unique(sizes).tolist():
        count, weight = max(abs(size), 2), scale * weights[sizes == size]
        at = starts[sizes == size, None] + np.arange(count)
        if size == 1:
            # A lane that has the later of two items has the earlier too.
            need(before[*items[at].T].all(), "a link does not follow from its path")
            cells, signs = lanes[at[:, :1]] * gain.shape[1] + items[at], np.array([-1, 1])
        else:
            # Each lane of a fence adds its own item and subtracts the others. That comes to 1 only
            # if it has no other, which two lanes cannot. A negative size says so of the complement.
            cells = lanes[at][:, :, None] * gain.shape[1] + items[at][:, None]
            signs = (2 * np.eye(count, dtype=np.int64) - 1).ravel() * (1 if size > 0 else -1)
            limits += int(weight.sum()) * (1 if size > 0 else 1 + count * (count - 2))
        np.subtract.at(left, cells.ravel(), np.outer(weight, signs).ravel())
    return ones - int(np.maximum(left, 0).sum()) - limits


def by_tours(subject: Subject, step: Step) -> int:
    """Close the order into a ring, for c1p through a column of zeros that cannot flip.

    A run changes value at most twice around it, and a flip removes at most two changes. So a row
    with b changes between cells that have weight needs b / 2 - 1 flips. Summed with the rows'
    shares, the changes are the length of a tour, which tolls on the cities change by a known sum.
    And a tour is a spanning tree of all cities but the last, with two edges to that one.
    """
    need(subject.problem in ("c1p", "circular"), "tours are for c1p and circular")
    gain = (
        subject.gain
        if subject.cyclic
        else np.pad(subject.gain, ((0, 0), (0, 1)), constant_values=-LARGE)
    )
    rows, cities = gain.shape
    need(3 <= cities <= _MAX_ITEMS, "it has too few or too many columns")
    unit, scale = step.number("unit", 1), step.number("scale", 1, 2**12)
    shares, tolls = (
        step.numbers("shares", 0, 2**20, rows),
        step.numbers("tolls", -(2**58), 2**58, cities - 1),
    )
    lightest = np.where(gain != 0, np.abs(gain), LARGE).min(1)
    need((shares <= lightest // unit).all(), "a row's share is above its lightest cell")
    # These are whole numbers below 2^53, and so exact as floats.
    changes = (((gain > 0).T * shares.astype(float)) @ (gain < 0)).astype(np.int64)
    edges = (scale * (changes + changes.T))[:, :-1] + tolls
    length = sum(np.sort(edges[-1])[:2].tolist()) - 2 * sum(tolls.tolist())
    outside, gaps = np.arange(1, cities - 1), edges[0, 1:] + tolls[0]
    while len(outside):  # Prim's algorithm.
        nearest = int(gaps.argmin())
        length, city = length + int(gaps[nearest]), outside[nearest]
        outside, gaps = np.delete(outside, nearest), np.delete(gaps, nearest)
        gaps = np.minimum(gaps, edges[city, outside] + tolls[city])
    return max(0, unit * (-(-length // (2 * scale)) - int(shares.sum())))


def by_isolated_ones(subject: Subject, step: Step) -> int:
    """Take f ones in distinct rows and columns. Two of them can share a tile only if both cells
    that they span are covered, and a nested block or factor only if one is.

    So name one of those zeros for each pair, or both. If t of the ones stay together, t (t - 1) / 2
    named zeros flip, which is at least t - 1. With k tiles, blocks or factors, f - k cells of the
    set flip. Sets add up while no cell gives more than its weight in all.
    """
    tiles = "bmf" in subject.problem
    k = {"nested": 1, "ordinal2": 2}.get(subject.problem, subject.k << subject.symmetric)
    need(k, "isolated ones do not bound this problem")
    left, total = subject.gain.copy(), 0
    for index, each in enumerate(step.steps("sets")):
        weight, rows = each.number("weight", 1), each.numbers("rows", 0, left.shape[0] - 1)
        columns = each.numbers("columns", 0, left.shape[1] - 1, len(rows))
        distinct = len(np.unique(rows)) == len(np.unique(columns)) == len(rows)
        need(distinct, f"set {index} repeats a line")
        sides = each.numbers("sides", 0 if tiles else 2, 2, len(rows) * (len(rows) - 1) // 2)
        a, b = np.triu_indices(len(rows), 1)
        signs = np.eye(len(rows), dtype=np.int64)
        signs[a[sides != 1], b[sides != 1]] = signs[b[sides != 0], a[sides != 0]] = -1
        cells = np.ix_(rows, columns)
        need((left[cells] * signs >= weight)[signs != 0].all(), f"set {index} overdraws a cell")
        left[cells] -= weight * signs
        total += weight * max(len(rows) - k, 0)
        if subject.clock.stopped:
            break
    return total
