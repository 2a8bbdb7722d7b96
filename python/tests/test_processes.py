"""Ctrl-C, threads, forks and progress. The waits here only keep a failure from hanging."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import pytest

import modmax
from modmax import _progress

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork and /proc")
# No bound closes the gap on this graph.
NEARLY_RANDOM = "instance:lfr,n=3000,mixing=0.9"
ENDLESS = {"time_limit": None, "progress": True}


def value(seed):
    return modmax.solve(nx.karate_club_graph(), seed=seed).modularity


def test_threads():
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(value, range(32))) == {value(1)}


@on_linux
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_forks():
    before = value(1)
    with get_context("fork").Pool(2) as pool:
        assert set(pool.map(value, range(6))) == {before}


def test_ctrl_c_keeps_the_best_result(monkeypatch):
    def interrupt(bar, share, line):
        if " Q " in line:
            raise KeyboardInterrupt

    monkeypatch.setattr(_progress.Bar, "show", interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        modmax.prove(NEARLY_RANDOM, **ENDLESS)
    assert caught.value.result is modmax.last_result()
    assert modmax.last_result().cut_short and modmax.last_result().modularity > 0.1


def start(code):
    """Returns once the progress bar shows a partition."""
    # A job in the background inherits SIGINT as ignored.
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n" + code
    python = subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
    shown = b""
    while b" Q " not in shown:
        more = python.stderr.read1()
        assert more, shown
        shown += more
    assert shown.startswith(b"\r[")
    return python


@on_linux
def test_the_signal_reaches_python_alone():
    python = start(f"""import modmax
try: modmax.prove("{NEARLY_RANDOM}", **{ENDLESS})
except KeyboardInterrupt: print(modmax.last_result().status)""")
    os.killpg(python.pid, signal.SIGINT)
    assert python.communicate(timeout=60)[0] == b"bounded\n"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


@on_linux
def test_no_child_outlives_its_parent_even_if_a_fork_holds_the_pipe():
    python = start(f"""import modmax, os, time
import ctypes
from modmax._exchange import Exchange
wait = Exchange.wait
def fork_and_wait(exchange, show):
    # Python's own fork would close the pipe.
    if ctypes.PyDLL(None).fork() == 0: time.sleep(120); os._exit(0)
    print(exchange._process._child.pid, flush=True)
    wait(exchange, show)
Exchange.wait = fork_and_wait
modmax.prove("{NEARLY_RANDOM}", **{ENDLESS})""")
    child = int(python.stdout.readline())
    python.kill()
    python.wait()
    deadline = time.monotonic() + 60
    while is_running(child) and time.monotonic() < deadline:
        time.sleep(0.05)
    os.killpg(python.pid, signal.SIGKILL)
    assert not is_running(child)


def test_a_notebook_gets_a_bar_that_is_taken_away(monkeypatch):
    import IPython

    shown = []
    monkeypatch.setattr(IPython, "get_ipython", lambda: type("Shell", (), {"kernel": None}))
    monkeypatch.setattr("IPython.display.DisplayHandle.update", lambda _, data, raw: shown.append(data["text/html"]))
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data["text/html"]) or IPython.display.DisplayHandle())
    modmax.prove(NEARLY_RANDOM, time_limit=1.5)
    assert shown[0].startswith("<progress") and shown[-1] == ""
