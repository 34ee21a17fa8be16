"""All that differs between Windows and POSIX in starting and ending processes.

A `Group` is a process with whatever it starts. Ctrl-C does not reach it, and it ends when this
process does. That is seen to from outside, since a busy solver may hold the GIL for hours.
"""

import os
import shlex
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any

if sys.platform == "win32":
    import ctypes

    STOP_SIGNAL = signal.SIGBREAK
    _EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE = 9, 0x2000
    _SET_QUOTA_AND_TERMINATE = 0x0101
    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = ctypes.c_void_p

    class Group:
        """A job object, which Windows ends when its last handle closes."""

        def __init__(self, words: list[str], **options: Any) -> None:
            flags = subprocess.CREATE_NEW_PROCESS_GROUP
            self.leader = subprocess.Popen(words, creationflags=flags, **options)
            self._job = job = ctypes.c_void_p(_kernel.CreateJobObjectW(None, None))
            # JOBOBJECT_EXTENDED_LIMIT_INFORMATION in 32-bit words; the fifth is LimitFlags.
            limits = (ctypes.c_uint32 * (36 if sys.maxsize > 2**32 else 28))()
            limits[4] = _KILL_ON_JOB_CLOSE
            _kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
            handle = _kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, self.leader.pid)
            _kernel.AssignProcessToJobObject(job, ctypes.c_void_p(handle))
            _kernel.CloseHandle(ctypes.c_void_p(handle))

        def ask_to_stop(self) -> None:
            with suppress(OSError):  # There may be no console.
                self.leader.send_signal(signal.CTRL_BREAK_EVENT)

        def kill(self) -> None:
            _kernel.TerminateJobObject(self._job, 1)
            self.leader.kill()

        def close(self) -> None:
            self.kill()
            _kernel.CloseHandle(self._job)
            self.leader.wait()

else:
    STOP_SIGNAL = signal.SIGTERM

    class Group:
        """A session, and a shell that kills it once a pipe from this process has closed."""

        def __init__(self, words: list[str], **options: Any) -> None:
            self.leader = subprocess.Popen(words, start_new_session=True, **options)
            self._guard = None
            with suppress(FileNotFoundError):  # Without a shell, an orphan finishes its task.
                self._guard = subprocess.Popen(
                    ["/bin/sh", "-c", f"read line; kill -s KILL -- -{self.leader.pid}"],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,
                )

        def ask_to_stop(self) -> None:
            self.leader.send_signal(STOP_SIGNAL)

        def kill(self) -> None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.leader.pid, signal.SIGKILL)

        def close(self) -> None:
            self.kill()
            if self._guard:
                with self._guard:
                    self._guard.kill()
            self.leader.wait()


def split_command(line: str, windows: bool = os.name == "nt") -> list[str]:
    """A command line's words. On Windows a backslash and an apostrophe are plain letters."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if windows:
        words.escape, words.quotes = "", '"'
    return list(words)


def ending(status: int) -> str:
    """How a process ended, in words."""
    if status >= 0:
        return f"exited with status {status}"
    return f"was killed by signal {-status} ({signal.strsignal(-status)})"
