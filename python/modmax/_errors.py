"""The exceptions and warnings, and the program's messages in Python's terms."""

import json
import keyword
import os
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


# The program's message, with a kind and parts, as the package comment of cmd/modmax/internal/pipe describes it.
Message = dict[str, Any]

_CLASSES: dict[str, type[Exception]] = {"inapplicable": TypeError, "rejected": Rejected, "not-proved": NotProved}
_BAD_USAGE = 2
# A process that has no memory left for a frame begins its last words so.
_NO_MEMORY = "modmax: out of memory"


def _keyword(option: dict[str, Any]) -> str:
    name: str = option["name"].replace("-", "_")
    name += "_" * keyword.iskeyword(name)
    value = option["value"]
    if value is None:
        return name
    return f"{name}={json.dumps(value, ensure_ascii=False) if isinstance(value, str) else value}"


def in_keywords(message: Message) -> str:
    return "".join(part.get("text") or ", ".join(map(_keyword, part.get("options", ()))) for part in message["parts"])


def unknown_keyword(command: str, name: str) -> TypeError:
    return TypeError(f"{command}() got an unexpected keyword argument {name!r}")


def error_of(command: str, status: int | None, message: Message | None, last_words: str) -> Exception:
    """Returns the exception for a call that has failed. It has no message if its process has died."""
    if message is None:
        if last_words.startswith(_NO_MEMORY):
            return MemoryError(last_words.removeprefix("modmax: ").strip())
        return RuntimeError(f"the program modmax ended with status {status}: {last_words}".strip(": \n"))
    if message["kind"] == "unknown-option":
        options = (option for part in message["parts"] for option in part.get("options", ()))
        return unknown_keyword(command, next(options)["name"].replace("-", "_"))
    text = in_keywords(message)
    if message["kind"] == "unavailable":
        return ImportError(f"{text}; or install the package highsbox, as the extra modmax[highs] does", name="highsbox")
    return _CLASSES.get(message["kind"], ValueError if status == _BAD_USAGE else RuntimeError)(text)
