"""The call and the command give the same result for the same input and options."""
import re
from pathlib import Path

import anndata
import consensuscluster as cc
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, as_sets, blobs, cells, names, noisy_runs, planted, shuffled
from scipy import io, sparse

pytestmark = pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")

# How a file was read, which has no like in memory.
OF_FILES = {"columns_taken", "files_taken", "paired_by_order", "read_as_clusters"}


def kinds(findings):
    return {(finding["code"], finding["severity"]) for finding in findings if finding["code"] not in OF_FILES}


def assert_same(result, table):
    ours = result.to_frame().rename(index=str)
    assert sorted(ours.index) == sorted(table.index)
    pd.testing.assert_frame_equal(ours.loc[table.index], table.fillna({"runner_up": -1}), check_dtype=False, atol=1e-3)
    for key in ("total_distance", "rounds", "converged", "clusters"):
        assert getattr(result, key) == table.attrs[key]
    assert (result.edges or 0, result.lower_bound) == (table.attrs["edges"], table.attrs.get("lower_bound"))
    assert result.modularity == table.attrs.get("modularity")
    assert kinds(result.findings) == kinds(table.attrs["findings"])


def network(ids):
    return nx.relabel_nodes(nx.from_scipy_sparse_array(planted()), dict(enumerate(ids)))


def table_of(runs, ids=None):
    return pd.DataFrame(runs, index=ids).add_prefix("run_")


def test_the_numbering_shows_in_these_samples():
    order = np.array(shuffled(range(SIZE)))
    straight = cc.find(planted(), noisy_runs()).to_sets()
    mixed = cc.find(planted()[order][:, order], noisy_runs()[order]).to_sets()
    assert straight != [set(order[list(cluster)]) for cluster in mixed]


@pytest.mark.parametrize("flags, options", [
    ("", {}),
    ("--refine --bound", dict(refine=True, bound=True)),
    ("--no-merges --max-rounds 1", dict(merges=False, max_rounds=1)),
    ("--agreement 0.35 --min-size 5", dict(agreement=0.35, min_size=5)),
    ("--method boem", dict(method="boem")),
    ("--method lf --seed 4", dict(method="lf", seed=4)),
    ("--method kirkley-newman", dict(method="kirkley-newman")),
    ("--method best-input", dict(method="best-input")),
    ("--detect louvain label-propagation --runs 3", dict(detect=["louvain", "label-propagation"], runs=3)),
])
def test_options_with_given_partitions(command, flags, options):
    io.mmwrite("g.mtx", planted())
    table_of(noisy_runs()).to_csv("runs.csv")
    table = command(f"run --graph g.mtx --partitions runs.csv {flags}")
    assert_same(cc.find(planted(), noisy_runs(), **options), table)


@pytest.mark.parametrize("flags, options", [
    ("", {}),
    ("--seed 7 --runs 5 --ignore-weights", dict(seed=7, runs=5, ignore_weights=True)),
    ("--detect leiden:resolution=0.7,2 --runs 3", dict(resolution=[0.7, 2], runs=3)),
    ("--detect leiden:sample=0.8", dict(detect="leiden:sample=0.8")),
])
def test_runs_made_from_the_graph(command, flags, options):
    io.mmwrite("g.mtx", planted())
    assert_same(cc.find(planted(), **options), command(f"run --graph g.mtx {flags}"))


def test_groups_halves_and_a_partial_truth(command):
    runs = table_of(np.hstack([noisy_runs(noise=0.1), noisy_runs(groups=5, count=4, noise=0.1)]))
    truth = pd.Series(np.arange(SIZE) % 6, name="kind")[:150]
    runs.to_csv("runs.csv")
    truth.to_csv("truth.csv")
    result = cc.find(None, runs, group="auto", halves=True, truth=truth)
    table = command("run --partitions runs.csv --group auto --halves --truth truth.csv")
    assert_same(result, table)
    assert [list(group.input_distances) for group in result.groups] == table.attrs["groups"]
    assert len(result.groups) == 2
    assert result.halves == [pytest.approx(step) for step in table.attrs["halves"]]
    assert result.truth == {key: pytest.approx(value) for key, value in table.attrs["truth"].items()}


@pytest.mark.parametrize("flags, options", [
    ("--negative drop", dict(negative="drop")),
    ("--negative drop --repeats sum", dict(negative="drop", repeats="sum")),
    ("--negative drop --repeats sum --ignore-weights", dict(negative="drop", repeats="sum", weight=None)),
    ("--ignore-weights", dict(ignore_weights=True)),
])
def test_zeros_loops_negative_weights_and_both_directions(command, flags, options):
    matrix = (planted() + sparse.eye(SIZE)).tocoo()
    matrix.data = np.random.default_rng(2).choice([0, -1, 0.1, 1, 2.7], matrix.nnz)
    io.mmwrite("g.mtx", matrix)
    table = command(f"run --graph g.mtx {flags}")
    for form in (matrix, matrix.tocsr(), matrix.tocsc(), matrix.toarray()):
        assert_same(cc.find(form, **options), table)

    # In a list of edges a zero is an edge, and an edge may repeat.
    edges = list(zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist()))
    edges += [(u, v, 1.5) for u, v, _ in edges[::5]]
    pd.DataFrame(edges, columns=["source", "target", "weight"]).to_csv("g.csv", index=False)
    table = command(f"run --graph g.csv {flags}")
    if "negative" not in options:
        # Weights that are ignored are not read from a graph object at all.
        table.attrs["findings"] = [each for each in table.attrs["findings"] if each["code"] != "negative_weights"]
    for kind in (nx.MultiDiGraph, nx.MultiGraph):
        graph = kind()
        graph.add_weighted_edges_from(edges)
        assert_same(cc.find(graph, **options), table)
    weights = {"weight": [edge[2] for edge in edges]}
    assert_same(cc.find(igraph.Graph([edge[:2] for edge in edges], edge_attrs=weights), **options), table)


@pytest.mark.parametrize("ids", [names(), shuffled(range(5, 5 + 3 * SIZE, 3))], ids=["names", "numbers"])
class TestVertexIds:
    def test_graph_alone(self, command, ids):
        nx.write_graphml(network(ids), "g.graphml")
        table = command("run --graph g.graphml")
        assert_same(cc.find(network(ids)), table)
        named = igraph.Graph.Weighted_Adjacency(planted().toarray().tolist(), mode="undirected")
        named.vs["name"] = ids
        assert_same(cc.find(named), table)

    def test_dicts_in_any_order(self, command, ids):
        runs = table_of(noisy_runs(), ids)
        runs.to_csv("runs.csv")
        nx.write_edgelist(network(ids), "g.edges", data=False)
        table = command("run --graph g.edges --partitions runs.csv")
        forms = [list(runs.loc[shuffled(ids, seed)].to_dict().values()) for seed in (5, 6)]
        for dicts in forms:
            assert_same(cc.find(network(ids), dicts), table)
        assert cc.find(None, forms[0]).to_dict() == cc.find(None, forms[1]).to_dict()

    def test_a_table_in_another_order(self, command, ids):
        runs = table_of(noisy_runs(), ids).loc[shuffled(ids, seed=5)]
        runs.to_csv("runs.csv")
        nx.write_edgelist(network(ids), "g.edges", data=False)
        table = command("run --graph g.edges --partitions runs.csv")
        assert_same(cc.find(network(ids), runs), table)
        assert_same(cc.find(None, runs), command("run --partitions runs.csv"))

    def test_sets(self, command, ids):
        runs = [as_sets(ids, run) for run in noisy_runs().T]
        for i, clusters in enumerate(runs):
            Path(f"run.{i}").write_text("".join(" ".join(map(str, sorted(cluster))) + "\n" for cluster in clusters))
        nx.write_graphml(network(ids), "g.graphml")
        assert_same(cc.find(network(ids), runs), command("run --graph g.graphml --partitions run.*"))
        assert_same(cc.find(None, runs), command("run --partitions run.*"))

    @pytest.mark.parametrize("seen", [SIZE, SIZE - 9])
    def test_samples_of_the_vertices(self, command, ids, seen):
        runs = [run[:seen].sample(frac=0.8, random_state=i)
                for i, (_, run) in enumerate(table_of(noisy_runs(count=8), ids).items())]
        for run in runs:
            run.to_csv(f"{run.name}.csv")
        nx.write_graphml(network(ids), "g.graphml")
        table = command("run --graph g.graphml --partitions run_*.csv --missing absent")
        assert_same(cc.find(network(ids), runs, missing="absent"), table)
        assert_same(cc.find(None, runs, missing="absent"), command("run --partitions run_*.csv --missing absent"))

    def test_anndata(self, command, ids):
        adata = cells([str(cell) for cell in ids])
        adata.write_h5ad("cells.h5ad")
        for flags, options in (("", {}), ("--columns run_*", dict(columns="run_*"))):
            table = command(f"run --graph cells.h5ad {flags}")
            obs = cc.tl.consensus(adata, copy=True, **options).obs.loc[table.index]
            assert obs["consensus"].tolist() == table["cluster"].astype(str).tolist()
            assert np.allclose(obs["consensus_confidence"], table["confidence"], atol=1e-3)


@pytest.mark.parametrize("missing", [None, "alone", "absent", "label"])
def test_missing_labels(command, missing):
    runs = table_of(noisy_runs())
    runs = runs.mask(np.random.default_rng(3).random(runs.shape) < 0.15, -1)
    runs["run_0"] = runs["run_0"].replace(-1, np.nan)
    runs["run_1"] = runs["run_1"].map("t{}".format).replace("t-1", "NA")
    runs["run_2"] = runs["run_2"].replace(0, -2)
    runs.to_csv("runs.csv")
    io.mmwrite("g.mtx", planted())
    flags = f"--missing {missing}" if missing else ""
    assert_same(cc.find(planted(), runs, missing=missing), command(f"run --graph g.mtx --partitions runs.csv {flags}"))


@pytest.mark.parametrize("flags, options", [
    ("", {}),
    ("--clusters 12 --runs 6 --seed 3 --min-size 3", dict(clusters=12, runs=6, seed=3, min_size=3)),
    ("--resolutions 0.5 1 4", dict(resolutions=[0.5, 1, 4])),
])
def test_scan(command, flags, options):
    graph = nx.relabel_nodes(nx.from_scipy_sparse_array(planted(inside=0.8)), dict(enumerate(shuffled(range(SIZE)))))
    nx.write_weighted_edgelist(graph, "g.edges")
    result, table = cc.scan(graph, **options), command(f"scan --graph g.edges {flags}")
    assert_same(result, table)
    assert result.resolution == pytest.approx(table.attrs["resolution"], rel=1e-3)
    keys = ("resolution", "clusters", "stability", "score", "rank")
    assert ([{key: scale[key] for key in keys} for scale in result.scales]
            == [pytest.approx({key: scale[key] for key in keys}, abs=1e-3) for scale in table.attrs["scales"]])


def test_the_words_differ_only_in_how_options_are_spelt(command):
    edges = nx.to_pandas_edgelist(nx.from_scipy_sparse_array(planted()))
    edges = pd.concat([edges, edges[:40], edges[:3].assign(weight=-1)])
    runs = table_of(noisy_runs()).mask(np.eye(SIZE, 6, dtype=bool))
    edges.to_csv("g.csv", index=False)
    runs.to_csv("runs.csv")
    table = command("run --graph g.csv --partitions runs.csv --detect leiden --negative drop")
    graph = nx.from_pandas_edgelist(edges, edge_attr=True, create_using=nx.MultiGraph)
    ours = {finding.code: finding.text for finding in cc.find(graph, runs, detect="leiden", negative="drop").findings}
    theirs = {finding["code"]: finding["text"].removeprefix("g.csv: ") for finding in table.attrs["findings"]}
    assert {"repeated_edges", "negative_weights", "missing_labels", "fragments"} <= ours.keys()
    for code, text in ours.items():
        as_flags = re.sub(r"(\w+)=(?:True|'(\w+)')", lambda m: f"--{m[1].replace('_', '-')} {m[2] or ''}".strip(), text)
        assert "--" not in text and as_flags == theirs[code]


@pytest.mark.parametrize("call, flags, options", [
    (cc.find, "run --neighbours 10 --metric cosine --absorb-fragments",
     dict(neighbours=10, metric="cosine", absorb_fragments=True)),
    (cc.scan, "scan --arcsinh 5 --standardize --seed 3", dict(arcsinh=5, standardize=True, seed=3)),
])
def test_points_and_their_report(command, call, flags, options):
    points = pd.DataFrame(blobs()[0], pd.Index(names(300), name="cell")).add_prefix("CD")
    points.to_csv("cells.csv")
    table = command(f"{flags} --points cells.csv --profiles profiles.csv --report theirs.html")
    result = call(points=points, **options)
    assert_same(result, table)
    assert np.allclose(result.profiles, pd.read_csv("profiles.csv", index_col="cluster"), rtol=1e-4)
    ours, theirs = (re.findall("<svg.*?</svg>", page.read_text(), re.S)
                    for page in (result.report("ours.html"), Path("theirs.html")))
    assert len(ours) > 2 and set(ours) <= set(theirs)


@pytest.mark.filterwarnings("ignore")
def test_real_cells(command, shared):
    path = shared / "raw/pbmc68k_reduced.h5ad"
    adata = anndata.read_h5ad(path)
    cc.tl.consensus(adata)
    cc.tl.scan(adata, "scan")
    assert adata.obs["consensus"].astype(int).tolist() == command(f"run --graph {path}")["cluster"].tolist()
    assert adata.obs["scan"].astype(int).tolist() == command(f"scan --graph {path}")["cluster"].tolist()
