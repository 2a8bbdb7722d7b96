"""Hands the long steps of a proof to an executor of concurrent.futures."""

import queue
import threading
import traceback
from concurrent.futures import Executor, Future
from functools import partial

from modmax._exchange import Exchange

# A task and its answer begin with its number, in so many bytes.
_NUMBER = 8
# The cause of a failure goes into the report, where a worker's whole traceback would be in the way.
_LONGEST_CAUSE = 300


def work(task: bytes) -> bytes:
    """Runs on a worker, and uses one core."""
    exchange = Exchange(["work"], [(b"T", task)])
    try:
        exchange.wait()
    except BaseException:
        exchange.kill()
        raise
    if exchange.status != 0:
        raise exchange.error("work")
    return bytes(exchange.output)


def _describe(error: BaseException) -> bytes:
    """Survives an exception whose own __str__ fails."""
    text = "".join(traceback.format_exception_only(error)).strip()
    return text[:_LONGEST_CAUSE].encode(errors="replace")


class Dispatcher:
    """Has a thread of its own, since submit may block, and must not hold up the reading of frames."""

    def __init__(self, executor: Executor) -> None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(
                f"an executor is one of concurrent.futures, such as Dask's client.get_executor(), not a {type(executor).__name__}"
            )
        self._executor = executor
        self._events: queue.SimpleQueue[tuple[bytes, Future[bytes] | None] | None] = queue.SimpleQueue()

    def take(self, frame: bytes) -> None:
        self._events.put((frame, None))

    def start(self, exchange: Exchange) -> None:
        threading.Thread(target=self._serve, args=(exchange,), name="modmax tasks", daemon=True).start()

    def close(self) -> None:
        self._events.put(None)

    def _serve(self, exchange: Exchange) -> None:
        pending: set[Future[bytes]] = set()
        while event := self._events.get():
            frame, done = event
            number = frame[:_NUMBER]
            try:
                if done is None:
                    future = self._executor.submit(work, frame[_NUMBER:])
                    pending.add(future)
                    future.add_done_callback(partial(self._finish, number))
                else:
                    pending.discard(done)
                    exchange.answer_task((b"D", number + done.result()))
            except BaseException as error:  # noqa: BLE001
                # The program then does the task itself, and reports why. A KeyboardInterrupt or SystemExit is
                # the worker's too, since Python gives its own Ctrl-C to the main thread alone.
                exchange.answer_task((b"F", number + _describe(error)))
        for future in pending:
            future.cancel()

    def _finish(self, number: bytes, future: Future[bytes]) -> None:
        self._events.put((number, future))
