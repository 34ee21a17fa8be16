"""Functions as bytes that another interpreter can load, lambdas and closures included."""

import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from types import ModuleType
from typing import Any, TypeAlias

import cloudpickle  # type: ignore[import-untyped]

from ferrers.core.errors import InputError
from ferrers.workers.loading import INSTALLED

# Pickles of one function, to be tried in turn.
Packed: TypeAlias = tuple[bytes, ...]

_REGISTRY_LOCK = threading.Lock()


def dumps(value: object) -> bytes:
    """Pickle `value`, with any class or function that only this interpreter knows."""
    return bytes(cloudpickle.dumps(value))


def pack(function: Callable[..., Any]) -> Packed:
    """Pickle a function by value if it is the user's own code, and by name as the fallback.

    A test module or a script's neighbour often cannot be imported elsewhere, while a function
    whose globals hold a lock or a loaded library can only be imported.
    """
    pickles = []
    with _REGISTRY_LOCK:
        if module := _own_module(function):
            cloudpickle.register_pickle_by_value(module)
            with suppress(Exception):
                pickles.append(dumps(function))
            cloudpickle.unregister_pickle_by_value(module)
    try:
        pickles.append(dumps(function))
    except Exception as error:
        if not pickles:
            raise InputError(
                f"{function!r} cannot be sent to another process ({error}); define it at the "
                "top level of a module"
            ) from error
    return tuple(pickles)


def unpack(packed: Packed) -> Any:
    for data in packed[:-1]:
        with suppress(Exception):
            return pickle.loads(data)
    return pickle.loads(packed[-1])


def release(function: object) -> None:
    """Let a function that holds processes or files give them up."""
    if close := getattr(function, "close", None):
        close()


def _own_module(function: object) -> ModuleType | None:
    """The module that defines `function`, unless that is ferrers or an installed library."""
    name = getattr(getattr(function, "func", function), "__module__", None) or ""
    module = sys.modules.get(name)
    path = getattr(module, "__file__", None) or ""
    if (
        name.partition(".")[0] == "ferrers"
        or not path.endswith(".py")
        or path.startswith(INSTALLED)
    ):
        return None
    return None if name in cloudpickle.list_registry_pickle_by_value() else module
