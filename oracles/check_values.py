"""Holds the value of every objective against igraph, NetworkX, leidenalg and bctpy."""

import itertools
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import bct
import igraph
import leidenalg
import networkx
import numpy as np

SEEDS = 12
PRECISION = 1e-12

Edge = tuple[int, int, float]


@dataclass
class Case:
    """In a bipartite graph the even vertices are the first side, and every edge leaves it."""

    shape: str
    edges: list[Edge]
    labels: list[int]
    gamma: float

    @property
    def has_direction(self) -> bool:
        return self.shape != "undirected"

    def layer(self, sign: int) -> list[Edge]:
        return [(u, v, sign * w) for u, v, w in self.edges if sign * w > 0]


def draw(shape: str, signed: bool, loops: bool, seed: int) -> Case:
    rng = random.Random(seed)
    n = 2 * rng.randint(3, 8)
    pairs = {
        "undirected": list(itertools.combinations(range(n), 2)),
        "directed": list(itertools.permutations(range(n), 2)),
        "bipartite": list(itertools.product(range(0, n, 2), range(1, n, 2))),
    }[shape]
    # The matching gives every vertex an edge.
    chosen = [(u, v) for u, v in pairs if rng.random() < 0.3 or (u % 2 == 0 and v == u + 1)]
    if loops and shape != "bipartite":
        chosen += [(v, v) for v in range(n) if rng.random() < 0.3]
    size = rng.choice([lambda: 1.0, lambda: float(rng.randint(1, 9)), lambda: 10 ** rng.uniform(-6, 6)])
    edges = [(u, v, size() * (-1 if signed and i % 3 == 1 else 1)) for i, (u, v) in enumerate(chosen)]
    return Case(shape, edges, [rng.randrange(3) for _ in range(n)], 1.0 if seed % 2 else rng.uniform(0.3, 4))


def as_igraph(case: Case, edges: list[Edge], directed: bool) -> igraph.Graph:
    return igraph.Graph(len(case.labels), [e[:2] for e in edges], directed, edge_attrs={"weight": [e[2] for e in edges]})


def igraph_modularity(case: Case, edges: list[Edge]) -> float:
    return float(as_igraph(case, edges, case.has_direction).modularity(case.labels, "weight", case.gamma))


def modularities(case: Case) -> Iterator[tuple[str, float]]:
    yield "igraph", igraph_modularity(case, case.edges)
    graph = networkx.DiGraph() if case.has_direction else networkx.Graph()
    graph.add_weighted_edges_from(case.edges)
    communities = [{v for v, label in enumerate(case.labels) if label == c} for c in set(case.labels)]
    yield "NetworkX", networkx.community.modularity(graph, communities, resolution=case.gamma)


def signed_modularities(case: Case, asymmetric: bool) -> Iterator[tuple[str, float]]:
    plus, minus = (sum(w for _, _, w in case.layer(sign)) for sign in (1, -1))
    gain, loss = (igraph_modularity(case, case.layer(sign)) for sign in (1, -1))
    yield "igraph's layers", (1 if asymmetric else plus / (plus + minus)) * gain - minus / (plus + minus) * loss
    # bctpy has neither direction nor a resolution.
    if case.has_direction or case.gamma != 1:
        return
    matrix = np.zeros((len(case.labels), len(case.labels)))
    for u, v, w in case.edges:
        matrix[u, v] += w
        matrix[v, u] += w
    yield "bctpy", bct.modularity_und_sign(matrix, np.array(case.labels), "sta" if asymmetric else "gja")[1]


def potts(case: Case) -> Iterator[tuple[str, float]]:
    """leidenalg counts an undirected pair twice."""
    graph, total = as_igraph(case, case.edges, case.shape == "directed"), sum(abs(w) for _, _, w in case.edges)
    if case.shape == "bipartite":
        sides = [v % 2 for v in range(len(case.labels))]
        layers = leidenalg.CPMVertexPartition.Bipartite(graph, case.gamma, types=sides, weights="weight")
        for layer in layers:
            layer.set_membership(case.labels)
        quality = layers[0].quality() - layers[1].quality() - layers[2].quality()
    else:
        quality = leidenalg.CPMVertexPartition(graph, case.labels, "weight", resolution_parameter=case.gamma).quality()
    yield "leidenalg", quality / total / (1 if case.shape == "directed" else 2)


def score(program: str, case: Case, flags: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        graph, partition = Path(folder, "graph.csv"), Path(folder, "partition.csv")
        graph.write_text("source,target,weight\n" + "".join(f"{u},{v},{w!r}\n" for u, v, w in case.edges))
        partition.write_text("vertex,community\n" + "".join(f"{v},{c}\n" for v, c in enumerate(case.labels)))
        shape = [f"--{case.shape}"] if case.has_direction else []
        command = [program, "score", str(graph), str(partition), "--quiet", "--resolution", repr(case.gamma), *shape, *flags]
        return float(subprocess.check_output(command))


def expectations(shape: str, seed: int) -> Iterator[tuple[Case, list[str], Iterator[tuple[str, float]]]]:
    plain, signed = draw(shape, False, True, seed), draw(shape, True, True, seed)
    yield plain, [], modularities(plain)
    yield signed, ["--negative", "signed"], signed_modularities(signed, False)
    yield signed, ["--negative", "asymmetric"], signed_modularities(signed, True)
    yield signed, ["--negative", "drop"], iter([("igraph", igraph_modularity(signed, signed.layer(1)))])
    # With a loop, leidenalg's CPM counts more pairs.
    plain, signed = draw(shape, False, False, seed), draw(shape, True, False, seed)
    yield plain, ["--objective", "cpm"], potts(plain)
    yield signed, ["--objective", "cpm", "--negative", "signed"], potts(signed)


def main(program: str) -> int:
    passed, failed, worst = 0, 0, 0.0
    for shape, seed in itertools.product(("undirected", "directed", "bipartite"), range(SEEDS)):
        for case, flags, oracles in expectations(shape, seed):
            ours = score(program, case, flags)
            for oracle, theirs in oracles:
                difference = abs(ours - theirs) / max(1, abs(theirs))
                worst = max(worst, difference)
                if difference <= PRECISION:
                    passed += 1
                else:
                    failed += 1
                    print(f"{shape}, seed {seed}, {flags}: {ours!r}, but {oracle} has {theirs!r}")
    print(f"the greatest difference is {worst:.1e}\noracles: {passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
