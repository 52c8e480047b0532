"""Bad input raises ValueError or TypeError, and the message has the cause."""
from functools import partial

import consensuscluster as cc
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, cells, names, noisy_runs, planted, shuffled
from scipy import sparse

GRAPH, RUNS, PATH = planted(), noisy_runs(), nx.path_graph("abc")


def damaged(layout, array, position, value, dtype=None):
    matrix = GRAPH.asformat(layout, copy=True)
    setattr(matrix, array, getattr(matrix, array).astype(dtype or getattr(matrix, array).dtype))
    getattr(matrix, array)[position] = value
    return matrix


@pytest.mark.parametrize("graph, partitions, error, cause", [
    (None, None, ValueError, "nothing to cluster"),
    ("graph.mtx", RUNS, TypeError, "not str"),
    (pd.DataFrame(RUNS), None, TypeError, r"find\(None, partitions\)"),
    (RUNS, None, ValueError, r"square.*\(240, 6\)"),
    (GRAPH.astype(complex), RUNS, TypeError, "real numbers"),
    (nx.Graph(), None, ValueError, "vertices, not 0"),
    (sparse.coo_matrix((2**33, 2**33)), None, ValueError, "500,000,000"),
    (-GRAPH, None, ValueError, "negative='drop'"),
    (GRAPH * np.nan, None, ValueError, "weighs NaN"),
    (GRAPH * np.inf, None, ValueError, "finite"),
    (nx.Graph([(0, 1, {"weight": "heavy"})]), None, ValueError, "'weight' must hold numbers"),
    (igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}), None, ValueError, "more than once in the graph: 'a'"),
    (GRAPH, [], ValueError, "No partitions"),
    (GRAPH, "runs.csv", TypeError, "not str"),
    (GRAPH, 16, TypeError, "not int"),
    (GRAPH, GRAPH, TypeError, "not csr_matrix"),
    (GRAPH, RUNS.T, ValueError, "6 labels, but the graph has 240 vertices.*one row per vertex"),
    (GRAPH, RUNS[None], ValueError, "shape"),
    (GRAPH, [RUNS], ValueError, "one dimension"),
    (GRAPH, [RUNS[:, 0], None], TypeError, "Partition 1 .* not NoneType"),
    (None, [[0, 1], [0, 1, 1]], ValueError, "Partition 1 has 3 labels, but partition 0 has 2"),
    (None, np.empty((0, 3), int), ValueError, "vertices, not 0"),
    (None, np.zeros((2, 10_001), int), ValueError, "10,000 partitions"),
    (None, pd.DataFrame({"PC1": np.linspace(0, 1, 50)}), ValueError, "PC1 holds measurements"),
    (None, pd.DataFrame({"x": [0, 1]}, index=["a", "a"]), ValueError, "more than once in partition x: 'a'"),
    (GRAPH, [dict.fromkeys(range(1, SIZE + 1), 0)], ValueError, r"not in the graph \(240\); 1 left out \(0\)"),
    (GRAPH, pd.DataFrame(RUNS, index=shuffled(range(1, SIZE + 1))), ValueError, "to_numpy"),
    (GRAPH, pd.DataFrame(RUNS).rename(index=str)[::-1], ValueError, "as text and out of order"),
    (GRAPH, [pd.Series(0, names()), pd.Series(0, names()[::-1])], ValueError, "another index"),
    (nx.path_graph([1, 2, 3]), pd.DataFrame({"x": [0, 0, 1]}), ValueError, r"not in the graph \(0\); 1 left out \(3\)"),
    (PATH, pd.DataFrame({"x": [0, 0, 1]}), ValueError, "to_numpy"),
    (PATH, [{"a": 0, "b": 0}], ValueError, r"left out \('c'\).*missing='absent'"),
    (PATH, [[{"a", "b"}, {"b", "c"}]], ValueError, r"more than once \('b'\)"),
    (PATH, [[{"a", "b"}, "c"]], TypeError, "mixes clusters with labels"),
    (PATH, [{"a": [0], "b": [0], "c": [0, 1]}], TypeError, "hashable"),
])
def test_bad_input(graph, partitions, error, cause):
    with pytest.raises(error, match=cause):
        cc.find(graph, partitions)


@pytest.mark.parametrize("options", [dict(partitions=RUNS), {}, dict(repeats="sum")], ids=["given", "made", "sum"])
@pytest.mark.parametrize("matrix", [
    damaged("csr", "indices", 5, SIZE), damaged("csr", "indices", 5, -1), damaged("csc", "indices", -1, 10**9),
    damaged("csr", "indices", 5, 2**32 + 1, np.int64), damaged("csr", "indptr", 5, 10**9),
    damaged("csr", "indptr", -1, 10**9), damaged("csr", "indptr", 0, -5), damaged("coo", "row", 0, 10**9),
])
def test_a_damaged_matrix(matrix, options):
    with pytest.raises(ValueError, match="damaged|has 240 vertices, but an entry|exceeds"):
        cc.find(matrix, **options)


@pytest.mark.parametrize("option, value, error", [
    ("runs", 0, ValueError), ("runs", 2.5, TypeError), ("runs", 20_000, ValueError), ("seed", 2**70, ValueError),
    ("seed", "1", TypeError), ("threads", -1, ValueError), ("min_size", True, TypeError), ("refine", "no", TypeError),
    ("agreement", 1, ValueError), ("agreement", 0.12345, ValueError), ("agreement", np.nan, ValueError),
    ("method", "mean", ValueError), ("group", 2, ValueError), ("group", "all", ValueError), ("detect", 3, TypeError),
    ("resolution", 0, ValueError), ("resolution", "1", TypeError), ("missing", "drop", ValueError),
    ("repeats", "min", ValueError), ("negative", "keep", ValueError), ("progress", "yes", TypeError),
    ("max_rounds", 0, ValueError), ("weight", [1], TypeError), ("truth", [0, 1], ValueError), ("colour", 1, TypeError),
])
def test_a_bad_option_is_named(option, value, error):
    with pytest.raises(error, match=option):
        cc.find(GRAPH, **{option: value})


@pytest.mark.parametrize("call, cause", [
    (lambda: cc.find(GRAPH, detect="leyden"), "must be leiden, louvain"),
    (lambda: cc.find(GRAPH, RUNS, runs=4), "made here"),
    (lambda: cc.find(GRAPH, detect="louvain", resolution=2), "not both"),
    (lambda: cc.find(GRAPH, RUNS, method="boem", refine=True), "apply to the median"),
    (lambda: cc.find(-GRAPH, repeats="sum"), "not negative"),
    (lambda: cc.find(None, noisy_runs(10**6, count=2), method="boem"), "table of vertex pairs"),
    (lambda: cc.scan(None), "give a graph"),
    (lambda: cc.scan(GRAPH, runs=1), "2 to 10,000 runs"),
    (lambda: cc.scan(GRAPH, resolutions=[]), "resolutions, not 0"),
])
def test_options_that_cannot_work(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("graph", [PATH, igraph.Graph([(0, 1)])])
def test_a_misspelt_weight_is_not_a_graph_without_weights(graph):
    with pytest.raises(ValueError, match="no edge .* 'wieght'"):
        cc.find(graph, weight="wieght")


@pytest.mark.filterwarnings("ignore:.*are fragments")
def test_distances_as_weights_warn():
    graph, adata = nx.from_scipy_sparse_array(GRAPH, edge_attribute="Distance"), cells()
    adata.obsp["distances"] = GRAPH
    for call in (partial(cc.find, graph, weight="Distance"), partial(cc.tl.consensus, adata, obsp="distances")):
        with pytest.warns(cc.ConsensusWarning, match="suggests distances"):
            call()
        call(ignore_weights=True)


@pytest.mark.parametrize("ids", [None, names()])
def test_ids_that_are_a_column_warn(ids):
    with pytest.warns(cc.ConsensusWarning, match="'index' .* make it the index"):
        cc.find(GRAPH, pd.DataFrame(RUNS, index=ids).reset_index())
