"""The graph that scanpy builds from a matrix of neighbours: an edge, or an arc, for each entry that is not zero."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from modmax._shapes import Edges, Matrix, from_matrix, has_sign_rule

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

    @cached_property
    def is_symmetric(self) -> bool:
        return not (self.matrix != self.matrix.T).sum()

    def shape(self, options: dict[str, Any], notices: list[str]) -> Edges | Matrix:
        """Is the matrix itself, where the reader's rules give scanpy's graph."""
        matrix = from_matrix(self.matrix)
        vertices = self.names.tolist() if self.names.is_unique else range(len(self.names))
        matrix.vertices = vertices
        if options.get("directed") or self.is_symmetric and not self.matrix.diagonal().any():
            return matrix
        stored = matrix.entries != 0
        sources = np.repeat(np.arange(len(vertices)), np.diff(matrix.starts))[stored]
        targets = matrix.columns[stored]
        weights = matrix.entries[stored]
        if not self.is_symmetric:
            notices.append(_ASYMMETRIC)
            return Edges(vertices, sources, targets, weights)
        # The program counts a pair of a symmetric matrix once, where scanpy counts it twice. A loop is halved to match,
        # so even a graph without weights needs some.
        if options.pop("unweighted", False):
            weights = np.sign(weights) if has_sign_rule(options) else np.ones_like(weights)
        weights = np.where(sources == targets, weights / 2, weights)
        upper = sources <= targets
        return Edges(vertices, sources[upper], targets[upper], weights[upper])
