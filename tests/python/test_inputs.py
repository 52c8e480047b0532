"""Every form of a graph or of partitions is read as the same thing, and the caller's ids come back."""
import consensuscluster as cc
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, as_sets, names, noisy_runs, pair_distance, planted, shuffled
from scipy import sparse

GRAPH, RUNS = planted(), noisy_runs()


def long_indices(matrix):
    matrix = matrix.copy()
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


def split_in_two(matrix):
    """Each entry twice, at half its value, which SciPy adds up."""
    entries = matrix.tocoo()
    return sparse.coo_matrix((np.tile(entries.data / 2, 2), (np.tile(entries.row, 2), np.tile(entries.col, 2))))


GRAPHS = {
    "csc": sparse.csc_matrix, "coo": sparse.coo_matrix, "lil": sparse.lil_matrix, "dok": sparse.dok_matrix,
    "bsr": lambda m: m.tobsr((2, 2)), "array": sparse.csr_array, "dense": lambda m: m.toarray(),
    "np.matrix": lambda m: m.todense(), "float32": lambda m: m.astype(np.float32), "upper": sparse.triu,
    "int64 indices": long_indices, "duplicates": split_in_two, "networkx": nx.from_scipy_sparse_array,
    "directed": lambda m: nx.from_scipy_sparse_array(sparse.tril(m), create_using=nx.DiGraph),
    "view": lambda m: nx.from_scipy_sparse_array(m).subgraph(range(SIZE)),
    "igraph": lambda m: igraph.Graph.Weighted_Adjacency(m.toarray().tolist(), mode="undirected"),
}

PARTITIONS = {
    "fortran": np.asfortranarray, "uint8": lambda r: r.astype(np.uint8), "big-endian": lambda r: r.astype(">i4"),
    "floats": lambda r: r.astype(float), "halves": lambda r: r / 2, "huge": lambda r: r << 32,
    "unsigned": lambda r: r.astype(np.uint64) + np.uint64(2**63), "negative": lambda r: -2 - r,
    "text": lambda r: r.astype(str), "objects": lambda r: r.astype(object), "np.matrix": np.asmatrix,
    "strided": lambda r: np.repeat(r, 2, axis=0)[::2], "arrays": lambda r: list(r.T), "lists": lambda r: r.T.tolist(),
    "generator": lambda r: (run for run in r.T), "named": lambda r: dict(zip("abcdef", r.T)),
    "dicts": lambda r: [dict(shuffled(enumerate(run), seed=i)) for i, run in enumerate(r.T)],
    "tuple labels": lambda r: [{v: (label, "x") for v, label in enumerate(run)} for run in r.T],
    "sets": lambda r: [as_sets(range(SIZE), run) for run in r.T],
    "cluster lists": lambda r: [map(list, as_sets(range(SIZE), run)) for run in r.T],
    "igraph": lambda r: [igraph.Clustering(run.tolist()) for run in r.T],
    "frame": pd.DataFrame, "shuffled frame": lambda r: pd.DataFrame(r).sample(frac=1, random_state=0),
    "categories": lambda r: pd.DataFrame(r).astype(str).astype("category"),
    "nullable": lambda r: pd.DataFrame(r).astype("Int64"),
    "strings": lambda r: pd.DataFrame(r).astype(str).astype("string"),
    "series": lambda r: [pd.Series(run)[::-1] for run in r.T],
    "one name twice": lambda r: pd.DataFrame(r, columns=["run"] * 6),
}


def test_the_total_distance_is_that_of_counting_pairs():
    result = cc.find(GRAPH, RUNS, bound=True)
    assert result.lower_bound <= result.total_distance == pair_distance(result.labels, RUNS)
    assert result.input_distances == {str(i): pair_distance(result.labels, RUNS[:, [i]]) for i in range(6)}
    assert result.sizes.tolist() == np.bincount(result.labels).tolist() == sorted(result.sizes, reverse=True)
    assert result.edges == GRAPH.nnz // 2


@pytest.mark.parametrize("form", GRAPHS)
def test_forms_of_a_graph(form):
    graph = GRAPHS[form](GRAPH)
    assert cc.find(graph, RUNS).to_dict() == cc.find(GRAPH, RUNS).to_dict()
    assert cc.find(graph, runs=3).to_dict() == cc.find(GRAPH, runs=3).to_dict()


@pytest.mark.parametrize("form", PARTITIONS)
@pytest.mark.parametrize("graph", [GRAPH, None], ids=["graph", "no graph"])
def test_forms_of_partitions(graph, form):
    assert cc.find(graph, PARTITIONS[form](RUNS)).to_dict() == cc.find(graph, RUNS).to_dict()


@pytest.mark.parametrize("single", [
    RUNS[:, 0], RUNS[:, 0].tolist(), pd.Series(RUNS[:, 0]), pd.Categorical(RUNS[:, 0]), dict(enumerate(RUNS[:, 0])),
    as_sets(range(SIZE), RUNS[:, 0]), igraph.Clustering(RUNS[:, 0].tolist()),
], ids=lambda single: type(single).__name__)
def test_one_partition_comes_back(single):
    assert pair_distance(cc.find(GRAPH, single).labels, RUNS[:, :1]) == 0


def test_weights_count_unless_ignored():
    graph = nx.from_scipy_sparse_array(GRAPH, edge_attribute="strength")
    weighted, plain = cc.find(GRAPH).to_dict(), cc.find(GRAPH != 0).to_dict()
    assert weighted != plain
    assert cc.find(graph, weight="strength").to_dict() == weighted
    assert cc.find(graph, weight=None).to_dict() == cc.find(GRAPH, weight=None).to_dict() == plain
    with pytest.warns(cc.ConsensusWarning, match="have 'strength' but no 'weight'.*weight='strength'"):
        assert cc.find(graph).to_dict() == plain


def test_a_matrix_that_is_all_but_symmetric():
    one_more = GRAPH.tolil()
    one_more[0, np.flatnonzero(GRAPH[0].toarray() == 0)[-1]] = 1
    assert cc.find(one_more, RUNS).edges == GRAPH.nnz // 2 + 1
    heavier_above = sparse.tril(GRAPH != 0) / 8 + sparse.triu(GRAPH)
    assert cc.find(heavier_above).to_dict() == cc.find(GRAPH).to_dict()


def test_ids_of_any_type_come_back_in_the_graphs_order():
    left, right = ["b", (1, 2), 7, frozenset("x")], [-3, "Zoë", 2.5, 10**30]
    graph = nx.union(nx.complete_graph(left), nx.complete_graph(right))
    for partitions in (None, [[set(right), set(left)]] * 2, [{v: v in left for v in right + left}] * 2):
        result = cc.find(graph, partitions)
        assert list(result.vertices) == list(result.to_frame().index) == left + right
        assert result.to_sets() in ([set(left), set(right)], [set(right), set(left)])


def test_a_frame_names_the_rows_of_a_matrix():
    result = cc.find(GRAPH, pd.DataFrame(RUNS, index=names()))
    assert result.to_dict() == dict(zip(names(), cc.find(GRAPH, RUNS).labels))


def test_a_frame_with_the_default_names_of_anndata():
    assert list(cc.find(GRAPH, pd.DataFrame(RUNS).rename(index=str)).labels) == list(cc.find(GRAPH, RUNS).labels)


def test_named_vertices_of_igraph_answer_to_their_numbers():
    graph = GRAPHS["igraph"](GRAPH)
    graph.vs["name"] = names()
    expected = dict(zip(names(), cc.find(GRAPH, RUNS).labels))
    for form in ("sets", "shuffled frame", "igraph"):
        assert cc.find(graph, PARTITIONS[form](RUNS)).to_dict() == expected


def test_a_vertex_that_the_graph_lacks_stays_without_edges():
    runs = pd.DataFrame({"a": [0, 0, 0, 1, 0], "b": [0, 0, 0, 0, 1]}, index=list("vwxyz"))
    with pytest.warns(cc.ConsensusWarning, match="lacks 2 vertices"):
        assert cc.find(nx.path_graph("xwv"), runs).to_dict() == dict(x=0, w=0, v=0, y=1, z=2)


@pytest.mark.parametrize("blank", [None, np.nan, pd.NA, -1, "", "NA", "nan", "null", "-1.0", b"-1"], ids=repr)
def test_a_missing_label(blank):
    runs = [[5, 5, 5, blank, blank]] * 2
    with pytest.warns(cc.ConsensusWarning, match="4 missing labels") as caught:
        assert cc.find(None, runs).labels.tolist() == [0, 0, 0, 1, 2]
    assert caught[0].filename == __file__
    assert cc.find(None, pd.DataFrame(runs).T, missing="alone").labels.tolist() == [0, 0, 0, 1, 2]
    assert cc.find(None, runs, missing="label").labels.tolist() == [0, 0, 0, 1, 1]
    assert cc.find(None, [*runs, [1] * 5], missing="absent").labels.tolist() == [0] * 5
    with pytest.raises(ValueError, match="partition 0 has no label for vertex 3"):
        cc.find(None, runs, missing="error")


def test_a_masked_label_is_missing():
    runs = np.ma.masked_equal([[1, 1], [1, 1], [1, 1], [9, 9], [9, 9]], 9)
    assert cc.find(None, runs, missing="alone").labels.tolist() == [0, 0, 0, 1, 2]


def test_the_inputs_are_left_as_they_were():
    graph, runs = split_in_two(GRAPH), RUNS.astype(np.int32, order="F")
    runs.flags.writeable = False
    cc.find(graph, runs, detect="louvain", runs=2)
    assert graph.nnz == 2 * GRAPH.nnz and (runs == RUNS).all()


def test_kept_runs_give_the_same_result_again():
    made = cc.find(GRAPH, runs=5, keep_partitions=True)
    assert list(made.partitions) == list(made.input_distances) == [f"leiden-0{i}" for i in range(5)]
    assert cc.find(GRAPH, made.partitions).to_dict() == made.to_dict()


@pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")
def test_the_smallest_graphs():
    assert cc.find(nx.empty_graph(["only"])).to_dict() == {"only": 0}
    result = cc.find(sparse.csr_matrix((3, 3)))
    assert result.labels.tolist() == [0, 1, 2] and "3 of 3 vertices have no edge" in result.notes[0]


def test_labels_in_another_order_than_the_graph_give_a_warning():
    with pytest.warns(cc.ConsensusWarning, match="no more than chance"):
        cc.find(GRAPH, np.repeat(np.random.default_rng(1).integers(3, size=(SIZE, 1)), 2, axis=1))
