"""The steps that are checked by searching again, plainly and in 64-bit integers."""

from functools import partial

import numpy as np

from ferrers.core.running import in_parallel
from ferrers.core.witnesses import need
from ferrers.proofs._paths import Paths
from ferrers.proofs._structures import Structures
from ferrers.proofs.counting import by_isolated_ones
from ferrers.proofs.steps import LARGE, Step, Subject

# For each kind of structure: the problems that it describes, and which side may be its items.
_EITHER = ("columns", "rows")
_KINDS = {
    "line": (["c1p"], ["columns"]),
    "intervals": (["c1p"], ["rows"]),
    "ring": (["circular"], ["columns"]),
    "stair": (["nested"], _EITHER),
    "chains": (["k-nested"], ["columns"]),
    "band": (["banded"], _EITHER),
    "fixed band": (["columns-banded"], ["columns"]),
    "convex": (["sc1p"], _EITHER),
    "masks": (["bmf", "obmf", "cobmf"], _EITHER),
    "mirrored": (["obmf-sym", "cobmf-sym"], ["columns"]),
}
_MAX_ITEMS = {"intervals": 64, "convex": 64, "band": 400, "fixed band": 400, "mirrored": 250}
_MAX_SUBSET_ITEMS, _MAX_TABLE = 26, 30_000_000


def by_dolls(subject: Subject, step: Step) -> int:
    """rest[d] bounds the items order[d:] on their own, and so also any larger suffix.

    A structure of a suffix, cut down to its first items or to the others, leaves a structure of
    each. So it costs at least what its first items cost, plus the bound for the others. Each rise
    in `rest` is confirmed by isolated ones, or by a search that may use the later bounds in this
    way.
    """
    problems, sides = _KINDS[kind := step.word("kind", _KINDS)]
    need(subject.problem in problems, f"{kind} does not describe {subject.problem}")
    gain = subject.with_items(step, sides)
    items, k = gain.shape[1], subject.k
    bits = {"masks": k, "mirrored": 2 * k}.get(kind, 0)
    need(items <= _MAX_ITEMS.get(kind, 1000) and bits <= 8, "it is too large")
    order, rest = (
        step.numbers("order", 0, items - 1, items),
        step.numbers("rest", 0, LARGE, items + 1),
    )
    ranks = step.numbers("ranks", 0, items - 1, items)
    need(len(np.unique(order)) == len(np.unique(ranks)) == items, "its order or ranks repeat")
    ranks = order if kind == "fixed band" else ranks[order]
    need(rest[-1] == 0 and (np.diff(rest) <= 0).all(), "its bounds do not fall to 0")
    # Whether each weight but 0 is a lane's weight times an item's.
    sizes = np.abs(gain) // np.maximum(np.gcd.reduce(gain, 0), 1)
    factored = ((sizes == sizes.max(1, keepdims=True)) | (sizes == 0)).all()
    shape = kind, min(k, items), bits, "obmf" in subject.problem, subject.cyclic, bool(factored)
    floors = {floor.number("first"): Step(floor.get("step")) for floor in step.steps("floors")}
    need(bits or not floors, "only tiles have floors")
    for first in np.flatnonzero(np.diff(rest))[::-1].tolist():
        subject.on_step(f"{subject.place}, the last {items - first} of {items} items")
        doll = gain[order[first:]] if kind == "mirrored" else gain
        if (
            first in floors
            and by_isolated_ones(subject.on(doll[:, order[first:]]), floors[first]) >= rest[first]
        ):
            continue
        parts = subject.clock.threads if items - first > 9 else 1
        given = shape, doll[:, order[first:]], ranks[first:], rest[first:], subject.clock
        searches = [Structures(*given, part, parts) for part in range(parts)]
        in_parallel(subject.clock, [partial(search.run) for search in searches])
        cheaper = any(search.found for search in searches)
        need(not cheaper, f"the last {items - first} items can cost less than {rest[first]}")
    return int(rest[0])


def by_subsets(subject: Subject, step: Step) -> int:
    """Along an order of the items, a nested lane's running gain is a walk, and it earns the peak.

    It is sure of its start and its end. Give each higher level a price, at most its worth. The peak
    then earns at most the prices of all climbs, plus the unpaid worth of the levels within reach.
    What an item climbs depends only on the set before it, so a longest path through the subsets
    bounds what any prefix can still earn, and the search over prefixes must find none that is
    enough.
    """
    need(subject.problem == "nested", "subsets are for nested")
    cap, scale, claimed = (
        step.number("cap", 1),
        step.number("scale", 1, 64),
        step.number("bound", 0, 2**54),
    )
    gain = np.clip(subject.with_items(step), -cap, cap)
    need(gain.shape[1] <= _MAX_SUBSET_ITEMS and np.abs(gain).sum() < 2**54, "it is too large")
    worth = np.maximum(np.gcd.reduce(gain, 1), 1)
    moves = gain // worth[:, None]
    sure, top = np.maximum(moves.sum(1), 0), np.maximum(moves, 0).sum(1)
    floor = sure - moves.max(1, initial=0)  # From below this, no item climbs past the sure level.
    counts = top - floor + 1
    need(counts.sum() * gain.shape[1] <= _MAX_TABLE, "it has too many levels")
    # All lanes' levels lie in one table, each lane's from its floor on.
    lane, starts = np.repeat(np.arange(len(gain)), counts), counts.cumsum() - counts
    level = np.arange(len(lane))
    full = scale * worth[lane] * (level > (starts + sure - floor)[lane])
    price = np.zeros_like(full)
    price[full > 0] = step.numbers("prices", 0, LARGE, int(np.count_nonzero(full)))
    need((price <= full).all(), "a price is above its level's worth")
    paid, unpaid = (part.cumsum() - part.cumsum()[starts][lane] for part in (price, full - price))
    after = np.clip(level[:, None] + moves[lane], level[:, None], (starts + counts - 1)[lane, None])
    paths = Paths(moves, starts - floor, starts, paid[after] - paid[:, None], subject.clock)
    goal = int(full.sum()) - scale * (claimed - 1)
    need(not paths.reaches(paid, unpaid, goal), f"some order costs less than {claimed}")
    return claimed


def by_one_way(subject: Subject, step: Step) -> int:
    """A fitted matrix either deletes a one, which costs at least the lightest, or deletes none.

    Then a c1p lane pays for each zero with ones on both sides, and a nested lane for each zero with
    a one after it. That depends only on the set of items before the zero, so the best order is a
    shortest path through the subsets. The complement of a nested matrix is nested.
    """
    need(subject.problem in ("c1p", "nested"), "one-way steps are for c1p and nested")
    nested = subject.problem == "nested"
    gain = subject.with_items(step, _EITHER[: 1 + nested]) * step.word(
        "sign", (1, -1)[: 1 + nested]
    )
    ones, counts = gain > 0, (gain > 0).sum(1) + 1
    need(
        gain.shape[1] <= _MAX_SUBSET_ITEMS and counts.sum() * gain.shape[1] <= _MAX_TABLE,
        "it is too large",
    )
    # A lane's level is the number of its ones so far.
    lane, starts = np.repeat(np.arange(len(gain)), counts), counts.cumsum() - counts
    level = np.arange(len(lane)) - starts[lane]
    paying = (level < counts[lane] - 1) & ((level > 0) | nested)
    earned = np.minimum(gain, 0)[lane] * paying[:, None]
    longest = Paths(ones.astype(np.int64), starts, starts, earned, subject.clock).longest
    return min(-longest, int(gain[ones].min(initial=LARGE)))
