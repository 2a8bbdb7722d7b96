"""Graph objects and matrices as the pipe takes them. What their numbers mean is for the program's reader to say."""

import json
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from modmax._errors import warn
from modmax._frames import Frame

Array = NDArray[Any]


class Shape(Protocol):
    """A graph in memory."""

    @property
    def vertices(self) -> Sequence[Hashable] | None:
        """Is None if only the reader can tell them."""

    def frames(self, names: list[str] | None) -> list[Frame]:
        """names are what files and certificates shall call the vertices."""

    def identify(self, found: Mapping[str, Any]) -> Sequence[Hashable]:
        """Returns the caller's own objects for the vertices that the reader has found."""


@dataclass
class Edges:
    """The edges of a graph object, between positions in vertices."""

    vertices: Sequence[Hashable]
    sources: Array
    targets: Array
    weights: Array | None = None
    directed: bool = False
    # These are the vertex attributes that may give the sides.
    attributes: dict[str, list[str]] | None = None

    def frames(self, names: list[str] | None) -> list[Frame]:
        weights = _unless_ones(self.weights)
        # Names cost time, and so go unasked only where the reader may have to name an edge that it refuses.
        if names is None and (self.attributes is not None or weights is not None and not _are_plain(weights)):
            names = names_of(self.vertices)
        heading = {"vertices": len(self.vertices), "directed": self.directed, "attributes": self.attributes}
        sources = self.sources.astype(np.int32, copy=False)
        return _with_entries(b"G", heading | {"names": names}, sources, self.targets, weights)

    def identify(self, found: Mapping[str, Any]) -> Sequence[Hashable]:
        return self.vertices


@dataclass
class Matrix:
    """A matrix of SciPy or NumPy, in compressed rows that rise."""

    shape: tuple[int, int]
    starts: Array
    columns: Array
    entries: Array
    # This is the caller's, if it is dense. The reader may find that it lists edges.
    array: Array | None = None
    vertices: Sequence[Hashable] | None = None

    def frames(self, names: list[str] | None) -> list[Frame]:
        heading = {"rows": self.shape[0], "columns": self.shape[1], "dense": self.array is not None, "names": names}
        starts = self.starts.astype(np.int64, copy=False)
        return _with_entries(b"M", heading, starts, self.columns, _unless_ones(self.entries))

    def identify(self, found: Mapping[str, Any]) -> Sequence[Hashable]:
        if self.array is None or found["rows"] is None:
            return range(found["vertices"])
        return on_their_sides(self.array[found["rows"], found["columns"]].tolist(), found["sides"], ("left", "right"))


def from_matrix(matrix: Any) -> Matrix:
    """Changes no array in place, since those may be the caller's."""
    if len(matrix.shape) != 2:
        raise ValueError(f"a matrix has two dimensions, but this has the shape {matrix.shape}")
    what = "the entries of the matrix"
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
        entries = as_weights(matrix.data[: matrix.nnz], what)
        return Matrix(matrix.shape, matrix.indptr, matrix.indices[: matrix.nnz], entries)
    array = np.asarray(np.ma.filled(matrix, 0))
    numbers = as_weights(array.ravel(), what).reshape(array.shape)
    rows, columns = np.nonzero(numbers)
    starts = np.searchsorted(rows, np.arange(len(array) + 1))
    return Matrix(matrix.shape, starts, columns, numbers[rows, columns], array)


def _with_entries(kind: bytes, fields: dict[str, Any], first: Array, ends: Array, weights: Array | None) -> list[Frame]:
    precision = 0 if weights is None else weights.itemsize
    return [
        (kind, json.dumps(fields | {"precision": precision}).encode()),
        (b"A", first),
        (b"A", ends.astype(np.int32, copy=False)),
        (b"A", b"" if weights is None else weights),
    ]


def _unless_ones(weights: Array | None) -> Array | None:
    """Weights that are all 1 need not pass through the pipe."""
    if weights is None or not len(weights) or weights[0] == 1 and weights.min() == weights.max():
        return None
    return weights


def _are_plain(weights: Array) -> bool:
    return bool(weights.min() >= 0 and weights.max() < np.inf)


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


def is_absent(value: object) -> bool:
    """Finds None, NaN, and the missing values of pandas."""
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def names_of(vertices: Sequence[Hashable]) -> list[str] | None:
    """Returns what files and certificates call the vertices, or None for their positions. 1 and "1" must differ."""
    if isinstance(vertices, range):
        return None
    for spell in (str, repr):
        names = [spell(v) for v in vertices]
        if len(set(names)) == len(names):
            return names
    warn("two vertices have the same text, so files name each by its position")
    return [str(v) for v in range(len(vertices))]


def on_their_sides(vertices: list[Any], sides: list[int] | None, names: Sequence[Hashable]) -> list[Any]:
    """If two sides share a value, each vertex becomes a pair of its side's name and its own."""
    if sides is None or len(set(vertices)) == len(vertices):
        return vertices
    return [(names[side - 1], vertex) for side, vertex in zip(sides, vertices, strict=True)]


def has_sign_rule(options: dict[str, Any]) -> bool:
    """Whether the reader looks at the signs of weights, which must then reach it."""
    return bool(options.get("negative")) or options.get("objective") == "sum"
