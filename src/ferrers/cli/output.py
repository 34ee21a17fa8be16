"""What commands print: results on standard output, notes and progress on standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from ferrers.core.text import paragraph, printable, rough_time, screen_width, table

__all__ = [
    "INTERRUPTED",
    "echo_answer",
    "echo_json",
    "note",
    "printable",
    "progress_bar",
    "solve_status",
    "table",
]

INTERRUPTED = 130


def note(text: str) -> None:
    """Say something on standard error. Nobody listening there is no reason to stop."""
    # A log keeps one line a note, unless COLUMNS asks for a width.
    narrow = sys.stderr.isatty() or "COLUMNS" in os.environ
    with suppress(BrokenPipeError):
        click.echo(paragraph(text, "  ") if narrow else printable(text), err=True)


def echo_json(data: Any) -> None:
    click.echo(json.dumps(data))


def echo_answer(answer: Any, as_json: bool, describe: Callable[[Any], str] = str) -> None:
    """Print an answer's notes, and then its JSON form or what `describe` makes of it."""
    for text in answer.notes:
        note(text)
    click.echo(json.dumps(answer.to_dict()) if as_json else describe(answer))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `advance(done, total)`, which draws a bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task(escape(printable(title)), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextmanager
def status_line() -> Iterator[Callable[[float, str], None]]:
    """Yield `show(seconds, text)`, which keeps one line up to date on a terminal."""
    width = 0

    def show(seconds: float, text: str) -> None:
        nonlocal width
        if seconds >= 0.5 and sys.stderr.isatty():
            line = f"{seconds:.1f} s  {printable(text)}  (Ctrl-C stops)"[: screen_width() - 3]
            click.echo(f"\r{line:{width}}", err=True, nl=False)
            width = len(line)

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{'':{width + 2}}\r", err=True, nl=False)


@contextmanager
def solve_status() -> Iterator[Callable[..., None]]:
    """Yield a `progress` for `solve`."""

    def progress(
        seconds: float, cost: float | None, bound: float, needed: float | None = None
    ) -> None:
        figures = f"best cost {'none yet' if cost is None else cost}  lower bound {bound}"
        show(seconds, f"{figures}  proof: {rough_time(needed)}" if needed else figures)

    with status_line() as show:
        yield progress
