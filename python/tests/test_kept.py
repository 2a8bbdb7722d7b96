"""A graph that is kept between calls."""

import pickle

import networkx as nx
import pytest

import modmax
from modmax import _process

GRAPH = nx.les_miserables_graph()


@pytest.fixture
def kinds(monkeypatch):
    """Has the kinds of the frames that were sent."""
    sent, send = [], _process.Process.send

    def note(process, frames):
        sent.extend(kind for kind, _ in frames)
        send(process, frames)

    monkeypatch.setattr(_process.Process, "send", note)
    return sent


def test_it_is_sent_once_and_gives_what_the_graph_does(kinds):
    settings = [{"seed": 3}, {"resolution": 2}, {"objective": "cpm", "resolution": 0.3}, {"fix": {"Valjean": 1}}, {}]
    expected = [modmax.detect(GRAPH, weight=None, **options).partition for options in settings]
    kinds.clear()
    kept = modmax.keep(GRAPH, weight=None)
    with pytest.raises(TypeError, match="time_limt"):
        modmax.detect(kept, time_limt=1)
    assert [modmax.detect(kept, **options).partition for options in settings] == expected
    assert kinds.count(b"G") == 1


def test_it_is_forgotten_with_its_last_reference(kinds):
    modmax.inspect(modmax.keep(GRAPH))
    kinds.clear()
    modmax.instances()
    assert kinds.count(b"Z") == 1


def test_a_new_process_gets_the_graph_as_it_was():
    matrix = nx.to_scipy_sparse_array(GRAPH, dtype=float)
    kept = modmax.keep(matrix)
    matrix.data[:] = 1
    for graph in (kept, kept, pickle.loads(pickle.dumps(kept))):
        assert modmax.inspect(graph)["total_weight"] == GRAPH.size("weight")
        _process.dismiss_idle()


def test_its_certificate_names_the_vertices(tmp_path):
    modmax.prove(modmax.keep(GRAPH), certificate=tmp_path / "proof.json")
    assert modmax.verify(GRAPH, tmp_path / "proof.json").status == "optimal"


@pytest.mark.parametrize("options", [{"weight": None}, {"directed": True}, {"negative": "signed"}])
def test_it_cannot_be_read_in_another_way(options):
    with pytest.raises(TypeError, match="pass it to keep"):
        modmax.solve(modmax.keep(GRAPH), **options)


def test_keep_refuses_what_it_would_ignore():
    with pytest.raises(TypeError, match="'resolution'"):
        modmax.keep(GRAPH, resolution=2)
    with pytest.raises(TypeError, match="not a path"):
        modmax.keep("instance:karate")
