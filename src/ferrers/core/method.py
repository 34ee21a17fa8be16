"""The shape of an entry in the registry of methods."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from ferrers.core.arguments import whole_number
from ferrers.core.errors import InputError, unknown_name

_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Option:
    """A method's own setting: one of `choices`, a switch, or a whole number of at least `least`."""

    default: str | int | None
    help: str
    choices: tuple[str, ...] = ()
    least: int = 0

    @property
    def form(self) -> str:
        """How a value is written, for help texts."""
        return "|".join(self.choices) or ("true|false" if isinstance(self.default, bool) else "N")

    def parse(self, name: str, value: object) -> str | int:
        if self.choices:
            if not isinstance(value, str) or value not in self.choices:
                raise unknown_name(name, value, self.choices)
            return value
        if isinstance(self.default, bool):
            if (word := str(value).lower()) not in _SWITCH:
                raise InputError(f"the option {name} must be true or false, not {value!r}")
            return _SWITCH[word]
        number = int(value) if isinstance(value, str) and value.isdecimal() else value
        return whole_number(f"the option {name}", number, self.least)


# The options of every exact method.
EXACT_OPTIONS = {
    "unaided": Option(False, "search without annealing or other help for the incumbent")
}


@dataclass(frozen=True)
class Method:
    """A way to solve some problems. Its code is named as "module:function" and loaded on use.

    `solver(search)` offers solutions and bounds to a Search. `orderer(search)` returns a row
    order and a column order; without a solver, the best fit for those orders is the solution.
    An `exact` method proves its answer optimal when given the time. One that `certifies` can
    write that proof down, one that `resumes` keeps a checkpoint, and one that `deals` uses a
    cluster.
    """

    name: str
    problems: tuple[str, ...]
    summary: str
    source: str
    solver: str | None = None
    orderer: str | None = None
    exact: bool = False
    options: Mapping[str, Option] = field(default_factory=dict)
    certifies: bool = False
    resumes: bool = False
    deals: bool = False

    def settings(self, given: Mapping[str, object] | None) -> dict[str, Any]:
        """Every option's value: the defaults, overridden by `given`."""
        settings = {name: option.default for name, option in self.options.items()}
        for name, value in (given or {}).items():
            if not self.options:
                raise InputError(f"{self.name} takes no options, but {name!r} was given")
            if name not in self.options:
                raise unknown_name(f"option of {self.name}", name, self.options)
            settings[name] = self.options[name].parse(name, value)
        return settings


def resolve(reference: str) -> Callable[..., Any]:
    """Import the function that "module:function" names."""
    module, name = reference.split(":")
    function: Callable[..., Any] = getattr(import_module(module), name)
    return function
