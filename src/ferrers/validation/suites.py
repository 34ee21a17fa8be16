"""A folder of saved reduction cases, each of which brings its own problem, k and costs."""

import json
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from ferrers.core.errors import InputError
from ferrers.files.reading import naming
from ferrers.reductions.cases import FORMAT
from ferrers.reductions.target import Target
from ferrers.validation.cases import Case, Model
from ferrers.validation.sources import Source, given_source, holds_matrix

# An object with the key "reduction" before any other object opens: not a report or a list of cases.
_CASE = re.compile(rb'\A\s*\{[^{]*"reduction"\s*:')


@dataclass(frozen=True)
class Suite:
    """The files of one problem's cases, what they share, and what the user should know."""

    folder: str
    paths: list[Path]
    model: Model
    notes: list[str]

    @classmethod
    def find(cls, folder: str | os.PathLike[str], asked: Model) -> "Suite | None":
        """The suite in a folder, if it has cases. `asked` is overruled, with a note."""
        questions = ((path, _load(path).question) for path in case_paths(folder))
        models = {path: Model(q.problem.name, q.k, 1, q.costs.flips) for path, q in questions}
        if not models:
            return None
        problems = sorted({model.problem for model in models.values()})
        if len(problems) > 1 and asked.problem not in problems:
            raise InputError(f"{folder} has cases of {' and '.join(problems)}; name one of these")
        problem = asked.problem if asked.problem in problems else problems[0]
        paths = [path for path, model in models.items() if model.problem == problem]
        ks, flips = {models[path].k for path in paths}, {models[path].flips for path in paths}
        notes = list(_overruled(asked, problem, ks, flips))
        stems = {path.stem for path in models}
        strays = sum(holds_matrix(p) and p.stem not in stems for p in Path(folder).iterdir())
        if left_out := strays + len(models) - len(paths):
            notes.append(
                f"files that are not {problem} cases of a reduction ({left_out}) are left out"
            )
        k, allowed = ks.pop() if len(ks) == 1 else None, flips.pop() if len(flips) == 1 else "both"
        return cls(os.fspath(folder), paths, Model(problem, k, 1, allowed), notes)

    def source(self, count: int | None) -> Source:
        return given_source(f"suite {self.folder}", self.paths[:count], _load)


def case_paths(folder: str | os.PathLike[str]) -> list[Path]:
    """The JSON files that hold a saved case, even if their end is lost."""
    paths = sorted(path for path in Path(folder).glob("*.json") if path.is_file())
    return [path for path in paths if _CASE.search(path.read_bytes())]


def _overruled(asked: Model, problem: str, ks: set[int | None], flips: set[str]) -> Iterator[str]:
    for name, given, default, own in (
        ("problem", asked.problem, "", {problem}),
        ("k", asked.k, None, ks),
        ("flips", asked.flips, "both", flips),
        ("weight of ones", str(asked.one_weight), "1", {"1"}),
    ):
        if given != default and own != {given}:
            used = ", ".join(sorted(str(value).lower() for value in own))
            yield f"the suite's cases bring their own {name} ({used}), used in place of {given}"


def _load(path: Path) -> Case:
    with naming(str(path)):
        try:
            data = json.loads(path.read_bytes())
        except (ValueError, RecursionError) as error:
            raise InputError(f"the case is damaged: {error}") from None
        if data.get("format") != FORMAT:
            raise InputError(
                f"the case has format {data.get('format')}; this version reads {FORMAT}"
            )
        if absent := {"matrix", "problem", "k", "flips", "threshold", "answer"} - data.keys():
            raise InputError(f"the case has no {min(absent)}")
        if not isinstance(answer := data["answer"], bool | None):
            raise InputError(f"the case's answer is {answer!r}, not true, false or null")
        costs = {key: data.get(key) for key in ("k", "flips", "weights")}
        target = Target(data["matrix"], data["problem"], data["threshold"], **costs)
    return Case.decided(path.name, target.question, "", target.threshold, answer)
