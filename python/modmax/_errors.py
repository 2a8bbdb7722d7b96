"""The exceptions and warnings, and the program's messages in Python's terms."""

import os
import re
import sys
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any


class Notice(UserWarning):
    """Tells what was merged, dropped or guessed."""


class Rejected(ValueError):
    """A certificate does not prove its claim, or is for another graph."""


class NotProved(RuntimeError):
    """require_proof=True was not met. The attribute result has what was found."""

    result: Any = None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has ended a call."""

    def __init__(self, fetch: Callable[[], Any] = lambda: None) -> None:
        super().__init__("modmax.last_result() has the best result so far")
        self._fetch = fetch
        _last[:] = [self]

    def __reduce__(self) -> tuple[Any, ...]:
        return KeyboardInterrupt, self.args

    @cached_property
    def result(self) -> Any:
        """The best result so far, or None if the work had not begun. On a huge graph it may take a moment."""
        return self._fetch()


_last: list[Interrupted] = []


def last_result() -> Any:
    """Returns the best result of the last call that Ctrl-C ended, or None."""
    return _last[0].result if _last else None


def warn(message: str) -> None:
    """Points at the caller's line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, Notice, stacklevel=level)


_SWITCHES = {"directed", "bipartite", "unweighted", "single_pass", "require_proof"}
_WORDS = "signed|asymmetric|drop|cpm|singleton|sum|max|yes|no|edgelist|matrix|biadjacency|columns|labels|communities"
# Quoted text is the user's, and is passed over.
_FLAG = re.compile(rf'"(?:[^"\\\n]|\\.)*"|(?<![^ (])--(?P<name>[a-z][a-z-]*)(?![\w.:/])(?: (?P<word>{_WORDS})\b)?')


def in_keywords(message: str) -> str:
    def replace(found: re.Match[str]) -> str:
        name, word = (found["name"] or "").replace("-", "_"), found["word"]
        if not name:
            return found[0]
        if name in _SWITCHES:
            return f"{name}=True" + (f" {word}" if word else "")
        return f'{name}="{word}"' if word else name

    return _FLAG.sub(replace, message).replace(
        "run `modmax highs install`", "install the package highsbox, as the extra modmax[highs] does"
    )


def error_of(command: str, status: int | None, complaint: str) -> Exception:
    """Returns the exception for an exit status, and for what the program has written to standard error."""
    message = re.sub(r"^modmax: |\nRun '.*' for usage.$", "", complaint.strip())
    if unknown := re.fullmatch(r"unknown flag: --([\w-]+)", message):
        return TypeError(f"{command}() got an unexpected keyword argument {unknown[1].replace('-', '_')!r}")
    message = in_keywords(re.sub(r'^invalid argument (".*") for "(?:-\w, )?(--[\w-]+)" flag(: strconv.*)?', r"\2 cannot be \1", message))
    if message.startswith("HiGHS is not available"):
        return ImportError(message, name="highsbox")
    if message.startswith("out of memory"):
        return MemoryError(message)
    if status == 1 and " is rejected: " in message:
        return Rejected(message)
    if status is None or status not in (1, 2, 3) or "\ngoroutine " in message:
        return RuntimeError(f"the program modmax ended with status {status}" + (f": {message}" if message else ""))
    return {1: RuntimeError, 2: ValueError, 3: NotProved}[status](message)
