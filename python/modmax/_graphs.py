"""Takes a graph in whatever form the caller holds it. No library is imported that the caller has not."""

import copy
import json
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from modmax._call import PIPE, is_path, path_of, run
from modmax._cells import Cells, connectivities
from modmax._edges import Edges, as_weights, sides_of
from modmax._errors import warn
from modmax._exchange import Inputs, KeptFrames
from modmax._tables import from_frame, from_matrix, from_tuples

_READING = "format", "unweighted", "duplicates", "source", "target", "weight", "header", "skip", "sheet", "names", "directed", "bipartite"
_SIDE_ATTRIBUTES = "bipartite", "type", "side", "mode"


@dataclass
class Graph:
    """A path with the options for reading it, or edges."""

    operand: str
    options: dict[str, Any]
    edges: Edges | None = None
    kept: KeptFrames | None = None

    def frames(self, with_names: bool = False) -> Inputs:
        if self.kept:
            return [self.kept]
        return self.edges.frames(with_names) if self.edges else []

    @cached_property
    def vertices(self) -> Sequence[Hashable]:
        if self.edges:
            return self.edges.vertices
        names: list[str] = run("inspect", [self.operand], self.options | {"json": True, "quiet": True}, [], lambda p: p.names or [])
        return names


class KeptGraph:
    """A graph as it was when keep got it. Every function takes it in place of a graph."""

    def __init__(self, graph: Graph, edges: Edges) -> None:
        # The arrays may be the caller's, and a process that starts later must get the same graph as the first.
        own = copy.deepcopy(replace(edges, vertices=()))
        own.vertices = edges.vertices
        self._graph = replace(graph, edges=own, kept=KeptFrames(own.frames(with_names=True)))

    def __repr__(self) -> str:
        return f"<KeptGraph: {len(self._graph.vertices)} vertices>"

    def _take(self, reading: dict[str, Any], shared: dict[str, Any]) -> Graph:
        options = self._graph.options | {name: value for name, value in shared.items() if value is not None}
        if options.get("negative") != self._graph.options.get("negative"):
            reading = {"negative": options["negative"]}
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
        if "weight" in reading and reading["weight"] is None:
            reading["unweighted"] = True
        return Graph(path_of(graph, must_exist=True), reading | shared)
    notices: list[str] = []
    reading = {name: value for name, value in reading.items() if value is not None or name == "weight"}
    type_name = type(graph).__name__
    if is_a(graph, "anndata", "AnnData"):
        graph = Cells(connectivities(graph), graph.obs_names)
    edges = _convert(graph, reading, notices)
    bipartite = reading.pop("bipartite", False)
    if bipartite and reading.get("directed"):
        raise ValueError("directed=True and bipartite=True exclude each other")
    edges.directed = bool(reading.pop("directed", edges.directed and not bipartite))
    notices += edges.settle_weights(shared.get("negative"), reading.pop("unweighted", False) or reading.pop("weight", "") is None)
    if isinstance(graph, Cells) and not edges.directed:
        edges = graph.without_direction(edges, notices)
    if bipartite:
        edges.settle_sides()
    else:
        edges.sides = None
    if reading.keys() - {"weight"}:
        raise TypeError(f"{min(reading.keys() - {'weight'})} does not apply to a graph of the type {type_name}")
    for notice in [] if options.get("quiet") else notices:
        warn(notice)
    return Graph(PIPE, shared, edges)


def _convert(graph: Any, options: dict[str, Any], notices: list[str]) -> Edges:
    if is_a(graph, "networkx", "Graph"):
        return _with_direction(_from_networkx(graph, options.pop("weight", "weight"), bool(options.get("bipartite"))), options)
    if is_a(graph, "igraph", "Graph"):
        if "weight" not in options and graph.is_weighted() and not options.get("unweighted"):
            notices.append(
                'as in igraph, the attribute "weight" counts only if you pass weight="weight"; weight=None says that it shall not'
            )
        return _with_direction(_from_igraph(graph, options.pop("weight", None)), options)
    if is_a(graph, "pandas", "DataFrame"):
        return from_frame(graph, options, notices)
    if options.get("weight") is not None:
        raise TypeError(f"weight does not apply to a graph of the type {type(graph).__name__}")
    if isinstance(graph, Cells):
        if options.get("bipartite"):
            raise TypeError("bipartite does not apply to the neighbours of cells")
        return graph.edges()
    if isinstance(graph, np.ndarray) or hasattr(graph, "tocsr"):
        return from_matrix(graph, bool(options.get("bipartite")))
    if isinstance(graph, list | tuple):
        return from_tuples(graph, options, notices)
    raise TypeError(
        f"a graph cannot have the type {type(graph).__name__}: pass one of NetworkX or igraph, "
        "a matrix of SciPy or NumPy, a DataFrame or a list of edges, an AnnData or a path"
    )


def _with_direction(edges: Edges, options: dict[str, Any]) -> Edges:
    """Makes an arc each way of an undirected edge, if the caller asks for direction."""
    if options.get("directed") and not edges.directed:
        back = edges.sources != edges.targets
        edges.sources, edges.targets = np.append(edges.sources, edges.targets[back]), np.append(edges.targets, edges.sources[back])
        edges.weights = None if edges.weights is None else np.append(edges.weights, edges.weights[back])
    return edges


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
    found = (sides_of([side for _, side in graph.nodes(data=name)]) for name in _SIDE_ATTRIBUTES if bipartite)
    return Edges(vertices, sources, targets, weights, directed=graph.is_directed(), sides=next((s for s in found if s is not None), None))


def _from_igraph(graph: Any, weight: Any) -> Edges:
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
    found = (sides_of(graph.vs[name]) for name in _SIDE_ATTRIBUTES if name in attributes)
    return Edges(vertices, sources, targets, weights, directed=graph.is_directed(), sides=next((s for s in found if s is not None), None))
