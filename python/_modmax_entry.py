"""What must not wait for NumPy: the command modmax, and what NetworkX reads of each backend when it is imported."""

import os
import sys
from importlib.util import find_spec


def _folder_of(package: str) -> str | None:
    spec = find_spec(package)
    return os.path.dirname(spec.origin) if spec and spec.origin else None


def program() -> str:
    """Returns the path of the Go program."""
    path = os.path.join(_folder_of("modmax") or "", "bin", "modmax.exe" if sys.platform == "win32" else "modmax")
    if not os.path.isfile(path):
        raise ImportError(f"modmax lacks its program, {path}; install the package with pip, which builds that")
    return path


def environment() -> dict[str, str] | None:
    """Tells the program where the package highsbox has HiGHS, unless the user has named another."""
    folder = None if os.environ.get("MODMAX_HIGHS") else _folder_of("highsbox")
    for library in ("lib/libhighs.so", "lib64/libhighs.so", "lib/libhighs.dylib", "bin/highs.dll", "lib/highs.dll"):
        if folder and os.path.isfile(path := os.path.join(folder, "highs_dist", library)):
            return os.environ | {"MODMAX_HIGHS": path}
    return None


def main() -> int:
    arguments = [program(), *sys.argv[1:]]
    import signal

    if sys.platform == "win32":
        import subprocess

        # Ctrl-C reaches the program too, which then writes its best result.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call(arguments, env=environment())
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(arguments[0], arguments, environment() or os.environ)


def backend_info() -> dict[str, object]:
    declined = {
        "louvain_communities": "threshold and max_level",
        "leiden_communities": "max_level and theta",
        "greedy_modularity_communities": "cutoff and best_n",
    }
    return {
        "backend_name": "modmax",
        "project": "modmax",
        "package": "modmax",
        "short_summary": "Communities of maximum modularity, with proofs.",
        "functions": {name: {"additional_docs": f"It declines {what}, and negative weights."} for name, what in declined.items()},
    }
