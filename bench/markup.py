"""Writes a graph of a million edges as the peers do, or times igraph's reading of one."""

import json
import random
import sys
import time
from pathlib import Path

import igraph


def write(folder: Path) -> None:
    # It is imported here so that it adds nothing to the memory of reading.
    import networkx

    random.seed(1)
    graph = igraph.Graph.Erdos_Renyi(n=200_000, m=1_000_000)
    graph.es["weight"] = [random.randint(1, 1000) / 100 for _ in range(graph.ecount())]
    graph.write_graphml(str(folder / "igraph.graphml"))
    graph.write_gml(str(folder / "igraph.gml"))
    other = networkx.Graph()
    other.add_weighted_edges_from((*ends, weight) for ends, weight in zip(graph.get_edgelist(), graph.es["weight"], strict=True))
    networkx.write_graphml(other, folder / "NetworkX.graphml")
    networkx.write_gexf(other, folder / "NetworkX.gexf")
    networkx.write_gml(other, folder / "NetworkX.gml")
    (folder / "NetworkX.json").write_text(json.dumps(networkx.node_link_data(other)))


def read(path: Path) -> None:
    started = time.perf_counter()
    igraph.Graph.Read(str(path))
    print(json.dumps({"seconds": time.perf_counter() - started}))


if __name__ == "__main__":
    {"write": write, "read": read}[sys.argv[1]](Path(sys.argv[2]))
