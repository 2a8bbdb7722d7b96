"""NetworkX's backend. make test runs this file with each version of NetworkX that it names."""

import os
import random
import re
import subprocess
import sys

import networkx as nx
import pytest

import modmax

VERSION = tuple(int(part) for part in nx.__version__.split(".")[:2])
has_metrics = pytest.mark.skipif(VERSION < (3, 7), reason="leiden_communities has no metric")
pytestmark = pytest.mark.filterwarnings("ignore:Note. conversions to backend graphs")
greedy = nx.community.greedy_modularity_communities


@pytest.mark.skipif(VERSION < (3, 6), reason="the tests that do not apply are listed from 3.6 on")
def test_networkx_passes_its_own_tests_on_the_backend(tmp_path):
    modules = [f"networkx.algorithms.community.tests.test_{name}" for name in ("louvain", "leiden", "modularity_max")]
    environment = os.environ | {"NETWORKX_TEST_BACKEND": "modmax", "NETWORKX_FALLBACK_TO_NX": "True"}
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "--pyargs", *modules],
        check=False,
        env=environment,
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
    # NetworkX turns what a backend lacks into an expected failure, so the count matters too.
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) >= (76 if VERSION >= (3, 7) else 38), run.stdout


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.les_miserables_graph(), nx.florentine_families_graph()])
def test_the_greedy_method_gives_what_networkx_does(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    assert greedy(graph, weight="weight", backend="modmax") == greedy(graph, weight="weight")


@pytest.mark.parametrize("seed", range(10))
def test_without_ties_the_greedy_method_is_that_of_networkx(seed):
    graph, draw = nx.gnm_random_graph(30, 70, seed), random.Random(seed)
    nx.set_edge_attributes(graph, {edge: draw.random() for edge in graph.edges}, "weight")
    assert set(greedy(graph, weight="weight", backend="modmax")) == set(greedy(graph, weight="weight"))


def test_the_greedy_method_takes_no_merge_that_gains_nothing():
    graph = nx.empty_graph(9)
    graph.add_edges_from([(0, 7), (0, 4), (0, 3), (0, 2), (0, 8), (1, 5), (1, 4), (2, 4), (2, 8), (3, 6), (3, 4)])
    graph.add_edges_from([(4, 7), (4, 6), (4, 5), (5, 7), (6, 7)])
    ours, theirs = greedy(graph, backend="modmax"), greedy(graph)
    assert ours == [{1, 4, 5, 7}, {0, 2, 8}, {3, 6}]
    assert theirs == [ours[0] | ours[2], ours[1]]
    assert nx.community.modularity(graph, ours) == nx.community.modularity(graph, theirs)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("louvain", {"max_level": 1}),
        ("louvain", {"threshold": 0.1}),
        ("louvain", {"seed": 1, "max_size": 3}),
        ("louvain", {"weight": lambda u, v, data: 2}),
        ("louvain", {"weight": "debt"}),
        ("leiden", {"max_level": 2}),
        ("leiden", {"resolution": 0}),
        ("leiden", {"theta": 0.5}),
        ("leiden", {"metric": "surprise"}),
        ("greedy_modularity", {"cutoff": 2}),
        ("greedy_modularity", {"best_n": 2}),
    ],
)
def test_the_backend_declines_what_it_cannot_honour(name, arguments):
    if not hasattr(nx.community, f"{name}_communities"):
        pytest.skip("this NetworkX lacks the function")
    graph = nx.ring_of_cliques(3, 5)
    graph.edges[0, 1]["debt"] = -1
    with pytest.raises(NotImplementedError):
        getattr(nx.community, f"{name}_communities")(graph, backend="modmax", **arguments)


def test_an_attribute_that_no_edge_has_gets_a_notice():
    with pytest.warns(modmax.Notice, match="no edge has the attribute 'wieght'"):
        found = greedy(nx.karate_club_graph(), weight="wieght", backend="modmax")
    assert found == greedy(nx.karate_club_graph())


@has_metrics
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize(
    ("arguments", "count"),
    [({"resolution": 0.4}, 6), ({"resolution": 0.001}, 1), ({"resolution": 1.5}, 30), ({"metric": "modularity"}, 6)],
)
def test_leiden_maximises_the_metric_that_is_asked_for(kind, arguments, count):
    graph = kind(nx.ring_of_cliques(6, 5))
    ours = nx.community.leiden_communities(graph, seed=1, theta=0.01, backend="modmax", **arguments)
    theirs = nx.community.leiden_communities(graph, seed=1, **arguments)
    assert len(ours) == count and set(map(frozenset, ours)) == set(map(frozenset, theirs))
