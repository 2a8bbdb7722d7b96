"""Takes a graph in whatever form the caller holds it. No library is imported that the caller has not."""

import copy
import json
import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from modmax import _columns
from modmax._call import PIPE, is_path, path_of, run
from modmax._cells import Cells, connectivities
from modmax._errors import warn
from modmax._exchange import Exchange, Inputs, KeptFrames
from modmax._shapes import Edges, Shape, as_weights, from_matrix, has_sign_rule, is_absent, names_of
from modmax._tables import Table, is_number

_READING = "format", "unweighted", "duplicates", "source", "target", "weight", "header", "skip", "sheet", "names", "directed", "bipartite"
_SIDE_ATTRIBUTES = "bipartite", "type", "side", "mode"
_IGRAPH_WEIGHT = 'as in igraph, the attribute "weight" counts only if you pass weight="weight"; '
_IGRAPH_WEIGHT += "weight=None says that it shall not"


@dataclass
class Graph:
    """A path or a graph in memory, with the options for reading it."""

    operand: str
    options: dict[str, Any]
    shape: Shape | None = None
    kept: KeptFrames | None = None
    # These are known from the start only in a graph object and a plain square matrix.
    known: Sequence[Hashable] | None = None

    def frames(self, with_names: bool = False) -> Inputs:
        if self.kept:
            return [self.kept]
        if self.shape is None:
            return []
        return self.shape.frames(names_of(self.vertices) if with_names else None)

    @property
    def vertices(self) -> Sequence[Hashable]:
        """May have the program read the graph, if no call has done so yet."""
        return self.vertices_in(self.read()) if self.known is None else self.known

    def read(self) -> Exchange:
        options = self.options | {"json": True, "quiet": True}
        return run("inspect", [self.operand], options, self.frames(), lambda exchange: exchange)

    def vertices_in(self, exchange: Exchange) -> Sequence[Hashable]:
        """Returns the vertices that a call has found."""
        if self.shape is None:
            self.known = exchange.names or []
        elif self.known is None:
            self.known = self.shape.identify(exchange.identities or {})
        return self.known


class KeptGraph:
    """A graph as it was when keep got it. Every function takes it in place of a graph."""

    def __init__(self, graph: Graph, quiet: bool) -> None:
        # The arrays may be the caller's, and a process that starts later must get the same graph as the first.
        frames = [copy.deepcopy(frame) for frame in graph.frames(with_names=True) if isinstance(frame, tuple)]
        kept = KeptFrames(frames)
        # From here on, only the vertices are needed of the caller's object.
        no_edges = np.zeros(0, np.int32)
        self._graph = replace(graph, shape=Edges(graph.vertices, no_edges, no_edges), kept=kept)
        kept.told = self._graph.read().notices
        for notice in [] if quiet else kept.told:
            warn(notice)

    def __repr__(self) -> str:
        return f"<KeptGraph: {len(self._graph.vertices)} vertices>"

    def _take(self, reading: dict[str, Any], shared: dict[str, Any]) -> Graph:
        options = self._graph.options | {name: value for name, value in shared.items() if value is not None}
        if options.get("negative") != self._graph.options.get("negative"):
            reading = {"negative": options["negative"]}
        elif has_sign_rule(options) != has_sign_rule(self._graph.options):
            raise TypeError('objective="sum" reads signs, and so cannot change for a kept graph; pass it to keep')
        for name, value in reading.items():
            if value is not None or name == "weight":
                raise TypeError(f"{name} does not apply to a kept graph, which has been read; pass it to keep")
        return replace(self._graph, options=options)


def is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def take_graph(graph: Any, options: dict[str, Any]) -> Graph:
    """Removes the options for reading from options."""
    reading = {name: options.pop(name) for name in _READING if name in options}
    shared: dict[str, Any] = {name: options.pop(name) for name in ("negative", "objective") if name in options}
    if callable(reading.get("weight")):
        raise TypeError("weight cannot be a function; store its values in an attribute or a column, and name that")
    if isinstance(graph, KeptGraph):
        return graph._take(reading, shared)
    if is_path(graph):
        _settle_no_weight(reading)
        return Graph(path_of(graph, must_exist=True), reading | shared)
    notices: list[str] = []
    given = {name: value for name, value in (reading | shared).items() if value is not None or name == "weight"}
    shape = _convert(graph, given, notices)
    for notice in [] if options.get("quiet") else notices:
        warn(notice)
    return Graph(PIPE, given, shape, known=shape.vertices)


def _settle_no_weight(options: dict[str, Any]) -> None:
    """As in NetworkX, weight=None asks for a graph without weights."""
    if options.get("weight", "") is None:
        del options["weight"]
        options["unweighted"] = True


def _convert(graph: Any, options: dict[str, Any], notices: list[str]) -> Shape:
    """Leaves in options what the reader is to be told."""
    if is_a(graph, "networkx", "Graph") or is_a(graph, "igraph", "Graph"):
        return _from_graph_object(graph, options, notices)
    _settle_no_weight(options)
    if is_a(graph, "anndata", "AnnData"):
        graph = Cells(connectivities(graph), graph.obs_names)
    if isinstance(graph, Cells):
        if refused := [name for name in ("bipartite", "format", "source", "target") if options.get(name)]:
            raise TypeError(f"{refused[0]} does not apply to the neighbours of cells")
        return graph.shape(options, notices)
    if table := _as_table(graph, options):
        # With a rule for negative weights, their signs still count.
        if options.get("unweighted") and not has_sign_rule(options):
            options.pop("weight", None)
        for role in options.keys() & {"source", "target", "weight"}:
            options[role] = table.heading_of(options[role])
        return table
    if isinstance(graph, np.ndarray) or hasattr(graph, "tocsr"):
        matrix = from_matrix(graph)
        is_plain = not options.get("bipartite") and not options.keys() & {"format", "source", "target"}
        if is_plain and matrix.shape[0] == matrix.shape[1]:
            matrix.vertices = range(matrix.shape[0])
        return matrix
    raise TypeError(
        f"a graph cannot have the type {type(graph).__name__}: pass one of NetworkX or igraph, a matrix of SciPy or "
        "NumPy, a table of pandas, polars or Arrow, a list of edges, an AnnData or a path"
    )


def _as_table(graph: Any, options: dict[str, Any]) -> Table | None:
    if is_a(graph, "pandas", "DataFrame"):
        return _columns.from_pandas(graph, options.get("format") in ("matrix", "biadjacency"))
    if is_a(graph, "polars", "DataFrame"):
        return _columns.from_polars(graph)
    if is_a(graph, "pyarrow", "Table") or is_a(graph, "pyarrow", "RecordBatch"):
        return _columns.from_arrow(graph)
    if isinstance(graph, np.ndarray):
        return _columns.from_array(graph)
    if not isinstance(graph, list | tuple):
        return None
    table = _columns.from_tuples(graph)
    # Unlike a file, such a list says what it is: pairs are edges, and a third number is a weight.
    is_edges = options.setdefault("format", "edgelist") == "edgelist"
    if is_edges and len(table.columns) <= 3 and not options.keys() & {"source", "target"}:
        options |= {"source": 1, "target": 2}
        if len(table.columns) == 3 and is_number(table.columns[2][0]):
            options.setdefault("weight", 3)
    return table


def _from_graph_object(graph: Any, options: dict[str, Any], notices: list[str]) -> Edges:
    bipartite = bool(options.get("bipartite"))
    if is_a(graph, "networkx", "Graph"):
        edges = _from_networkx(graph, options.pop("weight", "weight"), bipartite)
    else:
        if "weight" not in options and graph.is_weighted() and not options.get("unweighted"):
            notices.append(_IGRAPH_WEIGHT)
        edges = _from_igraph(graph, options.pop("weight", None), bipartite)
    if edges.directed and not bipartite:
        options.setdefault("directed", True)
    return edges


def _side_attributes(values_of: Callable[[str], Sequence[Any]]) -> dict[str, list[str]]:
    """Returns those of them that some vertex has, as text."""
    texts = {key: [_side_text(value) for value in values_of(key)] for key in _SIDE_ATTRIBUTES}
    return {key: values for key, values in texts.items() if any(values)}


def _side_text(value: Any) -> str:
    """1, 1.0 and True are one side."""
    if is_absent(value):
        return ""
    return str(float(value) if is_number(value) else value)


def find_misspelling(graph: Any, weight: Hashable | None) -> str | None:
    """Complains of an attribute that no edge of a NetworkX graph has. The default is no fault on a plain graph."""
    if weight in (None, "weight") or any(weight in data for *_, data in graph.edges(data=True)) or not graph.edges:
        return None
    present = sorted({repr(name) for *_, data in graph.edges(data=True) for name in data})
    return f"no edge has the attribute {weight!r}; the edges have {', '.join(present) or 'none'}"


def _from_networkx(graph: Any, weight: Hashable | None, bipartite: bool) -> Edges:
    if complaint := find_misspelling(graph, weight):
        raise ValueError(complaint)
    vertices = list(graph)
    position = {v: i for i, v in enumerate(vertices)}
    listed = list(graph.edges() if weight is None else graph.edges(data=weight, default=1))
    sources, targets = (np.array([position[edge[end]] for edge in listed], np.int32) for end in (0, 1))
    weights = None if weight is None else as_weights([edge[2] for edge in listed], f"the values of the edge attribute {weight!r}")
    attributes = _side_attributes(lambda key: [side for _, side in graph.nodes(data=key)]) if bipartite else None
    return Edges(vertices, sources, targets, weights, graph.is_directed(), attributes)


def _from_igraph(graph: Any, weight: Any, bipartite: bool) -> Edges:
    """The vertices are their names if each has its own, and else their indices."""
    attributes = graph.vs.attributes()
    names = graph.vs["name"] if "name" in attributes else []
    vertices = names if len(set(names) - {None}) == graph.vcount() else range(graph.vcount())
    if isinstance(weight, str) and weight not in graph.es.attributes():
        raise ValueError(f"the graph has no edge attribute {json.dumps(weight)}")
    weights = None if weight is None else as_weights(graph.es[weight] if isinstance(weight, str) else weight, "the weights")
    if weights is not None and len(weights) != graph.ecount():
        raise ValueError(f"there are {len(weights)} weights for {graph.ecount()} edges")
    sources, targets = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2).T
    sides = _side_attributes(lambda key: graph.vs[key] if key in attributes else []) if bipartite else None
    return Edges(vertices, sources, targets, weights, graph.is_directed(), sides)
