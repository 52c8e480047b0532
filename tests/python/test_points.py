"""From points to clusters, and on from an earlier result."""
import anndata
import consensuscluster as cc
import numpy as np
import pandas as pd
import pytest
from samples import blobs, codes, shuffled
from scipy import sparse
from scipy.spatial.distance import cdist

POINTS, KINDS = blobs()
MARKERS, CELLS = ["CD3", "CD4", "CD19", "Ki67", "DNA", "CD45"], [f"cell {i}" for i in shuffled(range(len(KINDS)))]
FRAME = pd.DataFrame(POINTS, CELLS, MARKERS)


@pytest.fixture
def adata():
    cells = anndata.AnnData(FRAME.copy())
    cells.obs["kind"] = pd.Categorical(np.array(["T cell", "B cell", "NK cell"])[KINDS])
    cc.pp.neighbors(cells)
    return cells


@pytest.mark.parametrize("points", [
    POINTS, POINTS.astype(float), np.asfortranarray(POINTS), np.repeat(POINTS, 2, axis=1)[:, ::2], POINTS.tolist(),
    FRAME, FRAME.astype("Float64"), FRAME.assign(donor="a"), FRAME.to_records(index=False),
], ids="float32 float64 columns strided lists frame nullable text records".split())
def test_forms_of_points(points):
    result = cc.scan(points=points)
    assert result.labels.tolist() == KINDS.tolist() and result.verdict == "clear" and result.neighbour_recall == 1
    assert result.edges == cc.find(points=POINTS).edges


def test_profiles_have_the_medians_and_the_samples():
    donors = pd.Series(np.where(np.arange(len(KINDS)) % 3, "a", "b"), CELLS)
    result = cc.scan(points=FRAME.assign(note="x"), features=["DNA", "CD*", "!CD45"], samples=donors[::-1],
                     clusters=3)
    assert list(result.vertices) == CELLS and result.features == ["CD3", "CD4", "CD19", "DNA"]
    assert np.allclose(result.profiles[result.features], FRAME[result.features].groupby(KINDS).median())
    assert result.profiles["count_b"].tolist() == np.bincount(KINDS[donors == "b"]).tolist()
    assert result.to_frame()["sample"].tolist() == donors.tolist()
    assert result.details["valley_depth"].between(0.5, 1).all()


def test_transforms_come_before_the_search():
    result = cc.scan(points=5 * np.sinh(POINTS.astype(float)), arcsinh=5)
    assert np.allclose(result.profiles[result.features], FRAME.groupby(KINDS).median(), atol=1e-4)
    stretched = cc.find(points=POINTS * [1, 1, 1, 1, 1, 1024], standardize=True)
    assert stretched.to_dict() == cc.find(points=POINTS, standardize=True).to_dict()


def test_points_are_matched_to_the_names_of_a_graph(adata):
    graph = pd.DataFrame(adata.obsp["connectivities"].toarray(), CELLS, CELLS)
    result = cc.scan(graph, points=FRAME.sort_index())
    assert np.allclose(result.profiles[MARKERS], FRAME.groupby(KINDS).median())


def test_a_repeated_index_comes_back_as_it_was():
    frame = FRAME.set_axis(np.arange(len(KINDS)) % 100)
    assert cc.scan(points=frame).to_frame()["cluster"].equals(pd.Series(KINDS, frame.index, np.int32))


@pytest.mark.parametrize("points, options, error, cause", [
    (FRAME.mask(FRAME == FRAME.iloc[4, 1]), {}, ValueError, "row 5, column 'CD4' is missing"),
    (np.ma.masked_equal(POINTS, POINTS[4, 1]), {}, ValueError, "row 5.* is missing"),
    (POINTS[:, 0], {}, ValueError, "a column for each feature"),
    (POINTS[:0], {}, ValueError, "not 0"),
    (FRAME.astype(str), {}, ValueError, "no column of numbers"),
    (sparse.csr_matrix(POINTS), {}, TypeError, "principal components"),
    (np.zeros((3, 20_000)), {}, ValueError, "principal components"),
    (FRAME, dict(features="CD8"), ValueError, "features='CD8' matches no column"),
    (POINTS, dict(neighbours=1), ValueError, "neighbours must be from 2"),
    (POINTS, dict(metric="manhattan"), ValueError, "euclidean, cosine, correlation"),
    (POINTS, dict(graph=np.eye(5)), ValueError, "300 .* 5 vertices"),
    (None, dict(graph=np.eye(5), arcsinh=5), ValueError, "arcsinh applies to points"),
    (POINTS, dict(restrict_to=(KINDS, [7])), ValueError, "no vertex is in a cluster '7' of restrict_to"),
    (POINTS, dict(restrict_to=KINDS), TypeError, "a pair"),
])
def test_bad_points(points, options, error, cause):
    with pytest.raises(error, match=cause):
        cc.scan(points=points, **options)


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
def test_neighbors_are_the_nearest(adata, metric):
    adata.obsm["wide"] = np.hstack([POINTS, POINTS[::-1]])
    cc.pp.neighbors(adata, 8, n_pcs=6, use_rep="wide", metric=metric, key_added="own")
    distances, graph = adata.obsp["own_distances"], adata.obsp["own_connectivities"]
    assert np.allclose(distances.data.reshape(-1, 7), np.sort(cdist(POINTS, POINTS, metric))[:, 1:8], atol=1e-5)
    assert np.allclose(cdist(POINTS, POINTS, metric)[distances.nonzero()], distances.data, atol=1e-5)
    assert (graph != graph.T).nnz == 0 == ((graph > 0) != (distances + distances.T > 0)).nnz


def test_scanpy_works_on_our_graph_as_on_its_own(adata):
    scanpy = pytest.importorskip("scanpy")
    cc.tl.scan(adata)
    scanpy.tl.leiden(adata, resolution=0.1, flavor="igraph", n_iterations=2)
    adata.obs["side"] = pd.Categorical(np.where(POINTS[:, 5] > 0, "left", "right"))
    scanpy.tl.paga(adata, "side")
    scanpy.tl.diffmap(adata, n_comps=4)
    assert pd.crosstab(adata.obs["leiden"], adata.obs["consensus"]).astype(bool).sum().tolist() == [1, 1, 1]
    assert adata.uns["paga"]["connectivities"][0, 1] > 0


def test_a_scan_of_cells_uses_the_points_behind_their_graph(adata, tmp_path):
    cc.tl.scan(adata)
    assert adata.obs["consensus"].astype(int).tolist() == KINDS.tolist()
    assert adata.uns["consensus"]["params"]["use_rep"] == "X" and "valley_depth" in adata.uns["consensus"]["details"]
    adata.write_h5ad(tmp_path / "cells.h5ad")
    again = cc.tl.scan(anndata.read_h5ad(tmp_path / "cells.h5ad"), copy=True)
    assert "valley_depth" in again.uns["consensus"]["details"]
    for choice in (dict(use_rep=False), dict(adjacency=adata.obsp["connectivities"])):
        assert "valley_depth" not in cc.tl.scan(adata, copy=True, **choice).uns["consensus"]["details"]


def test_faulty_points_behind_a_graph_do_not_stop_a_scan(adata):
    adata.X = np.where(POINTS == POINTS[3, 2], np.nan, POINTS)
    with pytest.warns(cc.ConsensusWarning, match="graph alone.*row 4"):
        cc.tl.scan(adata)


def test_many_genes_need_their_components():
    with pytest.raises(ValueError, match="scanpy.pp.pca"):
        cc.pp.neighbors(anndata.AnnData(np.zeros((20, 60), np.float32)))


def test_fragments_warn_and_can_be_absorbed(adata):
    with pytest.warns(cc.ConsensusWarning, match="absorb_fragments=True"):
        cc.tl.consensus(adata, resolution=3)
    assert adata.obs["consensus"].value_counts().min() == 1
    cc.tl.consensus(adata, resolution=3, absorb_fragments=True)
    assert adata.obs["consensus"].value_counts().min() > 1


@pytest.mark.parametrize("call", [cc.tl.consensus, cc.tl.scan])
@pytest.mark.parametrize("use_rep", [None, False])
def test_restrict_to_divides_a_cluster_and_keeps_the_rest(adata, call, use_rep, tmp_path):
    adata.obs["consensus"] = pd.Categorical(np.where(KINDS == 1, "1", "0"))
    options = dict(resolution=0.1) if call is cc.tl.consensus else dict(clusters=2)
    call(adata, restrict_to=("consensus", ["0"]), use_rep=use_rep, **options)
    assert adata.obs["consensus_R"].tolist() == np.array(["0,0", "1", "0,1"])[KINDS].tolist()
    assert list(adata.obs["consensus_R"].cat.categories) == ["0,0", "0,1", "1"]
    assert adata.obs["consensus_R_confidence"].isna().tolist() == (KINDS == 1).tolist()
    adata.write_h5ad(tmp_path / "cells.h5ad")


def test_a_result_can_be_divided_again():
    first = cc.scan(points=FRAME, restrict_to=(KINDS == 0, [0]))
    assert first.names.tolist() == np.array(["1", "0,0", "0,1"])[KINDS].tolist()
    again = cc.find(points=FRAME, restrict_to=(first, "0,1"), resolution=0.01)
    assert again.names.tolist() == np.array(["1", "0,0", "0,1,0"])[KINDS].tolist()


def test_match_keeps_the_numbers_when_cells_come_and_go():
    earlier = cc.scan(points=FRAME[20:])
    kept = (KINDS != 0) | (np.arange(len(KINDS)) < 90)
    assert cc.scan(points=FRAME[kept]).labels.tolist() != KINDS[kept].tolist()
    result = cc.scan(points=FRAME[kept], match=earlier)
    assert result.labels.tolist() == KINDS[kept].tolist() and result.names is None
    assert result.details["size"].to_dict() == dict(enumerate(np.bincount(KINDS[kept])))
    assert [len(cluster) for cluster in result.to_sets()] == np.bincount(KINDS[kept]).tolist()


def test_match_takes_text_along(adata):
    cc.tl.scan(adata, match="kind")
    assert adata.obs["consensus_label"].tolist() == adata.obs["kind"].tolist()
    with pytest.warns(cc.ConsensusWarning, match="one population"):
        cc.tl.scan(adata, restrict_to=("consensus", ["0"]), match="kind")
    assert adata.obs["consensus_R"].tolist() == adata.obs["kind"].tolist()


def test_a_plain_scan_keeps_its_fragments():
    assert "fragments" in codes(cc.scan(points=POINTS, resolutions=[3], plain=True, progress=False))
    assert "fragments" not in codes(cc.scan(points=POINTS, resolutions=[3]))
