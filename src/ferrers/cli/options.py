"""Options that several commands share."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import click

from ferrers.core.errors import InputError
from ferrers.core.method import EXACT_OPTIONS

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]


def together(*decorators: Decorator) -> Decorator:
    """One decorator that adds several options, in this order."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _k(ctx: click.Context, param: click.Parameter, value: str | None) -> int | str | None:
    try:
        return None if value is None else int(value)
    except ValueError:
        return value


def _settings(ctx: click.Context, param: click.Parameter, pairs: Iterable[str]) -> dict[str, str]:
    settings = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals and name not in EXACT_OPTIONS:
            raise InputError(f"--option takes NAME=VALUE, not {pair!r}")
        settings[name] = value if equals else "true"
    return settings


def _size(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[float, ...] | None:
    try:
        return None if text is None else tuple(map(float, text.lower().split("x")))
    except ValueError:
        raise InputError(f"--size takes inches, as in 6.5 or 6.5x4, not {text!r}") from None


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
k_option = click.option("-k", metavar="K", callback=_k, help="Number of tiles or blocks.")
k_range_option = click.option(
    "-k",
    metavar="K",
    callback=_k,
    help="Number of tiles or blocks, a range such as 1-8, or for k-nested auto.",
)
method_option = click.option(
    "--method", default="auto", show_default=True, help="See `ferrers methods`."
)
diagonal_option = click.option(
    "--ignore-diagonal", is_flag=True, help="Let a graph's diagonal take any values, at no cost."
)
seed_option = click.option("--seed", type=int, default=0, show_default=True, help="Random seed.")
threads_option = click.option("--threads", type=int, help="Threads.  [default: one a core, to 8]")
flips_option = click.option(
    "--flips",
    default="both",
    metavar="both|add|delete",
    help="Allow all flips, 0 to 1 only, or 1 to 0 only.",
)
one_weight_option = click.option(
    "--one-weight", default="1", metavar="W", help="Multiply the cost of deleting a one by W."
)
cost_options = together(
    click.option("--weights", metavar="FILE", help="A table with the cost of flipping each cell."),
    one_weight_option,
    flips_option,
)
look_options = together(
    click.option(
        "--size", metavar="W|WxH", callback=_size, help="The picture's width, or size, in inches."
    ),
    click.option("--title", metavar="TEXT", help="The picture's title; '' for none."),
    click.option("--reordered-only", is_flag=True, help="Draw the reordered matrix alone."),
)
result_options = together(
    click.option(
        "-o",
        "--output",
        metavar="FILE",
        help="Save the result (.json), the reordered table (.csv) or a workbook (.xlsx).",
    ),
    click.option("--plot", metavar="FILE", help="Draw the result: .png, .svg or .pdf."),
    click.option("--kind", help="The kind of picture; see `ferrers plot --help`."),
    look_options,
)
tuning_options = together(
    click.option(
        "--iterations", type=int, help="A heuristic's budget of work, for repeatable runs."
    ),
    click.option(
        "--option",
        "options",
        multiple=True,
        metavar="NAME=VALUE",
        callback=_settings,
        help="A setting of the method; see `ferrers methods`.",
    ),
)


def time_limit_option(default: float = 60, what: str = "the whole run") -> Decorator:
    return click.option(
        "--time-limit",
        type=float,
        default=default,
        metavar="S",
        show_default=True,
        help=f"Seconds for {what}; inf for no limit.",
    )


# What `score` and `decide` share with `solve`.
fitting_options = together(
    cost_options,
    diagonal_option,
    time_limit_option(),
    threads_option,
    seed_option,
    json_option,
    result_options,
)
