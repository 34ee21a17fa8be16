"""The INPUT argument of a command, and the options that say how to read it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ferrers.cli.output import note
from ferrers.core.errors import InputError

if TYPE_CHECKING:
    from ferrers.core.matrix import Matrix
    from ferrers.core.weights import WeightTable

# The keywords of `ferrers.read`, each with the settings of its option.
_OPTIONS: dict[str, dict[str, Any]] = {
    "format": {
        "metavar": "NAME",
        "help": "The input's format: table, xlsx, long, edges, graph, digraph, cxt, mtx, fimi, "
        "pajek, gml, graphml, dimacs, graph6, dl, konect, npy, rdata or preflib."
        "  [default: by content]",
    },
    "header": {"is_flag": True, "help": "Whether the first row names the columns."},
    "row_labels": {"is_flag": True, "help": "Whether the first column names the rows."},
    "columns": {
        "metavar": "LIST",
        "help": "Read only these columns: names or numbers from 1, as in 3-9,12 or pots:pins.",
    },
    "rows": {
        "metavar": "LIST",
        "help": "Read only these rows: labels, or a table's line numbers, as in 3-40 or wren:owl.",
    },
    "threshold": {"type": float, "metavar": "T", "help": "Read a value above T as 1."},
    "transpose": {"is_flag": True, "help": "Swap the input's rows and columns."},
    "blanks": {"metavar": "absent|missing", "help": "What an empty cell means."},
    "sheet": {"metavar": "NAME", "help": "The worksheet, by name or by number from 1."},
    "object": {"metavar": "NAME", "help": "The matrix or data frame, where R data has several."},
    "encoding": {"metavar": "NAME", "help": "The input's text encoding, such as cp1250."},
}


@dataclass(frozen=True)
class Source:
    """A command's input, not yet read."""

    path: str
    options: Mapping[str, Any] = field(default_factory=dict)

    def read(self) -> "Matrix":
        """Read the matrix, and say on standard error how it was understood."""
        from ferrers.files.reading import name_of, read, summary

        matrix = read(self.path, **self.options)
        note(f"{name_of(self.path)}: {summary(matrix)}")
        return matrix

    def read_weights(self, path: str | None, matrix: "Matrix") -> "WeightTable | None":
        """Read the file of `--weights`, if one was given."""
        if path is None:
            return None
        if path == self.path == "-":
            raise InputError("the matrix and its weights cannot both come from standard input")
        from ferrers.files.weights import read_weights

        shared = {key: self.options[key] for key in self.options.keys() & {"transpose", "encoding"}}
        return read_weights(path, matrix, **shared)

    def require_distinct(self, output: str, *others: str | None) -> None:
        """Refuse an output path that would overwrite this input or one of `others`."""
        for path in (self.path, *others):
            with suppress(OSError):
                if path and Path(path).samefile(output):
                    raise InputError(f"the output {output} is also an input; choose another name")


def reading_options(*left_out: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Add the reading options; the command receives those that were given as `reading`.

    Where the command has an option of the same name, the reading option starts with `--input-`.
    """
    offered = {key: settings for key, settings in _OPTIONS.items() if key not in left_out}

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        own = getattr(function, "__click_params__", [])
        taken = {name for parameter in own for name in parameter.opts}

        @wraps(function)
        def command(**arguments: Any) -> Any:
            given = {key: arguments.pop(f"read_{key}") for key in offered}
            options = {key: value for key, value in given.items() if value is not None}
            return function(reading=options, **arguments)

        added = []
        for key, settings in offered.items():
            name = key.replace("_", "-")
            name = f"input-{name}" if f"--{name}" in taken else name
            flag = f"--{name}/--no-{name}" if key in ("header", "row_labels") else f"--{name}"
            added.append(click.Option([flag, f"read_{key}"], default=None, **settings))
        # Click lists parameters from the end of this list, so the command's own come first.
        command.__dict__["__click_params__"] = [*reversed(added), *own]
        return command

    return decorate


def input_argument(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add INPUT and the reading options; the command receives them as `source`."""

    @wraps(function)
    def command(path: str, reading: dict[str, Any], **arguments: Any) -> Any:
        return function(source=Source(path, reading), **arguments)

    return click.argument("path", metavar="INPUT")(reading_options()(command))
