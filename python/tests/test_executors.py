import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
from distributed import Client, LocalCluster

import modmax

# Its one split takes long enough to be sent.
GRAPH, WHOLE = nx.gnm_random_graph(110, 440, seed=1), [0] * 110


@pytest.fixture(scope="module")
def local():
    return modmax.refine(GRAPH, WHOLE, resolution=0.6, solver="builtin", time_limit=None)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends SIGKILL")
def test_a_certificate_verifies_after_a_worker_of_dask_is_killed(local, tmp_path):
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster, Client(cluster) as client:
        executor, mark = client.get_executor(), str(tmp_path / "killed")

        def die_once(work, task):
            if not os.path.exists(mark):
                os.mkdir(mark)
                os.kill(os.getpid(), signal.SIGKILL)
            return work(task)

        submit = executor.submit
        executor.submit = lambda work, task: submit(die_once, work, task)
        result = modmax.refine(GRAPH, WHOLE, resolution=0.6, executor=executor, certificate=tmp_path / "proof.json", time_limit=None)
    assert os.path.exists(mark) and (result.partition, result.failures) == (local.partition, [])
    assert modmax.verify(GRAPH, tmp_path / "proof.json").status == "pair-optimal"


def test_a_wrong_answer_is_rejected_and_the_work_done_here(local):
    class Forger(ThreadPoolExecutor):
        def submit(self, work, task):
            return super().submit(lambda: work(task).replace(b'"branch":', b'"branch":1'))

    with Forger(2) as executor:
        result = modmax.refine(GRAPH, WHOLE, resolution=0.6, executor=executor, time_limit=None)
    assert (result.status, result.partition) == ("pair-optimal", local.partition) and "rejected" in result.failures[0]


def test_an_executor_that_has_shut_down_loses_nothing(local):
    with ThreadPoolExecutor() as executor:
        pass
    result = modmax.refine(GRAPH, WHOLE, resolution=0.6, executor=executor, time_limit=None)
    assert result.partition == local.partition and "a worker failed: RuntimeError" in result.failures[0]
    with pytest.raises(TypeError, match="concurrent.futures"):
        modmax.solve(GRAPH, executor=4)


class Unprintable(Exception):
    def __str__(self):
        raise SystemExit


@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit, GeneratorExit, Unprintable])
@pytest.mark.parametrize("place", ["task", "submit"])
def test_a_task_that_ends_in_any_exception_is_done_here(local, error, place):
    def fail():
        raise error

    class Failing(ThreadPoolExecutor):
        def submit(self, work, task):
            return super().submit(fail) if place == "task" else fail()

    # The limit only keeps a failure from hanging.
    with Failing(1) as executor:
        result = modmax.refine(GRAPH, WHOLE, resolution=0.6, executor=executor, time_limit=120)
    assert (result.status, result.partition) == ("pair-optimal", local.partition)
    assert error.__name__ in result.failures[0]
