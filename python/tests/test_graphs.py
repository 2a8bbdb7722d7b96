"""Each kind of graph has the value that its own library gives."""

import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import modmax

NAMES = {
    "integers": lambda v: 3 * v - 7,
    "strings": lambda v: f'é "{v}"\n',
    "tuples": lambda v: (v, ("a", v % 2)),
    "mixed": lambda v: [v // 2, str(v // 2)][v % 2],
}


def close(value):
    return pytest.approx(value, abs=1e-12, rel=0)


def random_graph(kind, seed, name=lambda v: v):
    """It has isolated vertices, loops, edges without a weight and, if it can, parallel ones."""
    draw, graph = random.Random(seed), kind()
    graph.add_nodes_from(name(v) for v in draw.sample(range(14), 14))
    for _ in range(30):
        graph.add_edge(name(draw.randrange(11)), name(draw.randrange(11)), **draw.choice([{}, {"weight": 3}, {"weight": draw.random()}]))
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("names", NAMES)
def test_networkx(kind, names):
    graph = random_graph(kind, len(names), NAMES[names])
    for options in ({}, {"weight": None}, {"resolution": 0.7}):
        result = modmax.solve(graph, **options)
        assert result.modularity == close(nx.community.modularity(graph, result.communities, **options))
        assert list(result.partition) == list(graph) and list(result.partition.values()) == result.labels.tolist()


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("names", NAMES)
def test_igraph(kind, names):
    held = random_graph(kind, 5)
    graph = igraph.Graph(14, list(held.edges()), held.is_directed())
    assert list(modmax.detect(graph).partition) == list(range(14))
    graph.vs["name"], graph.es["weight"] = list(map(NAMES[names], range(14))), [w for *_, w in held.edges(data="weight", default=1)]
    for weight in (None, "weight", graph.es["weight"]):
        for directed in (None, False):
            result = modmax.prove(graph, weight=weight, directed=directed)
            assert result.modularity == close(graph.modularity(result.labels, weights=weight, directed=directed is None))
            assert list(result.partition) == graph.vs["name"]
    with pytest.warns(modmax.Notice, match='weight="weight"'):
        assert modmax.detect(graph).report["total_weight"] == 30


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_matrix, sparse.dok_array])
@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int8, bool])
def test_matrices(form, dtype):
    for kind, loops in ((nx.Graph, True), (nx.Graph, False), (nx.DiGraph, True)):
        dense = nx.to_numpy_array(random_graph(kind, 2)).astype(dtype)
        np.fill_diagonal(dense, dense.diagonal() if loops else 0)
        result = modmax.solve(form(dense), directed=kind is nx.DiGraph)
        assert result.modularity == close(
            nx.community.modularity(nx.from_numpy_array(dense.astype(float), create_using=kind), result.communities)
        )


def test_an_untidy_sparse_matrix_is_read_and_left_as_it_was():
    matrix = sparse.csr_matrix(([1.0, 2, 1, 0, 2, 2], [1, 2, 1, 3, 0, 0], [0, 4, 5, 6, 6]), (4, 4))
    assert modmax.inspect(matrix)["total_weight"] == 4
    assert matrix.indices.tolist() == [1, 2, 1, 3, 0, 0]


@pytest.mark.parametrize(("entries", "total"), [([[0, 1, 0], [1, 0, 1], [0, 0, 0]], 2), ([[2, 1, 0], [1, 0, 3], [0, 5, 0]], 12)])
def test_a_matrix_that_is_not_symmetric_is_read_as_in_a_file(entries, total, tmp_path):
    np.savetxt(tmp_path / "matrix.txt", entries, "%d")
    result = modmax.detect(np.array(entries), quiet=True)
    assert result.report["total_weight"] == total and "directed=True keeps it" in result.notices[-1]
    assert modmax.inspect(tmp_path / "matrix.txt", format="matrix")["total_weight"] == total


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_tables(names, kind):
    graph = random_graph(kind, 3, NAMES[names])
    table = pd.DataFrame(list(graph.edges(data="weight", default=1)), columns=["From", "To", "weight"])
    held = nx.from_pandas_edgelist(table, "From", "To", "weight", create_using=kind)
    for form in (table, list(table.itertuples(index=False, name=None))):
        result = modmax.solve(form, directed=graph.is_directed())
        assert result.modularity == close(nx.community.modularity(held, result.communities))
    if names != "tuples":
        result = modmax.solve(nx.to_pandas_adjacency(graph), directed=graph.is_directed())
        assert result.modularity == close(nx.community.modularity(graph, result.communities))


@pytest.mark.parametrize(
    ("rows", "rule", "total"),
    [("ab ba bc", None, 2), ("ab ba bc", "sum", 3), ("ab2 ba2 bc1 cb1", None, 3), ("ab2 ba3 bc1", None, 6), ("ab2 ba3 bc1", "max", 4)],
)
def test_repeated_rows_follow_the_rule_for_files(rows, rule, total):
    assert modmax.inspect([(r[0], r[1], *map(int, r[2:])) for r in rows.split()], duplicates=rule, quiet=True)["total_weight"] == total


def test_two_sides_in_every_form():
    graph = nx.davis_southern_women_graph()
    women = graph.graph["top"]
    matrix = nx.bipartite.biadjacency_matrix(graph, women)
    table = pd.DataFrame(np.transpose(matrix.nonzero()), columns=["woman", "event"])
    for form in (
        graph,
        nx.Graph(graph.edges),
        igraph.Graph.Biadjacency(matrix.toarray().tolist()),
        matrix,
        nx.to_numpy_array(graph),
        table,
    ):
        assert modmax.prove(form, bipartite=True).modularity == pytest.approx(0.345537, abs=1e-6)
    assert ("event", 0) in modmax.detect(table, bipartite=True).partition
    result = modmax.solve(graph, bipartite=True)
    assert result.modularity == close(nx.community.modularity(nx.DiGraph(graph.edges(women)), result.communities))


@pytest.mark.parametrize(
    "options",
    [
        {"negative": "signed"},
        {"negative": "asymmetric"},
        {"negative": "drop"},
        {"negative": "signed", "objective": "cpm"},
        {"objective": "sum"},
    ],
)
@pytest.mark.parametrize("more", [{}, {"unweighted": True}, {"directed": True}])
def test_signs_are_read_as_in_a_file(options, more, tmp_path):
    rows = [(u, v, random.Random(u * 9 + v).uniform(-2, 3)) for u, v in nx.petersen_graph().edges]
    (tmp_path / "signed.txt").write_text("".join(f"{u} {v} {w}\n" for u, v, w in rows))
    held, stored = (modmax.prove(form, quiet=True, **options, **more) for form in (rows, tmp_path / "signed.txt"))
    assert (held.objective, held.modularity) == (stored.objective, close(stored.modularity))


def test_a_quality_matrix_is_summed():
    matrix = np.array([[0, 30, 20, -5], [30, 0, -10, 0], [20, -10, 0, 8], [-5, 0, 8, 0]])
    for graph in (matrix, modmax.keep(matrix, objective="sum")):
        result = modmax.prove(graph, objective="sum")
        assert (result.objective, result.modularity, result.status, result.tolerance) == ("sum", 43, "optimal", 0)
    with pytest.raises(ValueError, match="has no resolution"):
        modmax.prove(matrix, objective="sum", resolution=2)
    with pytest.raises(TypeError, match="pass it to keep"):
        modmax.prove(modmax.keep(abs(matrix)), objective="sum")


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3), igraph.Graph(), np.zeros((0, 0)), sparse.csr_array((2, 2)), []])
def test_a_graph_without_edges(graph):
    result = modmax.solve(graph, quiet=True)
    assert result.modularity == 0 and all(len(members) == 1 for members in result.communities)


@pytest.mark.parametrize(
    ("graph", "options", "error", "words"),
    [
        ([("a", "b", -1)], {}, ValueError, 'row 1: the weight "-1" is negative; negative="signed" keeps'),
        (nx.Graph([("a", "b", {"weight": -1})]), {}, ValueError, 'between "a" and "b": the weight "-1" is negative'),
        (nx.Graph([("a", "b", {"weight": np.nan})]), {}, ValueError, 'between "a" and "b": .* not a finite number'),
        (np.array([[0, 1], [np.inf, 0]]), {}, ValueError, r"at \[1, 0\]: .* not a finite number"),
        (nx.Graph([(1, 2, {"weight": "heavy"})]), {}, ValueError, "attribute 'weight' are not all real numbers"),
        (np.full((5, 2), 3), {}, ValueError, 'pass format="edgelist" or format="matrix"'),
        (pd.DataFrame(np.eye(2), ["a", None], ["x", "y"]), {"format": "biadjacency"}, ValueError, "row 2: .*no label"),
        (np.ones((2, 2), complex), {}, ValueError, "not all real"),
        ([[0, 1], [1, 0]], {}, ValueError, "as tuples"),
        (nx.cycle_graph(3), {"bipartite": True}, ValueError, "not bipartite"),
        (pd.DataFrame({"source": ["a"], "target": ["b"]}), {"weight": 2}, ValueError, 'no column "2"; the header has'),
        (pd.DataFrame(np.ones((5, 4))), {}, ValueError, "pass the options of the reading"),
        (igraph.Graph(2, [(0, 1)]), {"weight": "w"}, ValueError, "no edge attribute"),
        (nx.karate_club_graph(), {"weight": "wieght"}, ValueError, "attribute 'wieght'; the edges have 'weight'"),
        (nx.MultiGraph([(1, 2)]), {"weight": "w"}, ValueError, "the edges have none"),
        (nx.karate_club_graph(), {"weight": lambda u, v, data: 2}, TypeError, "cannot be a function"),
        (igraph.Graph(2, [(0, 1)]), {"weight": len}, TypeError, "cannot be a function"),
        (nx.path_graph(2), {"skip": 1}, TypeError, "skip does not apply"),
        ({1: 2}, {}, TypeError, "cannot have the type dict"),
        ("absent.txt", {}, FileNotFoundError, "absent.txt"),
    ],
)
def test_a_bad_graph_names_its_fault(graph, options, error, words):
    with pytest.raises(error, match=words):
        modmax.solve(graph, **options)
