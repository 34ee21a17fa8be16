"""A report's tables as text cells, for the terminal and for the page."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ferrers.validation.counterexamples import Counterexample
from ferrers.validation.results import Results
from ferrers.validation.tallies import Comparison, Interval, Standing, Tally

NONE = "-"


@dataclass(frozen=True)
class Table:
    """Rows under a header. The first `labels` columns are text and the rest numbers."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1


def number(value: float | None) -> str:
    if value is None:
        return NONE
    return f"{value:.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.3g}"


def span(pair: Interval | None, form: Callable[[float], str] = number) -> str:
    """A range, or one number if its ends meet."""
    if pair is None:
        return NONE
    return form(pair[0]) if pair[0] == pair[1] else f"{form(pair[0])} to {form(pair[1])}"


def percent(share: float | None) -> str:
    """A share that shows as 0% or 100% only if it is exactly that."""
    if share is None:
        return NONE
    nearest_end = min(share, 1 - share)
    decimals = 0 if nearest_end <= 0 else max(0, math.ceil(-math.log10(nearest_end) - 2.001))
    return f"{share:.{decimals}%}"


def _duration(seconds: float | None) -> str:
    if seconds is None:
        return NONE
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def _rho(value: float | None) -> str:
    return NONE if value is None else f"{value:.2f}"


_COLUMNS: tuple[tuple[str, Callable[[Tally], str]], ...] = (
    ("hits", lambda t: f"{t.hits}/{t.proved}"),
    ("rate", lambda t: percent(t.hit_rate)),
    ("95% CI", lambda t: span(t.hit_rate_interval, percent)),
    ("mean gap", lambda t: span(t.mean_gap)),
    ("95% CI", lambda t: span(t.mean_gap_interval)),
    ("worst gap", lambda t: span(t.worst_gap)),
    ("invalid", lambda t: str(t.invalid or NONE)),
    ("yes found", lambda t: f"{t.yes_found}/{t.yes_cases}" if t.yes_cases else NONE),
    ("time", lambda t: _duration(t.mean_seconds)),
    ("row rho", lambda t: _rho(t.row_recovery)),
    ("col rho", lambda t: _rho(t.column_recovery)),
)


def heading(report: Results) -> str:
    model = report.model
    facts = [
        model.problem,
        *([f"k = {model.k}"] if model.k else []),
        *([f"{model.flips} only"] if model.flips != "both" else []),
        *([f"ones weigh {model.one_weight}"] if str(model.one_weight) != "1" else []),
    ]
    stored = f" ({report.reused} from the store)" if report.reused else ""
    return (
        f"{', '.join(facts)}: {report.instances} instances ({report.source}), "
        f"{report.proved} optima proved{stored}"
    )


def ranked(report: Results) -> list[Standing]:
    """The most hits first, then the fewest invalid answers, then the least mean gap."""
    return sorted(
        report.heuristics, key=lambda s: (-s.hits, s.invalid, (s.mean_gap or (0, math.inf))[1])
    )


def overall(report: Results) -> Table:
    return _tallies("All instances", ["heuristic"], [([s.name], s) for s in ranked(report)])


def breakdown(report: Results) -> Table:
    """Each group of size and noise. Labels that would repeat one value are left out."""
    several, noisy = len(report.heuristics) > 1, bool(report.longest.by_noise)
    rows = [
        ([standing.name] * several + [size] + [number(noise)] * noisy, tally)
        for standing in ranked(report)
        for (size, noise), tally in standing.groups.items()
    ]
    labels = ["heuristic"] * several + ["size"] + ["noise"] * noisy
    return _tallies("By size and noise" if noisy else "By size", labels, rows)


def brief_breakdown(report: Results) -> Table:
    """The breakdown in one row a heuristic."""

    def cell(tally: Tally) -> str:
        gaps = f"{span(tally.mean_gap)} / {span(tally.worst_gap)}"
        return f"{percent(tally.hit_rate)} / {gaps} / {_duration(tally.mean_seconds)}"

    groups = report.longest.groups
    header = [size if noise is None else f"{size}, noise {noise:g}" for size, noise in groups]
    rows = [
        [s.name, *(cell(s.groups.get(key) or Tally()) for key in groups)] for s in ranked(report)
    ]
    title = "By group: hit rate / mean gap / worst gap / time"
    return Table(title, ["heuristic", *header], rows, len(header) + 1)


def comparisons(pairs: Iterable[Comparison]) -> Table:
    header = ("first", "second", "wins", "ties", "losses", "cost difference", "95% CI", "p (Holm)")
    rows = [
        [
            *(pair.first, pair.second, str(pair.wins), str(pair.ties), str(pair.losses)),
            *(number(pair.difference.value), span(pair.difference.interval), f"{pair.p_holm:.2g}"),
        ]
        for pair in pairs
        if pair.difference.count
    ]
    return Table("Paired comparisons", header, rows, 2)


def against_first(report: Results) -> list[Comparison]:
    """The comparisons of the first heuristic, which is the user's own if there is one."""
    return [pair for pair in report.comparisons if pair.first == report.heuristics[0].name]


def invalid_answers(report: Results) -> Table:
    rows = [
        [standing.name, kind, str(count), reason]
        for standing in report.heuristics
        for kind, (count, reason) in standing.reasons.items()
    ]
    return Table("Invalid answers", ("heuristic", "kind", "count", "first reason"), rows, 4)


def examples(standing: Standing) -> Iterator[tuple[str, Counterexample]]:
    """A heuristic's failures, each with its caption."""
    for what, example in (
        ("counterexample", standing.counterexample),
        ("invalid on", standing.invalid_example),
    ):
        if example:
            yield f"{what}: {example.headline} ({_state(example)})", example
    if example := standing.hunted:
        tries = f"the worst of {standing.hunt_tries} tries"
        yield f"hunted: {example.headline}, ratio {number(example.ratio)} ({tries})", example


def _state(example: Counterexample) -> str:
    if example.smallest:
        return "the smallest: no matrix with fewer cells fails"
    if example.minimal:
        return "only minimal: no row or column can go, but a smaller one may exist"
    return "not fully shrunk"


def _tallies(title: str, labels: list[str], rows: list[tuple[list[str], Tally]]) -> Table:
    """A table without the columns in which no row has anything to say."""
    used = [(name, cell) for name, cell in _COLUMNS if any(cell(t) != NONE for _, t in rows)]
    cells = [[*names, *(cell(tally) for _, cell in used)] for names, tally in rows]
    return Table(title, [*labels, *(name for name, _ in used)], cells, len(labels))
