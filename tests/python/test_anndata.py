"""`tl` follows scanpy's conventions."""
import anndata
import consensuscluster as cc
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, cells, noisy_runs, planted

both_calls = pytest.mark.parametrize("call", [cc.tl.consensus, cc.tl.scan])
fragments_are_expected = pytest.mark.filterwarnings("ignore:.*absorb_fragments=True")


@pytest.fixture
def adata():
    return cells(inside=0.9)


def labels(adata, key="consensus"):
    return adata.obs[key].astype(int).tolist()


@both_calls
def test_it_adds_a_categorical_column_of_strings(adata, call):
    assert call(adata, key_added="types", random_state=3, truth="kind") is None
    assert list(adata.obs["types"].cat.categories) == list("012345")
    assert adata.obs.groupby("kind")["types"].nunique().eq(1).all()
    assert adata.obs["types_confidence"].between(0.5, 1).all()
    assert adata.uns["types"]["params"] == {"random_state": 3, "obsp": "connectivities", "truth": "kind"}
    assert adata.uns["types"]["truth"]["ari"]["consensus"] == 1


def test_categories_are_in_the_order_of_their_numbers(adata):
    cc.tl.consensus(adata, partitions=np.arange(SIZE) % 12)
    assert list(adata.obs["consensus"].cat.categories) == [str(i) for i in range(12)]


@both_calls
def test_copy_leaves_the_object_alone(adata, call):
    changed = call(adata, copy=True)
    assert "consensus" in changed.obs and "consensus" in changed.uns
    assert "consensus" not in adata.obs and "consensus" not in adata.uns


@fragments_are_expected
def test_random_state_is_the_seed():
    found = [labels(cc.tl.consensus(cells(), random_state=seed, runs=2, copy=True)) for seed in (0, 0, 5)]
    assert found[0] == found[1] != found[2] == cc.find(planted(), seed=5, runs=2).labels.tolist()


@both_calls
def test_another_graph(adata, call):
    other = adata.obsp["rna_links"] = planted(groups=4, inside=0.95, degree=10)
    adata.uns["rna"] = {"connectivities_key": "rna_links"}
    for choice in (dict(neighbors_key="rna"), dict(obsp="rna_links"), dict(adjacency=other)):
        assert labels(call(adata, copy=True, **choice)) == [0, 1, 2, 3] * (SIZE // 4)


@fragments_are_expected
def test_columns_of_obs_vote_but_not_the_truth_or_an_earlier_result():
    adata, expected = cells(), cc.find(planted(), noisy_runs()).labels.tolist()
    runs = [f"run_{i}" for i in range(6)]
    for choice in (dict(columns="run_*"), dict(columns="*", truth="kind"), dict(partitions=runs)):
        cc.tl.consensus(adata, "run_all", **choice)
        assert adata.uns["run_all"]["params"]["columns"] == runs
        assert labels(adata, "run_all") == expected
    assert labels(cc.tl.consensus(adata, partitions=adata.obs[runs], copy=True)) == expected


def test_a_scan_stores_its_offers_until_the_key_is_used_again(adata):
    cc.tl.scan(adata)
    scales = adata.uns["consensus"]["scales"].set_index("rank")
    assert scales.loc[1, "resolution"] == adata.uns["consensus"]["resolution"]
    assert labels(adata, "consensus_rank_1") == labels(adata)
    assert adata.obs.filter(like="_rank_").shape[1] == scales.index.max()
    cc.tl.consensus(adata)
    assert list(adata.obs.filter(like="consensus")) == ["consensus", "consensus_confidence"]


@pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")
def test_the_object_can_still_be_written(adata, tmp_path):
    cc.tl.scan(adata, "scan", resolutions=np.array([0.5, 1, 2]), truth="kind", min_size=None, progress=lambda _: 0)
    cc.tl.consensus(adata, columns="run_*", detect=("leiden", "louvain"), runs=np.int64(2), max_rounds=1, halves=True,
                    group=0.9, truth=adata.obs["kind"], keep_partitions=True)
    adata.write_h5ad(tmp_path / "cells.h5ad")
    again = anndata.read_h5ad(tmp_path / "cells.h5ad")
    pd.testing.assert_frame_equal(again.obs, adata.obs)
    pd.testing.assert_frame_equal(again.uns["scan"]["scales"], adata.uns["scan"]["scales"])
    assert list(again.uns["consensus"]["params"]["detect"]) == ["leiden", "louvain"]
    assert again.obsm["consensus_partitions"].shape == (SIZE, 10)


@pytest.mark.filterwarnings("ignore")
def test_a_view_and_repeated_names(adata):
    view = adata[adata.obs["kind"] != "type 0"]
    cc.tl.consensus(view)
    assert view.obs["consensus"].nunique() == 5 and "consensus" in view.uns
    assert "consensus" not in adata.obs and "consensus" not in adata.uns
    assert labels(cc.tl.consensus(cells(["cell"] * SIZE), copy=True)) == cc.find(planted()).labels.tolist()


@pytest.mark.parametrize("options, cause", [
    (dict(neighbors_key="atac"), "uns\\['atac'\\]"),
    (dict(obsp="links"), "pp.neighbors first, or pick one of 'connectivities'"),
    (dict(obsp="connectivities", neighbors_key="neighbors"), "only one"),
    (dict(adjacency=planted(60)), "60 vertices, but there are 240 cells"),
    (dict(columns="leiden_*"), "No column of obs matches 'leiden_\\*'"),
    (dict(truth="cell_type"), "cell_type"),
    (dict(random_state=1, seed=1), "not both"),
    (dict(key_added="a/b"), "h5ad"),
    (dict(partitions=pd.Series(0, ["stranger"])), "not in the graph"),
])
def test_a_refused_call_changes_nothing(adata, options, cause):
    with pytest.raises(ValueError, match=cause):
        cc.tl.consensus(adata, **options)
    assert list(adata.obs) == list(cells().obs) and list(adata.uns) == ["neighbors"]


def test_the_wrong_kind_of_object(adata):
    with pytest.raises(TypeError, match="AnnData"):
        cc.tl.consensus(planted())
    with pytest.raises(TypeError, match="tl.consensus"):
        cc.find(adata)
