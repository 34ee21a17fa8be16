"""The libraries that only some features need, and that may not be installed."""

from importlib import import_module
from typing import Any

from ferrers.core.errors import InputError


def optional(module: str, feature: str, requirement: str | None = None) -> Any:
    """The module, or an InputError that says how to install it."""
    try:
        return import_module(module)
    except ImportError:
        raise InputError(f"{feature} needs {module}: pip install {requirement or module}") from None
