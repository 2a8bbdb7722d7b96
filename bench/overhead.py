"""Prints what a call from Python and a start of the command cost, beside an earlier commit and the targets.

bench/overhead fills the folder that this takes: the packages earlier and present, and the program floor. The two
sides of each comparison take turns, so that a change in the machine's load meets both.
"""

import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import networkx
from scipy import sparse

import generators

SIDES = "earlier", "present"
COMMAND = "detect instance:karate --method leiden"
STARTS_IN_A_ROUND = 60
# The targets: the milliseconds of a small call, and ratios of times.
SMALL_CALL = 1
PROVE_TO_EARLIER = 0.5
MATRIX_TO_EARLIER = 1
COMMAND_TO_FLOOR = 1.5


def milliseconds(call: Callable[[], object], count: int = 1) -> float:
    times = []
    for _ in range(count):
        started = time.perf_counter()
        call()
        times.append(1000 * (time.perf_counter() - started))
    return median(times)


def time_calls(stage: Path) -> dict[str, float]:
    """Runs in a Python of its own, with one side's package on the path."""
    import modmax

    karate = networkx.karate_club_graph()
    matrix = sparse.load_npz(stage / "matrix.npz")
    return {
        "matrix": milliseconds(lambda: modmax.detect(matrix, method="leiden"), 3),
        "leiden": milliseconds(lambda: modmax.detect(karate, method="leiden"), 201),
        "prove": milliseconds(lambda: modmax.prove(karate), 41),
    }


def run_silently(*arguments: str) -> None:
    """Does without subprocess, whose own work would count."""
    silence = [(os.POSIX_SPAWN_OPEN, descriptor, os.devnull, os.O_WRONLY, 0) for descriptor in (1, 2)]
    _, status = os.waitpid(os.posix_spawn(arguments[0], arguments, {}, file_actions=silence), 0)
    if status != 0:
        raise RuntimeError(f"{' '.join(arguments)} failed")


def measure(stage: Path, rounds: int) -> dict[tuple[str, str], float]:
    """Returns the median for each case and side."""
    sparse.save_npz(stage / "matrix.npz", generators.nearest_neighbours(), compressed=False)
    commands = {side: [str(stage / side / "modmax/bin/modmax"), *COMMAND.split()] for side in SIDES}
    commands["floor"] = [str(stage / "floor")]
    times = defaultdict(list)
    for _ in range(rounds):
        for side in SIDES:
            environment = os.environ | {"PYTHONPATH": str(stage / side)}
            printed = subprocess.check_output([sys.executable, "-B", __file__, stage], env=environment)
            for case, taken in json.loads(printed).items():
                times[case, side].append(taken)
        for _ in range(STARTS_IN_A_ROUND):
            for side, command in commands.items():
                times["command", side].append(milliseconds(partial(run_silently, *command)))
    return {key: median(values) for key, values in times.items()}


def report(times: dict[tuple[str, str], float]) -> None:
    floor = times["command", "floor"]
    cases = {
        "leiden": ("Leiden on karate, from Python", SMALL_CALL),
        "prove": ("prove on karate, from Python", PROVE_TO_EARLIER * times["prove", "earlier"]),
        "matrix": ("Leiden on a SciPy matrix of 200,000 points", MATRIX_TO_EARLIER * times["matrix", "earlier"]),
        "command": (f"modmax {COMMAND}", COMMAND_TO_FLOOR * floor),
    }
    print("| case | earlier, ms | present, ms | target, ms | met |\n|---|---|---|---|---|")
    for case, (title, target) in cases.items():
        earlier, present = (times[case, side] for side in SIDES)
        print(f"| {title} | {earlier:.2f} | {present:.2f} | {target:.2f} | {'yes' if present <= target else 'no'} |")
    print(f"\nA program with only cobra and purego takes {floor:.2f} ms.")


if __name__ == "__main__":
    if len(sys.argv) > 2:
        report(measure(Path(sys.argv[1]), int(sys.argv[2])))
    else:
        print(json.dumps(time_calls(Path(sys.argv[1]))))
