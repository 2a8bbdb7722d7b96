"""Measures how late each command ends after its time limit or Ctrl-C, and what kills cost a long proof.

python3 bench/limits.py stops [--edges N] [--graphs NAME,...]
python3 bench/limits.py kills GRAPH
"""

import argparse
import json
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from math import isqrt
from pathlib import Path
from typing import Any

PROGRAM = str(Path(__file__).parent.parent / "bin" / "modmax")

Edges = Iterator[tuple[int, int]]

FAMILIES: dict[str, Callable[[int], Edges]] = {
    "star": lambda m: ((0, i + 1) for i in range(m)),
    "path": lambda m: ((i, i + 1) for i in range(m)),
    "matching": lambda m: ((2 * i, 2 * i + 1) for i in range(m)),
    "square": lambda m: ((i, isqrt(m) + j) for i in range(isqrt(m)) for j in range(isqrt(m))),
    "narrow": lambda m: ((i, 10 + j) for i in range(10) for j in range(m // 10)),
}

COMMANDS = [
    "detect graph.txt",
    "solve graph.txt",
    "solve graph.txt --max-size 7",
    "solve graph.txt --communities 5",
    "refine graph.txt singletons.txt",
    "refine graph.txt whole.txt",
    "prove graph.txt --method louvain",
    "prove graph.txt --max-size 7",
    "sweep graph.txt",
]

# The work is stopped so many seconds after the input has been read.
WORKING_SECONDS = 2.5


def write_graph(folder: Path, edges: Edges) -> None:
    pairs = list(edges)
    vertices = 1 + max(max(pair) for pair in pairs)
    (folder / "graph.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    (folder / "singletons.txt").write_text("".join(f"{v} {v}\n" for v in range(vertices)))
    (folder / "whole.txt").write_text("".join(f"{v} 0\n" for v in range(vertices)))


def report_of(folder: Path, command: str, limit: float, interrupt: float | None = None) -> Any:
    arguments = [PROGRAM, *command.split(), "--time-limit", str(limit), "--quiet", "-o", "report.json"]
    with subprocess.Popen(arguments, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            process.wait(interrupt)
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGINT)
    report = json.loads((folder / "report.json").read_text())
    (folder / "report.json").unlink()
    return report


def stops(edges: int, graphs: list[str]) -> None:
    """A report's seconds end where its writing begins."""
    print("| graph | command | no time at all, s | after the limit, s | after Ctrl-C, s |\n|---|---|---|---|---|")
    for name in graphs:
        with tempfile.TemporaryDirectory() as path:
            folder = Path(path)
            write_graph(folder, FAMILIES[name](edges))
            for command in COMMANDS:
                at_once = report_of(folder, command, 0.001)
                stop = at_once["seconds"] - at_once["work_seconds"] + WORKING_SECONDS
                limited = report_of(folder, command, stop)
                interrupted = report_of(folder, command, 0, stop)
                late = [at_once["work_seconds"], limited["seconds"] - stop, interrupted["seconds"] - stop]
                print(f"| {name} | {command} |", " | ".join(f"{max(seconds, 0):.2f}" for seconds in late), "|", flush=True)


def kills(graph: str) -> None:
    with tempfile.TemporaryDirectory() as path:
        certificate = Path(path) / "proof.json"

        def prove(seconds: float | None) -> bool:
            flag = "--resume" if certificate.exists() else "--certificate"
            arguments = [PROGRAM, "prove", graph, flag, str(certificate), "--time-limit", "0", "--require-proof", "--quiet"]
            try:
                subprocess.run(arguments, stdout=subprocess.DEVNULL, timeout=seconds, check=True)
            except subprocess.TimeoutExpired:
                return False
            return True

        began = time.perf_counter()
        prove(None)
        whole = time.perf_counter() - began
        certificate.unlink()

        most_runs = 25
        began = time.perf_counter()
        runs = next((run + 1 for run in range(most_runs) if prove(whole / 5)), None)
        killed = time.perf_counter() - began
    outcome = f"{runs} runs took {killed:.1f} s, or {killed / whole:.2f} times that" if runs else f"{most_runs} runs did not end it"
    print(f"{Path(graph).stem}: one run took {whole:.1f} s; killed after each fifth of that, {outcome}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = parser.add_subparsers(dest="table", required=True)
    stopping = tables.add_parser("stops")
    stopping.add_argument("--edges", type=int, default=1_000_000)
    stopping.add_argument("--graphs", default=",".join(FAMILIES))
    tables.add_parser("kills").add_argument("graph")
    arguments = parser.parse_args()
    if arguments.table == "stops":
        stops(arguments.edges, arguments.graphs.split(","))
    else:
        kills(arguments.graph)


if __name__ == "__main__":
    main()
