"""The graph that scanpy builds from a matrix of neighbours: an edge, or an arc, for each entry that is not zero."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from modmax._edges import Edges
from modmax._tables import from_matrix

_ASYMMETRIC = "the matrix is not symmetric, so the two entries of a pair were added; directed=True keeps the direction"


def connectivities(adata: Any, key: str = "connectivities") -> Any:
    if key not in adata.obsp:
        raise ValueError(f"the AnnData has no obsp[{key!r}]; run scanpy.pp.neighbors first")
    return adata.obsp[key]


@dataclass
class Cells:
    """A matrix, and the index of pandas that names its rows."""

    matrix: Any
    names: Any

    def edges(self) -> Edges:
        return from_matrix(self.matrix, False, self.names.tolist() if self.names.is_unique else None)

    @cached_property
    def is_symmetric(self) -> bool:
        return not (self.matrix != self.matrix.T).sum()

    def without_direction(self, edges: Edges, notices: list[str]) -> Edges:
        """Takes the rows of the matrix once their weights are settled, and lets the two entries of a pair add up."""
        has_loops = self.matrix.diagonal().any()
        if self.is_symmetric and not has_loops:
            return edges
        sources = np.repeat(np.arange(len(edges.vertices)), np.diff(edges.sources))
        if not self.is_symmetric:
            notices.append(_ASYMMETRIC)
            return replace(edges, sources=sources, rows=False)
        # The program counts a pair of a symmetric matrix once, where scanpy counts it twice. A loop is halved to match.
        shares = np.where(sources == edges.targets, 0.5, 1)
        return replace(edges, weights=shares if edges.weights is None else shares * edges.weights)
