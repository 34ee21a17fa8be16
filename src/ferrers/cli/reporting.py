"""Where a command's result goes: first to its files, and then to the terminal."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ferrers.cli.output import echo_answer
from ferrers.cli.reading import Source
from ferrers.core.errors import InputError

if TYPE_CHECKING:
    from ferrers.core.result import Result

_LOOK = ("kind", "size", "title", "reordered_only")


@contextmanager
def after_writing(*writers: Callable[[], object] | None) -> Iterator[None]:
    """Write files, and only then run the block that prints, so that a closed pipe loses none.

    A file that cannot be written costs neither the other files nor the printing.
    """
    try:
        with ExitStack() as stack:
            for writer in filter(None, reversed(writers)):
                stack.callback(writer)
    except (InputError, KeyboardInterrupt):
        yield
        raise
    yield


@dataclass(frozen=True)
class Picture:
    """The file of `--plot`, with the options of its look that were given."""

    path: str | None = None
    look: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def take(cls, arguments: dict[str, Any]) -> "Picture":
        """Remove the picture's options from a command's arguments."""
        look = {key: arguments.pop(key) for key in _LOOK if key in arguments}
        given = {
            key: value for key, value in look.items() if value is not None and value is not False
        }
        return cls(arguments.pop("plot"), given)

    def require(self, problem: str | None = None, curve: bool = False) -> None:
        """Refuse now what could not be drawn after the search."""
        if not self.path:
            if self.look:
                option = next(iter(self.look)).replace("_", "-")
                raise InputError(f"--{option} is for a picture; add --plot FILE")
            return
        from ferrers.plots.kinds import kind_for
        from ferrers.plots.look import Look
        from ferrers.plots.paths import require_picture_path

        require_picture_path(self.path)
        Look.of(self.look.get("size"))
        if problem:
            kind_for(problem, self.look.get("kind"), curve)


def require_outputs(source: Source, inputs: list[str | None], *outputs: str | None) -> None:
    """Refuse outputs that would overwrite an input or each other, or that cannot be written."""
    seen = set()
    for path in filter(None, outputs):
        from ferrers.files.results import require_result_path

        source.require_distinct(path, *inputs)
        require_result_path(path)
        if Path(path).resolve() in seen:
            raise InputError(f"two outputs cannot both be written to {path}")
        seen.add(Path(path).resolve())


def result_writers(
    result: "Result", output: str | None, picture: Picture | None
) -> Iterator[Callable[[], object]]:
    """What writes the files of `-o` and `--plot`."""
    if output:
        from ferrers.files.results import write_result

        yield partial(write_result, result, output)
    if picture and picture.path:
        yield partial(result.plot, picture.path, **picture.look)


def report(
    result: "Result",
    as_json: bool,
    output: str | None,
    picture: Picture | None = None,
    also: Callable[[], object] | None = None,
) -> None:
    """Write a result's files, and `also` another, and then print it."""
    with after_writing(also, *result_writers(result, output, picture)):
        echo_answer(result, as_json)
