"""Ctrl-C, threads, forks and progress. The waits here only keep a failure from hanging."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import networkx as nx
import pytest

import modmax
from modmax import _process, _progress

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
    assert not modmax.solve(nx.karate_club_graph()).cut_short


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


def has_ended(pid):
    deadline = time.monotonic() + 60
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.05)
    return not is_running(pid)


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
    ended = has_ended(child)
    os.killpg(python.pid, signal.SIGKILL)
    assert ended


def test_a_notebook_gets_a_bar_that_is_taken_away(monkeypatch):
    import IPython

    shown = []
    monkeypatch.setattr(IPython, "get_ipython", lambda: type("Shell", (), {"kernel": None}))
    monkeypatch.setattr("IPython.display.DisplayHandle.update", lambda _, data, raw: shown.append(data["text/html"]))
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data["text/html"]) or IPython.display.DisplayHandle())
    modmax.prove(NEARLY_RANDOM, time_limit=1.5)
    assert shown[0].startswith("<progress") and shown[-1] == ""


def serving_process():
    """Makes a call, and returns the process that then waits for the next."""
    assert modmax.detect([(1, 2)]).report["edges"] == 1
    return _process._idle[-1]._child


def test_one_process_serves_call_after_call_and_leaves_no_thread():
    _process.dismiss_idle()
    first = serving_process()
    with pytest.raises(ValueError, match="must be positive"):
        modmax.solve([(1, 2)], resolution=-1)
    assert modmax.prove("instance:football", resolution=2, gap=0.5).resolution == 2
    assert modmax.detect([(1, 2)]).resolution == 1
    assert serving_process() is first
    for thread in threading.enumerate():
        if thread.name.startswith("modmax"):
            thread.join(60)
            assert not thread.is_alive()


@on_linux
@pytest.mark.parametrize("end", [signal.SIGKILL, signal.SIGTERM])
def test_a_process_that_has_ended_is_replaced(end, monkeypatch):
    first = serving_process()
    first.send_signal(end)
    first.wait()
    if end == signal.SIGTERM:
        # It is then as if the process had left just as the call was sent.
        monkeypatch.setattr(_process.Process, "is_running", lambda _: True)
    assert serving_process() is not first


@on_linux
def test_a_crash_during_a_call_is_an_error_and_is_not_repeated(monkeypatch):
    child = serving_process()
    monkeypatch.setattr(_progress.Bar, "show", lambda *_: child.kill())
    with pytest.raises(RuntimeError, match="status -9"):
        modmax.prove(NEARLY_RANDOM, **ENDLESS)
    assert serving_process() is not child


def test_another_exception_during_a_call_ends_its_process(monkeypatch):
    def time_out(*_):
        raise TimeoutError

    child = serving_process()
    monkeypatch.setattr(_progress.Bar, "show", time_out)
    with pytest.raises(TimeoutError):
        modmax.prove(NEARLY_RANDOM, **ENDLESS)
    assert child.poll() is not None


def test_a_call_follows_the_directory_and_holds_none(monkeypatch, tmp_path):
    for edges in (1, 2):
        folder = tmp_path / f"é {edges}"
        folder.mkdir()
        (folder / "graph.txt").write_text("a b\nb c\n"[: 4 * edges])
        monkeypatch.chdir(folder)
        assert modmax.inspect("graph.txt")["edges"] == edges
    if sys.platform == "linux":
        assert os.readlink(f"/proc/{serving_process().pid}/cwd") == "/"


@on_linux
def test_a_directory_that_has_been_removed_stands_for_no_other(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    tmp_path.rmdir()
    assert value(1) == value(1)
    with pytest.raises(ValueError, match="cannot write"):
        modmax.detect([(1, 2)], output="partition.tsv")


@on_linux
def test_a_call_follows_the_environment_the_cores_and_the_umask(monkeypatch, tmp_path):
    serving_process()
    monkeypatch.setenv("GOGC", "150")
    assert b"GOGC=150" in Path(f"/proc/{serving_process().pid}/environ").read_bytes()
    cores, umask = os.sched_getaffinity(0), os.umask(0o077)
    try:
        path = tmp_path / os.fsdecode(b"\xff.tsv")
        modmax.detect([(1, 2)], output=path)
        assert path.stat().st_mode & 0o777 == 0o600
        os.sched_setaffinity(0, {min(cores)})
        assert os.sched_getaffinity(serving_process().pid) == {min(cores)}
    finally:
        os.umask(umask)
        os.sched_setaffinity(0, cores)


@on_linux
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_fork_leaves_the_process_of_its_parent_alone():
    ours = serving_process()
    with get_context("fork").Pool(1) as pool:
        assert pool.apply(serving_pid) != ours.pid
    assert serving_process() is ours


def serving_pid():
    return serving_process().pid


@on_linux
@pytest.mark.parametrize("end", ["pass", "os._exit(0)", "os.kill(os.getpid(), 9)"])
def test_an_idle_process_ends_with_python_and_without_a_warning(end):
    code = f"import modmax, os; modmax.instances(); print(modmax._process._idle[0]._child.pid, flush=True); {end}"
    python = subprocess.run([sys.executable, "-X", "dev", "-c", code], check=False, capture_output=True, timeout=60)
    assert python.stderr == b"" and has_ended(int(python.stdout))


@on_linux
def test_ctrl_c_at_any_moment_spoils_no_later_call():
    code = """import modmax, random, signal
signal.signal(signal.SIGALRM, signal.default_int_handler)
draw = random.Random(1)
for size in range(2, 200):
    try:
        signal.setitimer(signal.ITIMER_REAL, draw.uniform(1e-5, 1e-3))
        for _ in range(200): modmax.detect([(1, 2)], method="leiden")
    except KeyboardInterrupt: pass
    assert modmax.inspect([(0, v) for v in range(1, size)])["vertices"] == size"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=300)


@pytest.mark.parametrize("quiet", [False, True])
def test_a_checkpoint_that_fails_is_told_while_the_call_runs(quiet, tmp_path):
    """Only a notice that comes during the work can interrupt it."""
    folder = tmp_path / "proofs"
    folder.mkdir()
    seen = []

    def take_the_folder_away():
        while not (folder / "proof.json").exists() and not seen:
            time.sleep(0.01)
        folder.rename(tmp_path / "gone")

    def show(message, category, filename, *_):
        seen.append((str(message), category, filename))
        raise KeyboardInterrupt

    threading.Thread(target=take_the_folder_away, daemon=True).start()
    with warnings.catch_warnings(), pytest.raises(modmax.Interrupted):
        warnings.simplefilter("always")
        warnings.showwarning = show
        modmax.prove(NEARLY_RANDOM, certificate=folder / "proof.json", time_limit=120, quiet=quiet)
    assert "the work goes on unsaved" in seen[0][0] and seen[0][1:] == (modmax.Notice, __file__)
