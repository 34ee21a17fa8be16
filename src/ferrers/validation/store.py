"""Proved optima, kept in SQLite by instance and cost model. docs/validating.md has the format."""

import hashlib
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import numpy as np

from ferrers import __version__
from ferrers.core.errors import InputError
from ferrers.core.instance import Question

APPLICATION_ID = int.from_bytes(b"FERR")
FORMAT = 1

_BUSY_SECONDS = 30
_SCHEMA = """
CREATE TABLE optima (
    problem TEXT NOT NULL,
    k TEXT NOT NULL,
    matrix TEXT NOT NULL,
    flips TEXT NOT NULL,
    weights TEXT NOT NULL,
    optimum TEXT NOT NULL,
    version TEXT NOT NULL,
    PRIMARY KEY (problem, k, matrix, flips, weights)
) WITHOUT ROWID
"""
_FIND = "SELECT optimum FROM optima WHERE (problem, k, matrix, flips, weights) = (?, ?, ?, ?, ?)"


def default_path() -> Path:
    """The file that FERRERS_STORE names, or else one in the user's cache folder."""
    if named := os.environ.get("FERRERS_STORE"):
        return Path(named)
    cache = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    return Path(cache, "ferrers", "optima.sqlite")


class Store:
    """One SQLite file, which several runs may share. Optima are in the question's cost units.

    Each optimum is committed as it is added, so a killed run loses none.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        with self._errors():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None)
            try:
                self._prepare()
            except BaseException:
                self.close()
                raise

    def get(self, question: Question) -> int | None:
        with self._errors():
            found = self._database.execute(_FIND, _key(question)).fetchone()
            return None if found is None else int(Fraction(found[0]) / question.costs.unit)

    def add(self, question: Question, optimum: int) -> None:
        """Keep an optimum that has been proved."""
        row = *_key(question), str(optimum * question.costs.unit), __version__
        with self._errors():
            self._database.execute("INSERT OR IGNORE INTO optima VALUES (?, ?, ?, ?, ?, ?, ?)", row)

    def close(self) -> None:
        self._database.close()

    def _prepare(self) -> None:
        execute = self._database.execute
        if self._is_empty():
            execute("BEGIN IMMEDIATE")
            if self._is_empty():  # Another run may have come first.
                execute(_SCHEMA)
                execute(f"PRAGMA application_id = {APPLICATION_ID}")
                execute(f"PRAGMA user_version = {FORMAT}")
            execute("COMMIT")
        if execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise InputError(f"{self.path} is a database, but not a store of optima")
        if (version := execute("PRAGMA user_version").fetchone()[0]) != FORMAT:
            raise InputError(f"{self.path} has format {version}; this version reads {FORMAT}")
        self._log_ahead()

    def _is_empty(self) -> bool:
        return self._database.execute("SELECT 1 FROM sqlite_master").fetchone() is None

    def _log_ahead(self) -> None:
        """Make commits cheap. SQLite does not wait for other connections here, so we do."""
        deadline = time.monotonic() + _BUSY_SECONDS
        while True:
            try:
                self._database.execute("PRAGMA journal_mode = WAL")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorname != "SQLITE_BUSY" or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)
        self._database.execute("PRAGMA synchronous = NORMAL")

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, OSError, ValueError) as error:
            raise InputError(f"cannot use {self.path} as a store of optima: {error}") from None


def _key(question: Question) -> tuple[str, ...]:
    name, k = question.problem.name, str(question.k or "")
    return name, k, question.matrix.digest, question.costs.flips, _weights_key(question)


def _weights_key(question: Question) -> str:
    """The same text for the same weights, however they were given; empty if all are 1."""
    costs = question.costs
    common = int(np.gcd.reduce(costs.weights, axis=None)) or 1
    whole, unit = costs.weights // common, costs.unit * common
    if unit == 1 and np.array_equal(whole, ~question.matrix.missing):
        return ""
    return f"{unit}*sha256:{hashlib.sha256(whole.astype('<i8').tobytes()).hexdigest()}"
