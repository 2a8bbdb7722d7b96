"""Runs a command, and writes its time and peak memory to a file.

This process stays small and idle: a child inherits its parent's peak memory, and
NumPy's threads would take a core from it.
"""

import json
import os
import sys
import time


def measure(cost: str, arguments: list[str]) -> int:
    started = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawn(arguments[0], arguments, os.environ), 0)
    seconds = time.perf_counter() - started
    with open(cost, "w") as file:
        json.dump([seconds, usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)], file)
    return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(measure(sys.argv[1], sys.argv[2:]))
