"""The program's processes, each of which serves one call at a time, and waits for the next.

A process of its own survives a fork of Python, which a Go library in this one would not.
"""

import atexit
import io
import os
import select
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, cast

import _modmax_entry
from modmax import _frames
from modmax._frames import Frame

if sys.platform != "win32":
    import fcntl
    import resource

# A large graph passes twice as fast through a pipe of so many bytes.
_WIDE_PIPE = 1 << 20
# A process whose input has ended is gone within so many seconds, unless it is stuck.
_LEAVING = 2


def _heritage() -> list[Any] | None:
    """Returns what a process would inherit now, and could not change later. With None, it may serve one call only."""
    # Decoding every variable would take as long as the rest of a small call.
    heritage = [os.getpid(), dict(getattr(os.environ, "_data", os.environ))]
    if sys.platform != "win32":
        if resource.getrlimit(resource.RLIMIT_CPU)[0] != resource.RLIM_INFINITY:
            # The times of all calls would add up to that limit.
            return None
        heritage += os.geteuid(), os.getegid(), os.getgroups(), os.getpriority(os.PRIO_PROCESS, 0)
        heritage += map(resource.getrlimit, (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    if sys.platform == "linux":
        heritage.append(os.sched_getaffinity(0))
    return heritage


class Process:
    """One run of the program."""

    def __init__(self, heritage: list[Any] | None) -> None:
        self.heritage = heritage
        #: The graphs that the program keeps, by their numbers.
        self.kept: dict[int, weakref.ref[Any]] = {}
        self._writing = threading.Lock()
        self._errors = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (close closes it)
        # Ctrl-C must reach Python alone, which may be meant to go on with this call in another thread.
        self._child = subprocess.Popen(
            [_modmax_entry.program(), "--pipe"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env=_modmax_entry.environment(),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._input = cast(io.FileIO, self._child.stdin)
        self._raw_output = cast(io.FileIO, self._child.stdout)
        self.output = io.BufferedReader(self._raw_output, _frames.BUFFER_SIZE)
        _open.add(self)
        # Ctrl-C can tear a process from its call. Popen would then hold its input open, and it would never end.
        weakref.finalize(self, self._input.close)
        if sys.platform == "linux":
            with suppress(OSError):
                fcntl.fcntl(self._input, fcntl.F_SETPIPE_SZ, _WIDE_PIPE)
        self.send([_frames.GREETING])

    def send(self, frames: Iterable[Frame]) -> None:
        """Does nothing once the program has ended, whose output or status then tells why."""
        with self._writing:
            for piece in _frames.encode(frames):
                try:
                    while piece:
                        piece = piece[self._input.write(piece) :]
                except (OSError, ValueError) as error:
                    # A signal handler may raise these too, as that of a timeout does.
                    if self._input.closed or isinstance(error, BrokenPipeError) or sys.platform == "win32":
                        return
                    raise

    def answers_within(self, milliseconds: int) -> bool:
        """Tells whether the whole answer has come. It consumes none of it, so Ctrl-C can lose none."""
        if sys.platform == "win32":
            # Windows cannot wait for a pipe with a timeout.
            return False
        arrivals = select.poll()
        arrivals.register(self._raw_output, select.POLLIN)
        return bool(arrivals.poll(milliseconds)) and _frames.hold_an_end(self.output.peek())

    def is_running(self) -> bool:
        return self._child.poll() is None

    def kill(self) -> None:
        self._child.kill()

    def close(self) -> tuple[int, str]:
        """Ends a process that runs no call. It returns the exit status, and what was written to standard error."""
        with self._writing:
            self._input.close()
        # The end of the input is no sign to the program if a fork that Python has not seen holds the pipe.
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(_LEAVING)
        self.kill()
        status = self._child.wait()
        self._errors.seek(0)
        last_words = self._errors.read().decode(errors="replace")
        self._close_files()
        return status, last_words

    def disown(self) -> None:
        """Leaves the process to the Python that started it. It takes no lock, which a fork may find held for ever."""
        # Popen then neither waits for it, nor signals it, nor warns that it still runs.
        self._child.returncode = 0
        self._close_files()

    def _close_files(self) -> None:
        _open.discard(self)
        for file in (self._input, self._raw_output, self._errors):
            file.close()


_open: weakref.WeakSet[Process] = weakref.WeakSet()
# Each use of this list is one atomic step, so it needs no lock.
_idle: list[Process] = []


def borrow(*, new: bool = False) -> Process:
    """Returns a process for one call. A new one takes the place of one that is idle, so that those do not pile up."""
    heritage = _heritage()
    while process := _take_idle():
        if not new and process.heritage == heritage and process.is_running():
            return process
        _dismiss(process)
        if new:
            break
    return Process(heritage)


def give_back(process: Process) -> None:
    if process.heritage is None:
        process.close()
    else:
        _idle.append(process)


def _take_idle() -> Process | None:
    try:
        return _idle.pop()
    except IndexError:
        return None


def _dismiss(process: Process) -> None:
    if process.heritage and process.heritage[0] != os.getpid():
        # A library has forked without telling Python.
        process.disown()
    else:
        # An idle process has nothing to finish.
        process.kill()
        process.close()


@atexit.register
def dismiss_idle() -> None:
    while process := _take_idle():
        _dismiss(process)


def _disown_all() -> None:
    _idle.clear()
    for process in list(_open):
        process.disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
