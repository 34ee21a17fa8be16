"""What a user may ask of any picture: its size and its title."""

from dataclasses import dataclass
from numbers import Real

from ferrers.core.errors import InputError

_LEAST_INCHES, _MOST_INCHES = 1.5, 100


@dataclass(frozen=True)
class Look:
    """Sizes are in inches, and None leaves the choice to the picture."""

    width: float | None = None
    height: float | None = None
    title: str | None = None
    reordered_only: bool = False

    @classmethod
    def of(cls, size: object = None, title: object = None, reordered_only: bool = False) -> "Look":
        """Check a user's arguments. `size` is a width, or a width and a height."""
        sides = [] if size is None else list(size) if isinstance(size, tuple | list) else [size]
        inches = [float(side) for side in sides if isinstance(side, Real)]
        fitting = all(_LEAST_INCHES <= side <= _MOST_INCHES for side in inches)
        if not (fitting and len(inches) == len(sides) <= 2):
            raise InputError(
                f"a picture's size is its width, or its width and height, from {_LEAST_INCHES} to "
                f"{_MOST_INCHES} inches, not {size!r}"
            )
        width, height = (*inches, None, None)[:2]
        return cls(width, height, None if title is None else str(title), bool(reordered_only))
