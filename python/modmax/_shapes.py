"""A graph as arrays, and the rules for signs and sides that hold whatever it came from."""

import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from modmax._errors import warn
from modmax._frames import Frame

Array = NDArray[Any]


@dataclass
class Edges:
    """Edges between positions in vertices, which add up where they repeat.

    With rows they are a matrix in compressed rows that rise, and sources has where each begins.
    """

    vertices: Sequence[Hashable]
    sources: Array
    targets: Array
    # None means that all are 1.
    weights: Array | None = None
    rows: bool = False
    directed: bool = False
    signed: bool = False
    # 1 or 2 for each vertex.
    sides: Array | None = None

    def ends(self, edge: int) -> str:
        source = np.searchsorted(self.sources, edge, "right") - 1 if self.rows else self.sources[edge]
        return f"{self.vertices[int(source)]!r} and {self.vertices[int(self.targets[edge])]!r}"

    def settle_weights(self, negative: str | None, unweighted: bool) -> list[str]:
        """Returns notices. It changes no array in place, since those may be the caller's."""
        self.signed, weights, notices = negative in ("signed", "asymmetric"), self.weights, []
        if weights is None or not len(weights):
            return []
        least, greatest = weights.min(), weights.max()
        if not np.isfinite(least) or not np.isfinite(greatest):
            edge = int(np.argmin(np.isfinite(weights)))
            raise ValueError(f"the edge between {self.ends(edge)} has the weight {weights[edge]}, but a weight must be finite")
        if least < 0 and negative == "drop":
            notices = [f"{np.count_nonzero(weights < 0)} negative weights were left out"]
            weights = np.maximum(weights, 0)
        elif least < 0 and not self.signed and not unweighted:
            raise ValueError(
                f"the edge between {self.ends(int(weights.argmin()))} has the negative weight {least}; "
                'pass negative="signed", "asymmetric" or "drop"'
            )
        if unweighted:
            weights = np.sign(weights if self.signed else np.abs(weights))
            least, greatest = weights.min(), weights.max()
        self.weights = None if least == greatest == 1 else weights
        return notices

    def settle_sides(self) -> None:
        if self.sides is None:
            self.sides = self._colour()
        inside = self.sides[self.sources] == self.sides[self.targets]
        if self.weights is not None:
            inside &= self.weights != 0
        if inside.any():
            raise ValueError(f"the graph is not bipartite: the edge between {self.ends(int(inside.argmax()))} lies inside a side")

    def _colour(self) -> Array:
        """Puts the first source of each component on the first side."""
        neighbours: list[list[int]] = [[] for _ in self.vertices]
        for u, v in zip(self.sources.tolist(), self.targets.tolist(), strict=True):
            neighbours[u].append(v)
            neighbours[v].append(u)
        sides = [0] * len(neighbours)
        for root in (*self.sources.tolist(), *range(len(sides))):
            queue = [] if sides[root] else [root]
            sides[root] = sides[root] or 1
            for u in queue:
                for v in neighbours[u]:
                    if not sides[v]:
                        sides[v] = 3 - sides[u]
                        queue.append(v)
        return np.array(sides, np.uint8)

    def names(self) -> list[str]:
        """Returns what files and certificates call the vertices. 1 and "1" must differ there too."""
        for spell in (str, repr):
            if len(set(names := [spell(v) for v in self.vertices])) == len(names):
                return names
        warn("two vertices have the same text, so files name each by its position")
        return [str(v) for v in range(len(self.vertices))]

    def frames(self, with_names: bool) -> list[Frame]:
        header = {
            "vertices": len(self.vertices),
            "rows": self.rows,
            "directed": self.directed,
            "signed": self.signed,
            "precision": 0 if self.weights is None else self.weights.itemsize,
            "sides": None if self.sides is None else self.sides.tolist(),
            "names": self.names() if with_names and not isinstance(self.vertices, range) else None,
        }
        return [
            (b"G", json.dumps(header).encode()),
            (b"A", self.sources.astype(np.int64 if self.rows else np.int32, copy=False)),
            (b"A", self.targets.astype(np.int32, copy=False)),
            (b"A", b"" if self.weights is None else self.weights),
        ]


def as_weights(values: Any, what: str) -> Array:
    array = np.asarray(values)
    if array.dtype in (np.float32, np.float64) and array.ndim == 1:
        return array
    try:
        if array.ndim != 1 or array.dtype.kind not in "biufO":
            raise TypeError(f"they have the type {array.dtype}")
        return array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} are not all real numbers: {error}") from None


def sides_of(values: Sequence[Any]) -> Array | None:
    """Takes a vertex attribute, if it has just two values."""
    kinds = set(values)
    if len(kinds) != 2 or None in kinds:
        return None
    first = min(kinds, key=str)
    return np.array([1 if value == first else 2 for value in values], np.uint8)


def two_sides(first: Sequence[Hashable], second: Sequence[Hashable], names: tuple[Hashable, Hashable]) -> tuple[list[Hashable], Array]:
    """Returns the vertices and their sides. If the sides share a name, each vertex is a pair of its side's name and its own."""
    sides = np.repeat(np.array([1, 2], np.uint8), [len(first), len(second)])
    if set(first).isdisjoint(second):
        return [*first, *second], sides
    return [*((names[0], v) for v in first), *((names[1], v) for v in second)], sides
