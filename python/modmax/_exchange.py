"""One call's traffic with a process."""

import collections
import itertools
import json
import os
import queue
import sys
import threading
import weakref
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from modmax import _frames, _process
from modmax._errors import Message, error_of, in_keywords, warn
from modmax._frames import Frame

# An answer that comes within so many milliseconds is read without a thread, whose start would be felt in so short
# a call.
_SHORT_CALL = 20
# On Windows, Ctrl-C cannot end a wait without a timeout, so each lasts only so many seconds.
_WAIT = 0.1

_numbers = itertools.count(1)


class KeptFrames:
    """The frames of a graph, which each process gets only once."""

    def __init__(self, frames: Sequence[Frame], told: Sequence[str] = ()) -> None:
        self._frames = frames
        self._number = next(_numbers)
        #: The notices of reading it, which are given once and not with each call.
        self.told = told

    def __reduce__(self) -> tuple[Any, ...]:
        # In another Python, the same number may stand for another graph.
        return KeptFrames, (self._frames, self.told)

    def for_process(self, process: _process.Process) -> list[Frame]:
        keep = _frames.numbered(b"K", self._number)
        if self._number in process.kept:
            return [keep]
        process.kept[self._number] = weakref.ref(self)
        return [*self._frames, keep]


Inputs = Sequence[Frame | KeptFrames]


def _directory() -> bytes:
    """Is empty if the working directory cannot be reached by its name, as when it has been removed."""
    with suppress(OSError):
        directory = os.getcwd()
        if os.access(directory, os.X_OK):
            return os.fsencode(directory)
    return b""


class Exchange:
    """A call, and all that the program has sent in answer."""

    def __init__(
        self,
        arguments: Sequence[str],
        inputs: Inputs,
        *,
        writes_files: bool = False,
        take_task: Callable[[bytes], None] = lambda _: None,
    ) -> None:
        self.output = bytearray()
        self.labels: list[NDArray[np.int64]] = []
        self.names: list[str] | None = None
        #: Where a table or a matrix has the vertices that the reader found.
        self.identities: dict[str, Any] | None = None
        #: All notices, and those of them that need not be shown before the call ends.
        self.notices: list[str] = []
        self.unshown: list[str] = []
        self._error: Message | None = None
        self._last_words = ""
        self._urgent: collections.deque[str] = collections.deque()
        self._log: collections.deque[str] = collections.deque()
        #: The exit status, or None while the call runs.
        self.status: int | None = None
        self._take_task = take_task
        self._directory = _directory()
        self._request: Inputs = [*((b"C", os.fsencode(argument)) for argument in arguments), *inputs]
        self._progress: queue.SimpleQueue[dict[str, Any] | None] = queue.SimpleQueue()
        self._reading = threading.Lock()
        # This is cleared before the process is let go, and _is_read is set after that.
        self._holds_process = False
        self._is_read = False
        self._is_declined = False
        self._is_abandoned = False
        # A file gets its permissions from the umask. Python cannot read that without changing it for all threads, so
        # only a new process is sure to have the present one.
        self._begin(new=writes_files or not self._directory)

    def _begin(self, new: bool) -> None:
        process = _process.borrow(new=new)
        try:
            process.send(self._frames_for(process))
        except BaseException:
            process.kill()
            process.close()
            raise
        self._process = process
        self._is_declined = False
        self._is_read = False
        self._holds_process = True

    def _frames_for(self, process: _process.Process) -> list[Frame]:
        frames = []
        for number in [number for number, graph in process.kept.items() if graph() is None]:
            del process.kept[number]
            frames.append(_frames.numbered(b"Z", number))
        for part in self._request:
            frames += part.for_process(process) if isinstance(part, KeptFrames) else [part]
        return [*frames, (b"R", self._directory)]

    def answer_task(self, frame: Frame) -> None:
        """Is harmless after the call's end."""
        self._process.send([frame])

    def wait(self, show: Callable[[float, str], None] = lambda *_: None) -> None:
        """Returns when the call has ended. After an exception, the caller must call stop or kill."""
        self._await_answer(show)
        if self._is_declined:
            # The process had resolved to leave before it saw the call.
            self._begin(new=True)
            self._await_answer(show)
        self._show_urgent()

    def error(self, command: str) -> Exception:
        """Returns the exception for a call that has failed."""
        return error_of(command, self.status, self._error, self._last_words)

    def _show_urgent(self) -> None:
        """Runs in the caller's thread, so that a warning points at the caller's line and obeys its filters."""
        while self._log:
            print(self._log.popleft(), end="", file=sys.stderr, flush=True)
        while self._urgent:
            warn(self._urgent.popleft())

    def _await_answer(self, show: Callable[[float, str], None]) -> None:
        if self._process.answers_within(_SHORT_CALL):
            self._read()
            return
        self._read_in_thread()
        while not self._is_read:
            self._show_urgent()
            with suppress(queue.Empty):
                if progress := self._progress.get(timeout=_WAIT):
                    show(progress["share"], progress["line"])

    def stop(self) -> Callable[[float | None], None]:
        """Asks for the best result so far, and returns a function that waits for it, for at most so many seconds."""
        self._is_abandoned = True
        reader = self._read_in_thread()
        if self.status is None:
            self._process.send([(b"S", b"")])
        return reader.join

    def kill(self) -> None:
        self._is_abandoned = True
        if self.status is None:
            self._process.kill()
        self._read()

    def _read_in_thread(self) -> threading.Thread:
        """In a thread, Ctrl-C can cut no frame in two."""
        reader = threading.Thread(target=self._read, name="modmax", daemon=True)
        reader.start()
        return reader

    def _read(self) -> None:
        """Reads the answer and lets go of the process. If that is done or under way, it only waits."""
        with self._reading:
            if not self._holds_process:
                return
            try:
                if self.status is None:
                    self._take_frames()
            except BaseException:
                self._process.kill()
                self._is_abandoned = True
                raise
            finally:
                self._release()

    def _take_frames(self) -> None:
        for kind, content in _frames.decode(self._process.output):
            if kind == _frames.END:
                self.status = json.loads(content)["status"]
                return
            if kind == _frames.FAREWELL:
                self._is_declined = True
                return
            self._take(kind, content)

    def _release(self) -> None:
        """A process serves again only after an orderly end.

        A failure may be for want of HiGHS, for which only a new process looks again once the user has installed it.
        """
        self._holds_process = False
        has_failed = self.status in (None, 1)
        try:
            if not has_failed and not self._is_abandoned:
                _process.give_back(self._process)
            elif self.status is None:
                self.status, self._last_words = self._process.close()
            else:
                self._process.close()
        finally:
            if self._is_declined:
                self.status = None
            self._is_read = True
            self._progress.put(None)

    def _take(self, kind: bytes, content: bytes) -> None:
        match kind:
            case b"O":
                self.output += content
            case b"X":
                self._error = json.loads(content)
            case b"L":
                self.labels.append(np.frombuffer(content, np.int32).astype(np.int64))
            case b"N":
                self.names = json.loads(content)
            case b"W":
                self._take_notice(json.loads(content))
            case b"I":
                self.identities = json.loads(content)
            case b"T":
                self._take_task(content)
            case b"J":
                self._log.append(content.decode())
            case b"P":
                self._progress.put(json.loads(content))

    def _take_notice(self, notice: Message) -> None:
        text = in_keywords(notice)
        self.notices.append(text)
        if notice["kind"] == "urgent":
            self._urgent.append(text)
        elif not any(isinstance(part, KeptFrames) and text in part.told for part in self._request):
            self.unshown.append(text)
