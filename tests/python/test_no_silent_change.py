"""Inputs that could pass for something else are read as meant, or the result says what was done."""
import consensuscluster as cc
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, cells, codes, names, noisy_runs, planted, shuffled
from scipy import sparse

GRAPH, RUNS = planted(inside=0.9), noisy_runs(noise=0.1)
COLUMNS = {f"run_{i}": run for i, run in enumerate(RUNS.T)}
GROUPS = [i // 4 for i in range(12)]


def correlations(diagonal=1.0):
    matrix = np.where(np.equal.outer(GROUPS, GROUPS), 0.8, 0.1)
    np.fill_diagonal(matrix, diagonal)
    return matrix


def as_table(library, columns):
    if library == "records":
        return pd.DataFrame(columns).to_records(index=False)
    module = pytest.importorskip(library)
    return module.table(columns) if library == "pyarrow" else module.DataFrame(columns)


@pytest.mark.parametrize("library", ["records", "pyarrow", "polars"])
def test_tables_without_an_index(library):
    result = cc.find(GRAPH, as_table(library, COLUMNS))
    assert list(result.input_distances) == list(COLUMNS) and result.to_dict() == cc.find(GRAPH, RUNS).to_dict()
    with pytest.warns(cc.ConsensusWarning, match="'cell' gives each vertex a label of its own"):
        cc.find(GRAPH, as_table(library, {"cell": names(), **COLUMNS}))


@pytest.mark.parametrize("form", ["numbers", "text", "dictionary"])
def test_nulls_of_arrow_are_missing(form):
    arrow = pytest.importorskip("pyarrow")
    run = arrow.array([5, 5, 5, None, None] if form == "numbers" else ["a", "a", "a", None, None])
    run = run.dictionary_encode() if form == "dictionary" else run
    assert cc.find(None, [run, run], missing="alone").labels.tolist() == [0, 0, 0, 1, 2]
    with pytest.raises(ValueError, match="no label for vertex 3"):
        cc.find(None, run, missing="error")


def test_two_ways_to_write_an_accent_are_one_label():
    assert cc.find(None, ["caf\u00e9", "cafe\u0301", "tea", "tea"]).labels.tolist() == [0, 0, 1, 1]


def test_a_masked_entry_is_no_edge():
    dense = GRAPH.toarray()
    assert cc.find(np.ma.masked_equal(np.where(dense == 0, 9, dense), 9)).to_dict() == cc.find(GRAPH).to_dict()


def test_runs_of_an_earlier_call_do_not_stay():
    adata = cells(inside=0.9)
    cc.tl.consensus(adata, keep_partitions=True)
    assert adata.obsm["consensus_partitions"].shape == (SIZE, 16)
    cc.tl.consensus(adata)
    assert "consensus_partitions" not in adata.obsm


@pytest.mark.parametrize("make", [nx.DiGraph, nx.MultiGraph, igraph.Graph])
@pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")
def test_repeated_edges_are_told_and_can_be_added_up(make):
    within = [(u, v) for u in range(12) for v in range(12) if u != v and GROUPS[u] == GROUPS[v]]
    between = [(u, v) for u in range(12) for v in range(u) if GROUPS[u] != GROUPS[v]]
    graph = make(within + between)
    assert "18 repeats of an edge" in cc.find(graph).notes[0] and "repeats='sum'" in cc.find(graph).notes[0]
    summed = cc.find(graph, repeats="sum").to_dict()
    assert [summed[vertex] for vertex in range(12)] == GROUPS


@pytest.mark.parametrize("graph", [GRAPH, nx.from_scipy_sparse_array(GRAPH)], ids=["matrix", "networkx"])
def test_an_undirected_edge_is_no_repeat(graph):
    assert "repeated_edges" not in codes(cc.find(graph))


def test_weights_under_another_name_warn():
    edges = [(u, v) for u in range(12) for v in range(u)]
    graph = igraph.Graph(edges, edge_attrs={"Weight": [correlations()[edge] for edge in edges]})
    with pytest.warns(cc.ConsensusWarning, match="'Weight' but no 'weight'"):
        cc.find(graph)
    assert cc.find(graph, weight="Weight").labels.tolist() == GROUPS


class TestClusteringsOfGraphsInOtherOrders:
    PEOPLE = [f"person {i}" for i in range(12)]

    def clusterings(self):
        orders = [shuffled(range(12), seed) for seed in range(3)]
        graphs = [igraph.Graph.Full(12) for _ in orders]
        for graph, order in zip(graphs, orders):
            graph.vs["name"] = [self.PEOPLE[i] for i in order]
        return [igraph.VertexClustering(graph, [GROUPS[i] for i in order]) for graph, order in zip(graphs, orders)]

    def test_they_are_matched_by_name(self):
        runs = self.clusterings()
        expected = {frozenset(self.PEOPLE[i:i + 4]) for i in (0, 4, 8)}
        by_dict = dict(zip(self.PEOPLE, GROUPS))
        for graph, given in ((None, runs), (runs[0].graph, runs), (runs[0].graph, runs[1]), (None, [by_dict, runs[0]])):
            result = cc.find(graph, given, truth=runs[2])
            assert set(map(frozenset, result.to_sets())) == expected
            assert result.total_distance == 0 and result.truth["ari"]["consensus"] == 1

    def test_a_matrix_cannot_tell_which_order_is_its_own(self):
        with pytest.raises(ValueError, match="which order"):
            cc.find(correlations(), self.clusterings())


def test_a_frame_is_a_matrix_with_names():
    areas = [f"area {i}" for i in range(12)]
    frame = pd.DataFrame(correlations(), areas, areas)
    for form in (frame, frame[shuffled(areas)], frame.reset_index(drop=True)):
        assert cc.find(form).to_dict() == dict(zip(areas, GROUPS))
    with pytest.raises(ValueError, match="same vertices along both sides"):
        cc.find(frame.add_prefix("gene of "))


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, sparse.csr_matrix])
@pytest.mark.parametrize("diagonal", [np.inf, np.nan, -1])
def test_the_diagonal_is_passed_over(form, diagonal):
    assert cc.find(form(correlations(diagonal))).labels.tolist() == GROUPS


@pytest.mark.parametrize("factor", [2.0**140, 2.0**1000, 2.0**-1000])
def test_the_scale_of_the_weights_does_not_count(factor):
    for repeats in ("largest", "sum"):
        assert cc.find(planted() * factor, repeats=repeats).to_dict() == cc.find(planted()).to_dict()


def test_a_matrix_of_distances_warns():
    with pytest.warns(cc.ConsensusWarning, match="may be distances"):
        cc.find(1 - correlations())
