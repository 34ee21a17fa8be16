"""The errors that ferrers raises on purpose."""

from collections.abc import Iterable


class FerrersError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(FerrersError, ValueError):
    """Bad input or usage. The command line exits with status 2."""


class TooLargeError(InputError):
    """The chosen method cannot hold this instance; the message says what to use instead."""


class CheckError(FerrersError, ValueError):
    """A result does not show what it claims. The command line exits with status 1."""


class StoppedError(Exception):
    """Unwinds a computation whose search has stopped. Whoever started that work catches it."""


def unknown_name(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among `valid`, which it lists."""
    from difflib import get_close_matches

    names = list(valid)
    close = get_close_matches(str(name).lower(), names, n=1)
    hint = f" (did you mean {close[0]!r}?)" if close else ""
    return InputError(f"unknown {kind} {name!r}{hint}; choose from: {', '.join(names)}")
