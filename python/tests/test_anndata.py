"""cluster, beside scanpy."""

import leidenalg
import numpy as np
import pandas as pd
import pytest
import scanpy
from scipy import sparse

import modmax


@pytest.fixture
def cells():
    return scanpy.datasets.pbmc68k_reduced()


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_cells_are_clustered_at_least_as_well_as_by_scanpy(cells):
    assert modmax.cluster(cells) is None
    for flavor in ("igraph", "leidenalg"):
        scanpy.tl.leiden(cells, flavor=flavor, directed=False)
        assert modmax.score(cells, cells.obs["leiden"]).modularity <= cells.uns["modmax"]["modularity"]
    scored = modmax.score(cells.obsp["connectivities"], cells.obs["modmax"])
    assert scored.modularity == cells.uns["modmax"]["modularity"]
    assert list(cells.obs["modmax"].cat.categories[:3]) == ["0", "1", "2"]


def test_the_arguments_of_scanpy(cells, tmp_path):
    cells.obsp["other"] = cells.obsp.pop("connectivities")
    cells.uns["near"] = {"connectivities_key": "other"}
    with pytest.raises(ValueError, match="scanpy.pp.neighbors"):
        modmax.cluster(cells)
    copy = modmax.cluster(cells, 0.2, neighbors_key="near", copy=True, method="leiden", key_added="coarse")
    modmax.cluster(copy, obsp="other", restrict_to=("coarse", ["1"]), method="leiden", use_weights=False)
    assert "coarse" not in cells.obs and list(copy.obs["modmax_R"].cat.categories[:3]) == ["0", "1,0", "1,1"]
    assert (copy.obs["modmax_R"].str[0] == copy.obs["coarse"].astype(str)).all()
    copy.write_h5ad(tmp_path / "cells.h5ad")


def small_cells(symmetric, diagonal, ones=False):
    draw = np.random.default_rng(4)
    matrix = (draw.random((14, 14)) < 0.25) * (1.0 if ones else draw.uniform(0.1, 1, (14, 14)))
    matrix = np.maximum(matrix, matrix.T) if symmetric else matrix
    np.fill_diagonal(matrix, diagonal)
    cells = scanpy.AnnData(obs=pd.DataFrame(index=[f"cell {i}" for i in range(14)]))
    cells.obsp["connectivities"] = sparse.csr_matrix(matrix)
    return cells


@pytest.mark.filterwarnings("ignore:the matrix is not symmetric", "ignore::FutureWarning")
@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("diagonal", [0, 1])
@pytest.mark.parametrize("weights", ["used", "ignored", "ones"])
@pytest.mark.parametrize("keywords", [{}, {"flavor": "igraph", "n_iterations": 2}, {"directed": False}])
def test_the_graph_is_the_one_that_scanpy_builds(symmetric, diagonal, weights, keywords, monkeypatch, tmp_path):
    cells, built = small_cells(symmetric, diagonal, weights == "ones"), []
    use_weights, build = weights != "ignored", scanpy._utils.get_igraph_from_adjacency

    def build_and_note(*arguments, **named):
        built.append(build(*arguments, **named))
        return built[-1]

    monkeypatch.setattr(scanpy._utils, "get_igraph_from_adjacency", build_and_note)
    scanpy.tl.leiden(cells, obsp="connectivities", use_weights=use_weights, **keywords)
    modmax.cluster(cells, use_weights=use_weights, certificate=tmp_path / "proof.json", **keywords)
    value = built[0].modularity(cells.obs["modmax"].cat.codes, "weight" if use_weights else None)
    assert cells.uns["modmax"]["modularity"] == pytest.approx(value, abs=1e-12)
    reading = {"unweighted": not use_weights, "directed": built[0].is_directed() and not symmetric}
    verdict = modmax.verify(cells, tmp_path / "proof.json", cells.obs["modmax"], **reading)
    assert verdict.status == "pair-optimal"


def test_files_name_the_cells(tmp_path):
    cells = small_cells(True, 0)
    cells.obs["half"] = pd.Categorical(list("ab" * 7))
    modmax.cluster(cells, restrict_to=("half", ["b"]), output=tmp_path / "b.csv", certificate=tmp_path / "b.json")
    assert pd.read_csv(tmp_path / "b.csv").iloc[:, 0].tolist() == cells.obs_names[1::2].tolist()
    assert modmax.verify(cells[1::2], tmp_path / "b.json").status == "pair-optimal"


@pytest.mark.parametrize(
    "keywords",
    [
        lambda: {"flavor": "leidenalg", "n_iterations": -1, "key_added": None, "random_state": None},
        lambda: {"flavor": "igraph", "directed": False, "objective_function": "modularity", "rng": 7},
        lambda: {"partition_type": leidenalg.RBConfigurationVertexPartition, "random_state": np.random.RandomState(3)},
        lambda: {"method": "leiden", "n_iterations": -1, "rng": np.random.default_rng(3)},
        lambda: {"method": "leiden", "n_iterations": 1, "rng": np.random.SeedSequence(3)},
    ],
)
def test_a_call_pasted_from_scanpy_runs_and_repeats(keywords):
    first, second = (modmax.cluster(small_cells(True, 0), copy=True, **keywords()) for _ in range(2))
    assert first.uns["modmax"] == second.uns["modmax"] and first.obs["modmax"].equals(second.obs["modmax"])


@pytest.mark.parametrize(
    "keywords",
    [
        {"flavor": "cugraph"},
        {"flavor": "igraph", "directed": True},
        {"rng": 1, "random_state": 1},
        {"partition_type": leidenalg.SurpriseVertexPartition},
        {"objective_function": "CPM"},
        {"n_iterations": 0, "method": "leiden"},
    ],
)
def test_what_cannot_be_honoured_is_refused(keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        modmax.cluster(small_cells(True, 0), **keywords)


def test_a_run_that_is_cut_short_says_so(cells):
    with pytest.warns(modmax.Notice, match="cut the work short"):
        modmax.cluster(cells, time_limit=1e-9)
    assert cells.uns["modmax"]["cut_short"]
