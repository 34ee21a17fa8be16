"""The step that rests on clauses. Its refutation is checked by dratify, which we did not write."""

import math
import subprocess
import sys
from importlib.util import find_spec
from typing import Any

import numpy as np

from ferrers.core.arrays import Ints
from ferrers.core.errors import InputError
from ferrers.core.witnesses import need
from ferrers.proofs.steps import LARGE, Step, Subject

MAX_LITERALS = 12_000_000
# A process of its own can be stopped at any moment.
_DRATIFY = """
import contextlib, sys, dratify
with contextlib.suppress(ImportError):
    dratify.register_native(__import__("cdclkit_native"))
cnf, drat = (open(path, encoding="ascii").read() for path in sys.argv[1:])
verdict = dratify.check_proof(dratify.parse_dimacs(cnf), drat)
sys.exit(0 if verdict.ok and verdict.reached_empty else verdict.reason or 1)
"""
Term = tuple[int, int]  # (cell, 0): the cell flips. (core, j): j or more of that core's terms hold.


class Model:
    """Clauses that every fitted matrix satisfies, unless it flips a cell that weighs `cap`."""

    def __init__(self, problem: str, k: int, gain: Ints, cap: int, pins: Ints) -> None:
        self.variables = self.literals = 0
        self.blocks: list[Ints] = []
        self.cores: list[list[int]] = []
        self._counters: dict[int, list[Ints]] = {}
        cells = self.fresh(*gain.shape)
        if problem.endswith("-sym"):  # A cell and its mirror image flip together, and count as one.
            gain = np.triu(gain) + np.tril(gain, -1).T
        self.weights, self._flips = np.abs(gain).ravel(), np.where(gain > 0, -cells, cells).ravel()
        self.add(-self._flips[self.weights >= cap])
        if "bmf" in problem:
            self._tiles(problem, k, cells, gain, cap, pins)
        elif problem == "ordinal2":
            first, second = self.fresh(2, *gain.shape)
            self._union(cells, np.array([self._chain(first), self._chain(second)]))
        elif problem == "k-nested":  # Of two columns in one block, one holds the other.
            blocks, holds = self.fresh(k, gain.shape[1]), self.fresh(gain.shape[1], gain.shape[1])
            self.add(*blocks)
            self.add(-blocks[:, None], -blocks[:, :, None], holds, holds.T)
            self.add(-holds, -cells[:, None], cells[:, :, None])
        elif problem == "nested":
            self._chain(cells)
        else:
            before, through = self._runs(cells, problem == "circular")
            if problem == "sc1p":
                self._runs(cells.T, False)
            if "banded" in problem:  # A later row starts no earlier and ends no earlier.
                self._chain(np.hstack((before, through)))
            if problem == "columns-banded":
                self.add(-np.vstack((before, through))[:, 1:], np.vstack((before, through))[:, :-1])

    def fresh(self, *shape: int) -> Ints:
        need(math.prod(shape) <= MAX_LITERALS - self.variables, "its model is too large")
        self.variables += math.prod(shape)
        return np.arange(self.variables - math.prod(shape), self.variables).reshape(shape) + 1

    def add(self, *literals: Any) -> None:
        """Broadcast the arrays together, and add the clause that each position spells out."""
        arrays = np.broadcast_arrays(*literals)
        self.literals += len(arrays) * arrays[0].size
        need(self.literals <= MAX_LITERALS, "its model is too large")
        self.blocks.append(np.stack(arrays, -1).reshape(-1, len(arrays)))

    def _chain(self, cells: Ints) -> Ints:
        """Nested: of any two lines of the shorter side, one holds the other."""
        lines = cells if len(cells) < cells.shape[1] else cells.T
        need(lines.size * len(lines) <= MAX_LITERALS, "its model is too large")
        a, b = np.triu_indices(len(lines), 1)
        holds = self.fresh(len(a), 1)
        self.add(-holds, -lines[b], lines[a])
        self.add(holds, -lines[a], lines[b])
        return cells

    def _runs(self, rows: Ints, cyclic: bool) -> Ints:
        """A run is one prefix of the order less another, and the prefixes of an order are nested.

        On a ring, each row that has the first column is complemented, which makes it a run.
        """
        if cyclic:
            cut, plain, rows = rows[:, :1], rows, self.fresh(*rows.shape)
            for x, y in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                self.add(x * cut, y * plain, -x * y * rows)
        before, through = prefixes = self.fresh(2, *rows.shape)
        self._chain(prefixes.reshape(-1, rows.shape[1]))
        for clause in (
            (-rows, through),
            (-rows, -before),
            (rows, -through, before),
            (-before, through),
        ):
            self.add(*clause)
        return prefixes

    def _union(self, cells: Ints, layers: Ints) -> None:
        self.add(-layers, cells)
        self.add(-cells, *layers)

    def _tiles(self, problem: str, k: int, cells: Ints, gain: Ints, cap: int, pins: Ints) -> None:
        rows, columns = self.fresh(k, gain.shape[0]), self.fresh(k, gain.shape[1])
        # Ones that must stay, of which no two can share a tile, may name the first tiles.
        i, j = np.divmod(pins, gain.shape[1])
        barred = gain[np.ix_(i, j)] <= -cap
        apart = (barred | barred.T).sum() == len(pins) * (len(pins) - 1)
        need(
            apart and (gain[i, j] >= cap).all() and not (len(pins) and "sym" in problem),
            "its pins are wrong",
        )
        for tile, (row, column) in enumerate(zip(i, j, strict=True)):
            self.add([rows[tile, row], columns[tile, column]] if tile < k else [1, -1])
        if problem.endswith("-sym"):
            rows, columns = np.vstack((rows, columns)), np.vstack((columns, rows))
        covers = self.fresh(len(rows), *gain.shape)
        self.add(-covers, rows[:, :, None])
        self.add(-covers, columns[:, None])
        self.add(covers, -rows[:, :, None], -columns[:, None])
        self._union(cells, covers)
        for side in (rows, columns)[: 0 if problem == "bmf" else 1 if "sym" in problem else 2]:
            self._runs(side, problem.startswith("c"))

    def literal(self, term: Term) -> int:
        """A literal that may be set to the term's truth. counter[j - 1][i] says that j or more of a
        core's first i + 1 terms hold, and is made when first needed."""
        source, count = term
        if not count:
            need(source < len(self._flips), "a term names no cell")
            return int(self._flips[source])
        need(source < len(self.cores) and count <= len(self.cores[source]), "a term names no count")
        inputs, counter = np.array(self.cores[source]), self._counters.setdefault(source, [])
        while len(counter) < count:
            level = self.fresh(len(inputs))
            self.add(-level[:-1], level[1:])
            self.add(
                *((-inputs[1:], -counter[-1][:-1], level[1:]) if counter else (-inputs, level))
            )
            counter.append(level)
        return int(counter[count - 1][-1])


def by_cores(subject: Subject, step: Step) -> int:
    """A core is a set of terms of which every fitted matrix makes one hold.

    If each gives the weight w, the core costs w, and w more for each j from 2 on such that j or
    more of its terms hold; those become terms that have the weight w. An empty core leaves only the
    matrices that flip a cell of weight `cap`. The clauses say that some core has no term that
    holds, so their refutation shows all cores at once. A core of weight 0 claims nothing.
    """
    cap, pins = step.number("cap", 1), step.numbers("pins", 0, subject.gain.size - 1)
    need(len(pins) <= min(subject.gain.shape), "its pins are wrong")
    model = Model(subject.problem, subject.k, subject.gain, cap, pins)
    left: dict[Term, int] = {}
    weights: list[int] = []
    total = 0
    for index, core in enumerate(step.steps("cores")):
        weight, flat = core.number("weight"), core.numbers("terms", 0, LARGE).tolist()
        need(len(flat) % 2 == 0, f"core {index} is malformed")
        terms = list(zip(flat[::2], flat[1::2], strict=True))
        model.cores.append([model.literal(term) for term in terms])
        for source, count in terms:
            had = weights[source] * (count > 1) if count else int(model.weights[source])
            left[source, count] = left.get((source, count), had) - weight
            need(left[source, count] >= 0, f"core {index} overdraws a term")
        weights.append(weight)
        total += weight if terms or not weight else cap
    claimed = [core for core, weight in zip(model.cores, weights, strict=True) if weight]
    need(claimed and isinstance(step.get("drat"), bytes), "it has no core or no refutation")
    chosen = model.fresh(len(claimed))
    model.add(*chosen)
    for choice, literals in zip(chosen, claimed, strict=True):
        model.add(-choice, -np.array(literals, np.int64))
    _refute(subject, model, step.get("drat") + b"".join(b"%d 0\n" % -c for c in chosen) + b"0\n")
    return min(total, cap)


def _refute(subject: Subject, model: Model, refutation: bytes) -> None:
    if find_spec("dratify") is None:
        raise InputError(
            "this proof has clauses, which need dratify: pip install 'ferrers[proofs]'"
        )
    cnf = subject.folder / f"cores-{len([*subject.folder.glob('cores-*.cnf')])}.cnf"
    with cnf.open("w", encoding="ascii") as file:
        print("p cnf", model.variables, sum(map(len, model.blocks)), file=file)
        for block in model.blocks:
            file.write(
                ("%d " * block.shape[1] + "0\n") * len(block) % tuple(block.ravel().tolist())
            )
    (drat := cnf.with_suffix(".drat")).write_bytes(refutation)
    command = [sys.executable, "-P", "-c", _DRATIFY, str(cnf), str(drat)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
        while not subject.clock.stopped:
            try:
                reason = child.communicate(timeout=0.05)[1].decode(errors="replace").strip()
            except subprocess.TimeoutExpired:
                continue
            refused = child.returncode != 0 and not subject.clock.stopped
            return need(not refused, f"dratify refuses it: {reason.rpartition(chr(10))[2][:200]}")
        child.kill()
    return None
