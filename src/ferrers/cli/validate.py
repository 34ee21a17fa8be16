"""`ferrers validate`."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

from ferrers.cli import options as shared
from ferrers.cli.generate import noise_options
from ferrers.cli.output import INTERRUPTED, echo_json, note, progress_bar
from ferrers.core.atomic import require_writable, write_text
from ferrers.core.errors import InputError


def _words(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> list[str] | None:
    return [word.strip() for text in given for word in text.split(",")] or None


def _levels(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> Any:
    words = _words(ctx, param, given)
    return words and [click.FLOAT(word, param, ctx) for word in words]


def _seconds(name: str, default: float, text: str) -> shared.Decorator:
    return click.option(
        name, type=float, default=default, show_default=True, metavar="S", help=text
    )


_contestants = shared.together(
    click.option(
        "--heuristic",
        multiple=True,
        metavar="FILE.py:FUNCTION",
        help="Your function. It gets a NumPy 0/1 array, and k and weights if it takes them.",
    ),
    click.option(
        "--command",
        multiple=True,
        metavar="'PROGRAM {}'",
        help="Your program, run without a shell. {} is a CSV file; it prints JSON.",
    ),
    click.option(
        "--method",
        multiple=True,
        metavar="NAME[:OPTION=VALUE],...",
        help="Our methods, or all.  [default: all, if nothing else is given]",
    ),
    click.option(
        "--name",
        multiple=True,
        metavar="TEXT",
        help="The display name of the --heuristic, --command or --method just before it.",
    ),
)
_instances = shared.together(
    click.option("--count", type=int, help="Instances in all.  [default: 100]"),
    click.option(
        "--size",
        "--sizes",
        "sizes",
        multiple=True,
        callback=_words,
        metavar="N|RxC,...",
        help="Matrix sizes, or a reduction's source sizes.  [default: 6,8]",
    ),
    click.option(
        "--noise",
        multiple=True,
        callback=_levels,
        metavar="P,...",
        help="Chances that a cell flips.  [default: 0.1,0.2]",
    ),
    noise_options,
    click.option("--family", metavar="NAME", help="See `ferrers generate`.  [default: PROBLEM]"),
    click.option("--max-weight", type=int, metavar="W", help="Draw cell weights from 1 to W."),
    click.option(
        "--folder", metavar="DIR", help="Use its matrix files, or its `reduce --suite` cases."
    ),
    click.option("--reduction", metavar="NAME", help="Use a reduction's yes- and no-cases."),
)
_running = shared.together(
    shared.time_limit_option(5, "each call of a heuristic"),
    _seconds("--proof-limit", 10, "Seconds for proving each optimum."),
    _seconds("--shrink-limit", 30, "Seconds for shrinking each failure."),
    click.option(
        "--smallest/--no-smallest",
        default=True,
        show_default=True,
        help="Use the rest of that time to try all smaller matrices.",
    ),
    _seconds("--hunt", 0, "Seconds of search for the worst ratio, at the largest size."),
    click.option(
        "--store",
        metavar="FILE",
        help="Proved optima.  [default: $FERRERS_STORE or ~/.cache/ferrers/optima.sqlite]",
    ),
    click.option(
        "--certify", is_flag=True, help="Count an optimum only once its proof is checked."
    ),
    click.option("--no-store", is_flag=True, help="Neither read nor keep proved optima."),
    click.option("--workers", type=int, help="Local processes.  [default: one a core, to 8]"),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
)
_reporting = shared.together(
    click.option("--min-hit-rate", type=float, metavar="P", help="Exit 1 below this hit rate."),
    click.option("--max-gap", type=float, metavar="G", help="Exit 1 above this gap."),
    shared.json_option,
    click.option(
        "-o", "--output", metavar="FILE", help="Save the report: .json, .csv, .html or .tex."
    ),
    click.option("--csv", metavar="FILE", help="Save the report as CSV."),
    click.option("--html", metavar="FILE", help="Save the report as one page with plots."),
    click.option("--plot", metavar="FILE", help="Save the plots as a figure: .pdf, .png or .svg."),
    click.option("--latex", metavar="FILE", help="Save the main table for LaTeX."),
    click.option("--trials", metavar="FILE", help="Save every single outcome as CSV."),
)


class _Naming(click.Command):
    """Joins each --name to the option before it, as {name: value}."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        _, _, order = self.make_parser(ctx).parse_args(list(args))
        rest = super().parse_args(ctx, args)
        kinds = ("heuristic", "command", "method", "name")
        values = {kind: iter(ctx.params.pop(kind, None) or ()) for kind in kinds}
        entries: dict[str, list[Any]] = {kind: [] for kind in kinds[:-1]}
        last: list[Any] | None = None
        for kind in (option.name for option in order if option.name in kinds):
            text = next(values[kind])
            if kind != "name":
                words = [word.strip() for word in text.split(",")] if kind == "method" else [text]
                entries[kind] += words
                last = entries[kind] if len(words) == 1 else None
            elif last is None:
                raise InputError(
                    f"--name {text} must follow one --heuristic, --command or --method"
                )
            else:
                last[-1], last = {text: last[-1]}, None
        ctx.params.update(entries)
        return rest


@click.command("validate", cls=_Naming)
@click.argument("problem", required=False)
@_contestants
@shared.k_option
@shared.one_weight_option
@shared.flips_option
@_instances
@shared.seed_option
@_running
@_reporting
def command(
    store: str | None,
    no_store: bool,
    min_hit_rate: float | None,
    max_gap: float | None,
    as_json: bool,
    output: str | None,
    csv: str | None,
    html: str | None,
    plot: str | None,
    latex: str | None,
    **arguments: Any,
) -> int:
    """Report how often heuristics for PROBLEM are optimal, how far off they get, and where.

    A heuristic answers with a dict of row_order and column_order, or of flips, or of tiles. Its
    cost is computed here. One that crashes, hangs or answers wrongly is counted as invalid, and
    the exit status is 1 if it does so on every instance. Options that name heuristics, sizes or
    noise may be repeated. For generated instances k is 2 unless it is given.
    """
    from ferrers.validation.asserting import check_limits, shortfalls
    from ferrers.validation.campaign import validate
    from ferrers.validation.report import PICTURES, TEXTS

    if store and no_store:
        raise InputError("--store cannot go with --no-store")
    check_limits(min_hit_rate, max_gap)
    if plot:
        from ferrers.plots import require_picture_path

        require_picture_path(plot)
    outputs = [output, csv, html, plot, latex, arguments["trials"]]
    _require_outputs(outputs, [store, *_inputs(arguments["heuristic"], arguments["folder"])])
    with _bars() as (on_stage, progress):
        report = validate(
            store=store or not no_store, on_stage=on_stage, progress=progress, **arguments
        )
    for text in report.notes:
        note(text)
    if as_json:
        echo_json(report.to_dict())
    else:
        click.echo(str(report))
    if plot:
        report.plot(plot)
    if output and Path(output).suffix.lower() in TEXTS + PICTURES:
        report.save(output)
    elif output:
        write_text(output, report.to_json())
    for path, form in ((csv, report.to_csv), (html, report.to_html), (latex, report.to_latex)):
        if path:
            write_text(path, form())
    if report.interrupted:
        return INTERRUPTED
    judged = min_hit_rate is not None or max_gap is not None
    faults = list(shortfalls(report, min_hit_rate, max_gap)) if judged else []
    for fault in faults:
        note(fault)
    return 1 if faults or report.failed else 0


def _inputs(heuristics: list[Any], folder: str | None) -> Iterator[str]:
    for entry in heuristics:
        for text in entry.values() if isinstance(entry, dict) else [entry]:
            yield text.rpartition(":")[0]
    if folder:
        from ferrers.validation.suites import case_paths

        yield from map(str, [*Path(folder).glob("*.csv"), *case_paths(folder)])


def _require_outputs(outputs: list[str | None], inputs: list[str | None]) -> None:
    """Refuse an output that cannot be written, or that would replace another file of this run."""
    taken = {Path(path).resolve() for path in inputs if path}
    for path in filter(None, outputs):
        require_writable(path)
        if Path(path).resolve() in taken:
            raise InputError(f"{path} is an input or another output; choose another name")
        taken.add(Path(path).resolve())


@contextmanager
def _bars() -> Iterator[tuple[Callable[[str], None], Callable[[int, int], None]]]:
    """Yield `on_stage` and `progress`, which show one bar for each stage in turn."""
    current: list[Callable[[int, int], None]] = []
    with ExitStack() as stack:

        def on_stage(title: str) -> None:
            stack.close()
            current[:] = [stack.enter_context(progress_bar(title))]

        yield on_stage, lambda done, total: current[0](done, total)
