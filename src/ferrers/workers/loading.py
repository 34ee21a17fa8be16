"""The user's own code, named as FILE.py or MODULE, and the errors that it raises."""

import os
import sys
import sysconfig
import traceback
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from ferrers.core.errors import FerrersError, InputError

INSTALLED = tuple(sysconfig.get_path(place) for place in ("stdlib", "purelib", "platlib"))

_NOT_THE_USERS = (*INSTALLED, str(Path(__file__).parents[1]) + os.sep, "<frozen")


@dataclass(frozen=True)
class Code:
    """A module's name, or a file's path with its text, so that it loads on any machine."""

    place: str
    text: bytes | None = None

    @classmethod
    def at(cls, place: str) -> "Code":
        if not place.endswith(".py") and Path(place).name == place:
            return cls(place)
        try:
            return cls(str(Path(place).resolve()), Path(place).read_bytes())
        except OSError as error:
            raise InputError(f"cannot read {place}: {error.strerror}") from None

    def load(self, own_process: bool = False) -> ModuleType:
        """Run the code. A file can import its neighbours, and a module may lie in this folder.

        In a process of its own, a file is imported under its name and its neighbours come first.
        In any other it hides no module and stays unregistered, so its functions travel by value.
        """
        path = Path(self.place)
        folder = str(Path.cwd() if self.text is None else path.parent)
        if own_process and self.text is not None:
            sys.path.insert(0, folder)
        elif folder not in sys.path:
            sys.path.append(folder)
        if self.text is None:
            return import_module(self.place)
        named = own_process and path.stem not in sys.modules and "." not in path.stem
        name = path.stem if named else f"_ferrers_{path.stem}"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = self.place
        try:
            exec(compile(self.text, self.place, "exec"), vars(module))
        finally:
            if not own_process:
                del sys.modules[name]
        return module


def failure(error: BaseException) -> str:
    """An error in one line, with the last place in the user's own code that it passed."""
    text = str(error).strip().partition("\n")[0]
    if not isinstance(error, FerrersError):
        text = f"{type(error).__name__}: {text}".removesuffix(": ")
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if not frame.filename.startswith(_NOT_THE_USERS):
            place = frame.name if frame.filename.startswith("<") else Path(frame.filename).name
            return f"{text} ({place}, line {frame.lineno})"
    return text
