"""Turns a call into a command, and its end into a value or an exception."""

import datetime
import errno
import math
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np

from modmax._errors import Interrupted, NotProved, unknown_keyword, warn
from modmax._exchange import Exchange, Inputs
from modmax._progress import Bar
from modmax._tasks import Dispatcher

T = TypeVar("T")

# This operand stands for frames.
PIPE = "pipe:"
# Ctrl-C waits so many seconds for the program to write its files.
_GRACE = 0.6
_WRITTEN_FILES = "output", "report", "certificate", "resume"
_WRITING_COMMANDS = "convert", "highs install"


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def path_of(value: Any, must_exist: bool = False) -> str:
    """Keeps a name from standing for a stream."""
    path = os.fsdecode(value)
    if must_exist and not path.startswith("instance:") and not os.path.exists(path):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
    return os.path.join(".", path) if path in ("-", PIPE) else path


def _spell(name: str, value: Any) -> str:
    if name == "time_limit" and isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if name == "time_limit" and value in (None, math.inf):
        return "0"
    if name in _WRITTEN_FILES:
        return path_of(value, must_exist=name == "resume")
    if isinstance(value, bool | np.bool_):
        return (("no", "yes") if name == "header" else ("false", "true"))[bool(value)]
    return repr(float(value)) if isinstance(value, float | np.floating) else str(value)


def run(
    command: str,
    operands: Sequence[str],
    options: Mapping[str, Any],
    inputs: Inputs,
    read: Callable[[Exchange], T],
) -> T:
    """An option that is None keeps its default, but for time_limit. read makes the result."""
    options = dict(options)
    bar, quiet = Bar(options.pop("progress", None)), options.get("quiet")
    executor = options.pop("executor", None)
    tasks = None if executor is None else Dispatcher(executor)
    if tasks:
        options["executor"] = True
    if "help" in options or "json" in options and command not in ("verify", "inspect", "compare", "instances"):
        raise unknown_keyword(command, "help" if "help" in options else "json")
    flags = [
        f"--{name.replace('_', '-')}={_spell(name, value)}" for name, value in options.items() if value is not None or name == "time_limit"
    ]
    exchange = Exchange(
        [*command.split(), *flags, "--", *operands],
        inputs,
        writes_files=command in _WRITING_COMMANDS or any(options.get(name) is not None for name in _WRITTEN_FILES),
        take_task=tasks.take if tasks else lambda _: None,
    )
    try:
        if tasks:
            tasks.start(exchange)
        exchange.wait(bar.show)
    except KeyboardInterrupt:
        raise _interrupt(exchange, read) from None
    except BaseException:
        exchange.kill()
        raise
    finally:
        bar.clear()
        if tasks:
            tasks.close()
    for notice in [] if quiet else exchange.unshown:
        warn(notice)
    if exchange.status == 0:
        return read(exchange)
    error = exchange.error(command)
    if isinstance(error, NotProved):
        error.result = read(exchange)
    elif exchange.labels:
        # A file could not be written, but the work is not lost.
        vars(error)["result"] = read(exchange)
    raise error


def _interrupt(exchange: Exchange, read: Callable[[Exchange], T]) -> Interrupted:
    await_end = exchange.stop()

    def best_result() -> T | None:
        await_end(None)
        return read(exchange) if exchange.status is not None and exchange.output else None

    interrupted = Interrupted(best_result)
    await_end(_GRACE)
    return interrupted
