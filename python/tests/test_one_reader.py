"""A table or a matrix in memory is read as the same one is in a file."""

import random
import re
import warnings
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
from scipy import sparse
from scipy.io import mmwrite

import modmax

OPTIONS = [{}, {}, {}, {"directed": True}, {"bipartite": True}, {"unweighted": True}, {"negative": "signed"}]
OPTIONS += [{"negative": "drop"}, {"duplicates": "max"}, {"negative": "signed", "unweighted": True}]
NOT_BIPARTITE = "the graph is not bipartite: the edge between  and  joins two vertices of one side"


def outcome(graph, options, path):
    """Returns the vertices and edges as convert writes them, or the words of the refusal but for places and options."""
    try:
        modmax.convert(graph, path, quiet=True, **options)
    except ValueError as error:
        cause = str(error).split(": ", 1)[1].split(";")[0]
        return re.sub(r'^at \[.*?\]: |"[^"]*"|(line|row) \d+', "", cause)
    found = modmax.inspect(graph, **options)
    counts = [found[key] for key in ("vertices", "edges", "loops", "components", "sides")]
    written = nx.read_graphml(path, force_multigraph=True)

    def name(vertex):
        # Each front end has its own way to keep apart two sides that share their names.
        return re.sub(r"^\w+:|^\(.*?, '?|'?\)$|\.0$", "", written.nodes[vertex].get("label", vertex))

    ends = list if options.get("directed") else sorted
    edges = sorted((ends([name(u), name(v)]), round(w, 9)) for u, v, w in written.edges(data="weight", default=1))
    return counts, round(found["total_weight"], 9), edges


def random_table(draw):
    rows = draw.choice([2, 5, 12, 40])
    name = draw.choice([lambda v: v, lambda v: 100 + 7 * v, lambda v: "abcdefghijkl"[v] + "x"])
    headings = draw.choice([("source", "target"), ("to", "from"), ("u", "v"), ("buyer", "seller"), ("foo", "bar")])
    columns = [(heading, [name(draw.randrange(12)) for _ in range(rows)]) for heading in headings]
    others = {
        "weight": lambda: draw.choice([0, 1, 2, 2.5, 0.125]),
        "count": lambda: draw.randrange(1, 5),
        "rating": lambda: draw.choice([-2, 1, 3]),
        "year": lambda: draw.randrange(2001, 2005),
        "kind": lambda: draw.choice(["red", "green"]),
    }
    for heading in draw.sample(sorted(others), draw.randrange(4)):
        place = draw.choice([0, len(columns), len(columns)])
        columns.insert(place, (heading, [others[heading]() for _ in range(rows)]))
    return pd.DataFrame(dict(columns))


@pytest.mark.parametrize("seed", range(40))
def test_a_table_in_every_form(seed, tmp_path):
    draw = random.Random(seed)
    table, options = random_table(draw), draw.choice(OPTIONS)
    table.to_csv(tmp_path / "table.csv", index=False)
    expected = outcome(tmp_path / "table.csv", options | {"header": True}, tmp_path / "out.graphml")
    if expected == NOT_BIPARTITE:
        # This is the one refusal that an object is spared: its two columns are the sides.
        assert "stands for two vertices" in " ".join(modmax.inspect(table, **options)["notices"])
        expected = outcome(table, options, tmp_path / "out.graphml")
    arrow = pyarrow.Table.from_pandas(table)
    for form in (table, polars.from_arrow(arrow), arrow, table.to_records(index=False)):
        assert outcome(form, options, tmp_path / "out.graphml") == expected, type(form)


def random_matrix(draw, shape):
    entries = [0, 0, 0, 1, *draw.choice([[1], [2, 0.5], [3, -1.5], [2, np.nan]])]
    matrix = np.array([[draw.choice(entries) for _ in range(shape[1])] for _ in range(shape[0])], float)
    if shape[0] == shape[1] and draw.random() < 0.7:
        matrix = np.triu(matrix) + np.triu(matrix, 1).T
        np.fill_diagonal(matrix, draw.choice([0, 0, 1, np.inf]))
    return matrix


@pytest.mark.parametrize("seed", range(30))
def test_a_matrix_in_every_form(seed, tmp_path):
    draw = random.Random(seed)
    shape = draw.choice([(5, 5), (8, 8), (8, 8), (7, 4)])
    matrix, options = random_matrix(draw, shape), draw.choice(OPTIONS)
    out = tmp_path / "out.graphml"
    np.save(tmp_path / "matrix.npy", matrix)
    expected = outcome(tmp_path / "matrix.npy", options, out)
    with_zeros = sparse.csr_array(np.ones(shape))
    with_zeros.data = matrix.ravel()
    mmwrite(tmp_path / "matrix.mtx", with_zeros, symmetry="general")
    assert outcome(tmp_path / "matrix.mtx", options, out)[:2] == expected[:2]
    for form in (matrix, sparse.coo_array(matrix), with_zeros):
        found = outcome(form, options, out)
        # In memory, the columns of a two-mode matrix are numbered after its rows.
        compared = 2 if options.get("bipartite") or shape[0] != shape[1] else None
        assert found == expected or not isinstance(found, str) and found[:compared] == expected[:compared], type(form)

    columns = [f"c{j}" for j in range(shape[1])]
    table = pd.DataFrame(matrix, columns if shape[0] == shape[1] else [f"r{i}" for i in range(shape[0])], columns)
    table = table.sample(frac=1, random_state=seed)
    table.to_csv(tmp_path / "matrix.csv")
    labelled = outcome(tmp_path / "matrix.csv", options, out)
    assert options.get("bipartite") or labelled[:2] == expected[:2]
    for form in (table, pyarrow.Table.from_pandas(table), polars.from_pandas(table.reset_index(names=""))):
        assert outcome(form, options, out) == labelled, type(form)


def cycle_without_diagonal():
    matrix = nx.to_numpy_array(nx.cycle_graph(5))
    np.fill_diagonal(matrix, np.nan)
    return matrix


def correlations():
    matrix = np.array([[1, 0.8, -0.2, 0.1], [0.8, 1, -0.3, -0.1], [-0.2, -0.3, 1, 0.6], [0.1, -0.1, 0.6, 1]])
    matrix[0, 1] = np.nextafter(0.8, 1)
    return matrix


TRADE = pd.DataFrame({"year": [2001, 2001, 2002, 2002, 2003], "buyer": list("abcde"), "seller": list("bcaef")})
VISITS = pd.DataFrame([[3, 0], [2, 0], [0, 5], [0, 2], [1, 1]], list("abcde"), ["north", "south"])
SORTED_ROWS = nx.to_pandas_adjacency(nx.cycle_graph(list("edcba"))).sort_index()


@pytest.mark.parametrize(
    ("graph", "options", "counts", "notice"),
    [
        (TRADE, {}, (6, 5, 5), '"year" was not used'),
        (VISITS, {"bipartite": True}, (7, 6, 14), None),
        (VISITS.to_numpy(), {"bipartite": True}, (7, 6, 14), 'two sides; format="edgelist"'),
        (correlations(), {"negative": "asymmetric"}, (4, 6, 6.1), "differ only by rounding"),
        (list(nx.MultiGraph(nx.cycle_graph(6)).edges), {}, (6, 0, 0), "6 edges of weight 0 dropped"),
        (SORTED_ROWS, {"format": "matrix"}, (5, 5, 5), None),
        (SORTED_ROWS, {}, (5, 5, 5), None),
        (cycle_without_diagonal(), {}, (5, 5, 5), "gave no loop"),
        (polars.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1]}), {}, (3, 3, 3), None),
        (np.array([[0, 1], [np.nan, 0]]), {"directed": True}, (2, 1, 1), "1 entry is missing"),
        (pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}), {}, (3, 1, 1), "first on row 2"),
        (pd.DataFrame({"foo": ["a", None, "b"], "bar": ["b", None, "c"]}), {}, (3, 2, 2), None),
        (pd.DataFrame({"a": ["a", "c"], "b": ["b", "d"]}), {}, (4, 2, 2), None),
        (pd.DataFrame([(5, 6), (0, 1), (6, 7)]), {"source": 1, "target": 0}, (5, 3, 3), None),
        (pd.DataFrame({"from": [1, 2], "to": [2, 3], "sign": ["+", "-"]}), {}, (3, 2, 2), '"sign" has signs'),
        (pd.crosstab(TRADE.buyer, TRADE.seller, margins=True), {"format": "biadjacency"}, (10, 5, 5), "total"),
        (list(nx.karate_club_graph().edges(data=True)), {}, (34, 78, 231), None),
        (np.array(nx.karate_club_graph().edges).T, {}, (34, 78, 78), "read as a list of edges"),
    ],
)
def test_what_is_easily_misread(graph, options, counts, notice):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = modmax.detect(graph, **options)
    assert (result.report["vertices"], result.report["edges"], round(result.report["total_weight"], 4)) == counts
    assert [str(warning.message) for warning in caught] == result.notices
    assert any(notice in text for text in result.notices) if notice else not result.notices


@pytest.mark.parametrize(
    ("graph", "options", "vertices"),
    [
        ([(1, "1"), ("1", (1, 2)), ((1, 2), 2.5), (1.0, 2**70)], {}, [1, "1", (1, 2), 2.5, 2**70]),
        (pd.DataFrame({"from": [1, 2], "to": [2.0, 3.5]}), {}, [1, 2.0, 3.5]),
        (polars.DataFrame({"from": [2**60, 2**60 + 1], "to": [7, None]}), {}, [2**60, 7, 2**60 + 1]),
        (pyarrow.table({"from": ["NA", "b"], "to": ["b", "007"]}), {}, ["NA", "b", "007"]),
        (pd.DataFrame({"from": [1, 2], "to": [2, 3], "weight": [2, 2]}).set_index(["from", "to"]), {}, [1, 2, 3]),
        (pd.DataFrame(1 - np.eye(3), [7, 8, 9], ["7", "8", "9"]), {}, [7, 8, 9]),
        (nx.to_pandas_adjacency(nx.grid_2d_graph(2, 2)), {}, [(0, 0), (0, 1), (1, 0), (1, 1)]),
        (VISITS, {"bipartite": True}, [*"abcde", "north", "south"]),
        (VISITS.reset_index(drop=True), {"format": "biadjacency"}, [*range(5), "north", "south"]),
        ([("a", "x"), ("b", "y"), ("a", "y")], {"bipartite": True}, [*"abxy"]),
        ([(0, 0), (1, 0)], {"bipartite": True}, [("left", 0), ("left", 1), ("right", 0)]),
        ([("a", "a"), ("a", "b")], {"bipartite": True}, [("left", "a"), ("right", "a"), ("right", "b")]),
        (nx.to_pandas_adjacency(nx.path_graph([4.0, 1234567.5, 2.0])), {}, [4.0, 1234567.5, 2.0]),
        (sparse.csr_array(np.eye(2)), {"bipartite": True}, [0, 1, 2, 3]),
        (np.array([[5, 7], [7, 9], [9, 5]]), {"format": "edgelist"}, [5, 7, 9]),
        (np.array([["a", "b"], ["b", "c"], ["c", "a"]]), {"format": "edgelist"}, [*"abc"]),
        (pd.DataFrame({"id": [1, 2], "first": [2, 3], "second": [3, 4]}), {"format": "adjlist"}, [1, 2, 3, 4]),
    ],
)
def test_vertices_are_the_callers_own(graph, options, vertices, tmp_path):
    options = options | {"quiet": True}
    result = modmax.prove(graph, **options)
    assert [(v, type(v)) for v in result.vertices] == [(v, type(v)) for v in vertices]
    assert modmax.score(modmax.keep(graph, **options), result.partition, quiet=True).modularity == result.modularity
    modmax.prove(graph, certificate=tmp_path / "proof.json", **options)
    assert modmax.verify(graph, tmp_path / "proof.json", result, **options).partition == result.partition


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"site": list("aabb"), "season": list("ccdd"), "herb": list("efgh"), "visitor": list("ijkk")}),
        pd.DataFrame([(0, 1, 1999), (1, 2, 2004), (2, 3, 2001), (3, 0, 2001)]),
        pd.DataFrame([(0, 1), (0, 2)]),
    ],
)
def test_a_doubt_is_settled_by_the_keywords_that_it_names(table):
    with pytest.raises(ValueError, match="^the table.*pass ") as caught:
        modmax.inspect(table)
    offers = re.findall(r"^  (\w+=.*)  \(", str(caught.value), re.MULTILINE)
    listed = re.findall(r'^  ("\w+"):', str(caught.value), re.MULTILINE)
    offers = offers or [f"source={listed[-2]}, target={listed[-1]}"]
    for offer in offers:
        assert modmax.inspect(table, **eval(f"dict({offer})"))["edges"] > 0


def test_a_clustering_is_matched_by_its_names():
    edges = [("a", "b"), ("b", "c"), ("a", "c"), ("d", "e"), ("e", "f"), ("d", "f"), ("c", "d")]
    found = igraph.VertexClustering(igraph.Graph.TupleList(edges), [0, 0, 0, 1, 1, 1])
    graph = nx.empty_graph("adbecf")
    graph.add_edges_from(edges)
    result = modmax.score(graph, found)
    assert round(result.modularity, 4) == 0.3571
    assert modmax.compare(result, found)["nmi"] == modmax.compare(found, result)["nmi"] == 1
    converted = igraph.VertexClustering(igraph.Graph.from_networkx(graph), [0, 1] * 3)
    assert modmax.score(edges, converted).modularity == result.modularity
    assert modmax.score(nx.to_numpy_array(graph, list("abcdef")), found).modularity == result.modularity
    with pytest.raises(ValueError, match="'a', which is not in the graph.*membership"):
        modmax.score(nx.relabel_nodes(graph, str.upper), found)


@pytest.mark.parametrize("sheet", ["Web", 2])
def test_a_sheet_is_chosen_by_name_or_number(sheet):
    path = Path(__file__).parents[2] / "graphio/testdata/inputs/graph-on-second-sheet.xlsx"
    assert modmax.inspect(path, sheet=sheet)["edges"] == 12
    with pytest.raises(ValueError, match='and sheet chooses another sheet: "Web"'):
        modmax.inspect(path)
