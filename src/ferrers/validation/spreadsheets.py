"""A report, and the single outcomes behind it, as CSV."""

import csv
import io
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from ferrers.core.atomic import replacing
from ferrers.core.text import printable
from ferrers.files.cells import guarded
from ferrers.validation.judging import Trial
from ferrers.validation.results import Results
from ferrers.validation.tallies import FIELDS, Mark, Tally

_PAIRS = ("hit_rate_interval", "mean_gap", "mean_gap_interval", "worst_gap")
_TRIAL_COLUMNS = (
    *("instance", "size", "noise", "heuristic", "cost", "optimum_low", "optimum_high", "gap_low"),
    *("gap_high", "hit", "seconds", "row_recovery", "column_recovery", "invalid", "reason"),
)


def _label(text: str) -> str:
    return text and guarded(printable(text))


def summary_csv(report: Results) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    ends = {key: (f"{key}_low", f"{key}_high") if key in _PAIRS else (key,) for key in FIELDS}
    writer.writerow(["heuristic", "size", "noise", *(end for key in FIELDS for end in ends[key])])
    for standing in report.heuristics:
        rows: dict[tuple[str, object], Tally] = {("all", "all"): standing}
        rows |= {(size, "all"): tally for size, tally in standing.by_size.items()}
        rows |= {("all", noise): tally for noise, tally in standing.by_noise.items()}
        rows |= {group: tally for group, tally in standing.groups.items() if group[1] is not None}
        for group, tally in rows.items():
            cells = [_label(standing.name), *group]
            for key in FIELDS:
                value = getattr(tally, key)
                cells += (value or (None, None)) if key in _PAIRS else [value]
            writer.writerow(cells)
    return text.getvalue()


@contextmanager
def trial_log(
    path: str | os.PathLike[str] | None, report: Results
) -> Iterator[Callable[[Trial, Sequence[Mark]], None]]:
    """Yield a function that adds a trial's rows to the file, if there is one."""
    if path is None:
        yield lambda trial, marks: None
        return
    with (
        replacing(path) as draft,
        draft.open("w", encoding="utf-8", errors="backslashreplace", newline="") as file,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(_TRIAL_COLUMNS)

        def log(trial: Trial, marks: Sequence[Mark]) -> None:
            case, number = trial.case, trial.case.question.costs.number
            for each, outcome, mark in zip(report.heuristics, trial.outcomes, marks, strict=True):
                if each.dropped:
                    continue
                cost = number(outcome.scored.cost) if outcome.scored else None
                writer.writerow(
                    (
                        *(_label(case.name), case.size, case.noise, _label(each.name), cost),
                        *(number(trial.lower), number(trial.upper), *(mark.gap or (None, None))),
                        *(int(mark.hit), round(mark.seconds, 6), *mark.recovered),
                        *(outcome.kind, _label(outcome.reason)),
                    )
                )

        yield log
