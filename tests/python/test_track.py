"""`track` takes a table of contacts or a graph for each slice."""
import consensuscluster as cc
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from samples import planted, shuffled

GIVEN = dict(memory=0, resolution=1)


def contacts(years=(2001, 2002, 2003, 2004), merge_from=2003):
    """Three teams of 8, of which the first two become one."""
    rows = [(f"p{u}", f"p{v}", year) for year in years for u in range(24) for v in range(u)
            if u // 8 == v // 8 or (year >= merge_from and u < 16)]
    return pd.DataFrame(shuffled(rows), columns=["source", "target", "time"])


def clusters(result):
    table = result.to_frame()
    return table.sort_values(["time", "vertex"])["cluster"].tolist()


def test_numbers_last_and_a_merge_is_told():
    result = cc.track(contacts(), **GIVEN)
    table = result.to_frame().pivot(index="vertex", columns="time", values="cluster")
    assert list(table) == [2001, 2002, 2003, 2004] and table.nunique().tolist() == [3, 3, 2, 2]
    assert table.loc["p20"].nunique() == 1
    assert result.events[["time", "event"]].values.tolist() == [[2003, "merge"]]
    assert result.slices["clusters"].tolist() == [3, 3, 2, 2] and len(result.core) == 24
    assert repr(result).startswith("4 slices of 2 to 3 clusters")


@pytest.mark.parametrize("form", [
    lambda dates: dates, lambda dates: dates.dt.tz_localize("UTC"), lambda dates: dates.dt.strftime("%Y-%m-%d"),
    lambda dates: dates.dt.date,
], ids=["datetime", "zoned", "text", "date"])
def test_dates_are_cut_into_slices(form):
    edges = contacts()
    dates = pd.to_datetime(edges.pop("time").astype(str)) + pd.to_timedelta(np.arange(len(edges)) % 300, "D")
    result = cc.track(edges.assign(day=form(dates)), "day", slice="1y", **GIVEN)
    assert clusters(result) == clusters(cc.track(contacts(), **GIVEN))
    assert result.events["time"].tolist() == [pd.Timestamp("2003-01-01")]


def test_a_graph_for_each_slice():
    graphs = {year: nx.from_pandas_edgelist(edges) for year, edges in contacts().groupby("time")}
    expected = cc.track(contacts(), **GIVEN)
    pd.testing.assert_frame_equal(cc.track(graphs, **GIVEN).to_frame(), expected.to_frame())
    listed = cc.track([nx.Graph(), *graphs.values()], **GIVEN)
    assert clusters(listed) == clusters(expected) and listed.events["time"].tolist() == [3]


def test_the_truth_may_change():
    truth = pd.DataFrame([(year, f"p{i}", i // 8 if year < 2003 else i // 16) for year in range(2001, 2005)
                          for i in range(30)], columns=["time", "player", "team"])
    graphs = {year: nx.from_pandas_edgelist(edges) for year, edges in contacts().groupby("time")}
    for edges in (contacts(), graphs):
        assert cc.track(edges, truth=truth, **GIVEN).slices["ari"].tolist() == [1, 1, 1, 1]
    lasting = cc.track(contacts(), truth={f"p{i}": i // 8 for i in range(24)}, **GIVEN)
    assert (lasting.slices["ari"] == 1).tolist() == [True, True, False, False]


@pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")
def test_the_command_gives_the_same(command):
    slices = [nx.to_pandas_edgelist(nx.from_scipy_sparse_array(planted(seed=t))).assign(time=t) for t in range(3)]
    edges = pd.concat(slices).sample(frac=1, random_state=0)
    edges[["source", "target"]] = "v" + edges[["source", "target"]].astype(str)
    edges.to_csv("edges.csv", index=False)
    table, result = command("track --graph edges.csv --time time --runs 4"), cc.track(edges, runs=4)
    pd.testing.assert_frame_equal(result.to_frame().set_index("vertex"), table, check_dtype=False,
                                  check_index_type=False, atol=1e-3)
    assert (result.memory, result.resolution) == (table.attrs["memory"], table.attrs["resolution"])


@pytest.mark.parametrize("edges, options, error, cause", [
    (contacts(), dict(time="year"), ValueError, "no column 'year'.*time="),
    (contacts().add_prefix("x").assign(time=1), {}, ValueError, "no column 'source'.*source="),
    (contacts().assign(time="soon"), {}, ValueError, "'soon' is no number"),
    (contacts().assign(time=np.nan), {}, ValueError, "edge 1 .* missing"),
    (contacts().assign(source=None), {}, ValueError, "edge 1 .* an end"),
    (contacts().assign(weight=-1), {}, ValueError, "negative='drop'"),
    (contacts()[:0], {}, ValueError, "no slice has an edge"),
    (contacts(), dict(memory=2), ValueError, "memory must be from 0 to 1"),
    (contacts(), dict(weight="calls"), ValueError, "'calls'"),
    ([nx.path_graph(3)], dict(slice=2), ValueError, "each graph is a slice"),
    (nx.path_graph(3), {}, TypeError, "list or dict of graphs"),
])
def test_bad_input(edges, options, error, cause):
    with pytest.raises(error, match=cause):
        cc.track(edges, **options)
