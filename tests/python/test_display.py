"""What a user sees: results, progress, warnings and help."""
import copy
import inspect
import io
import pickle
import re
import sys
import types
from importlib import metadata, resources
from xml.etree import ElementTree

import consensuscluster as cc
import numpy as np
import pandas as pd
import pytest
from samples import SIZE, names, noisy_runs, planted
from scipy import sparse


def rows_of(result):
    page = ElementTree.fromstring(f"<div>{result._repr_html_()}</div>")
    return [[cell.text for cell in row] for row in page.iter("tr")]


def test_a_result_shows_as_a_short_table():
    result = cc.find(None, np.arange(SIZE) % 40)
    assert repr(result).startswith("40 clusters from 1 input; total distance")
    rows = rows_of(result)
    assert rows[:2] == [["cluster", "size", "confidence"], ["0", "6", "1.00"]]
    assert len(rows) == 12 == len(repr(result).splitlines()) - 1 and rows[-1][:2] == ["30 more", "180"]


@pytest.mark.filterwarnings("ignore::consensuscluster.ConsensusWarning")
def test_names_in_notes_are_escaped():
    halves = np.arange(SIZE) % 2
    result = cc.find(np.eye(SIZE), {"<b>": halves, "<i>": halves, "<u>": np.arange(SIZE) % 4})
    assert "<b> has a lower total distance" in repr(result) and "&lt;b&gt;" in result._repr_html_()


def test_a_scan_shows_its_scales():
    result = cc.scan(planted(inside=0.9), truth=np.arange(SIZE) % 6)
    assert result.clusters == 6 and result.offers[0].ari == 1 and (result.offers[0].labels == result.labels).all()
    assert len(rows_of(result)) == 1 + len(result.scales)
    assert pd.DataFrame(result.scales).set_index("rank").loc[1, "resolution"] == result.resolution


def test_the_table_of_a_scan_counts_all_clusters():
    result = cc.scan(sparse.block_diag([planted(inside=0.9), sparse.csr_matrix((3, 3))]))
    header, *rows = rows_of(result)
    assert [int(row[header.index("clusters")]) for row in rows] == [scale.clusters for scale in result.scales]
    assert (result.clusters, result.main_clusters) == (9, 6)


def test_a_report_is_written_whole_or_not_at_all(tmp_path):
    result = cc.find(planted(), pd.DataFrame(noisy_runs(), names()))
    page = result.report(tmp_path / "out.html", title="Donor <7>").read_text()
    assert "Donor &lt;7&gt;" in page and result.vertices[result.confidence.argmin()] in page
    (tmp_path / "folder").mkdir()
    with pytest.raises(OSError, match="folder'"):
        result.report(tmp_path / "folder")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["folder", "out.html"]


def test_a_copy_of_a_result_can_draw_while_the_library_has_it(tmp_path):
    result = cc.scan(planted(inside=0.9))
    twin, stored = copy.deepcopy(result), pickle.loads(pickle.dumps(result))
    del result
    assert "<svg" in twin._repr_html_() and "<svg" in stored._repr_html_()
    del twin
    assert stored.clusters == 6 and "<svg" not in stored._repr_html_()
    with pytest.raises(ValueError, match="make the call again"):
        stored.report(tmp_path / "out.html")


def test_a_scan_of_a_random_graph_warns():
    with pytest.warns(cc.ConsensusWarning, match="chance"):
        assert cc.scan(planted(inside=0)).clusters == 1


def test_short_work_is_silent_unless_asked(capfd, monkeypatch):
    monkeypatch.setattr("consensuscluster._progress._QUIET_SECONDS", 1000)
    cc.find(planted())
    assert capfd.readouterr() == ("", "")
    cc.find(planted(), progress=True)
    assert "made run 16 of 16" in capfd.readouterr().err


def test_long_work_shows_progress_unless_forbidden(capfd, monkeypatch):
    monkeypatch.setattr("consensuscluster._progress._QUIET_SECONDS", 0)
    cc.find(planted(), progress=False)
    assert capfd.readouterr() == ("", "")
    cc.find(planted())
    assert capfd.readouterr().err.startswith("consensus: ")


def test_a_notebook_gets_one_line_that_is_wiped(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipykernel", types.ModuleType("ipykernel"))
    cc.find(planted(), noisy_runs(), progress=True)
    shown = capsys.readouterr().out
    assert "\rconsensus: round 1" in shown and "\n" not in shown and shown.endswith(" \r")


def test_a_closed_stream_does_not_cost_the_result(monkeypatch):
    class Broken(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    monkeypatch.setattr(sys, "stderr", Broken())
    assert cc.find(planted(inside=0.9), progress=True).clusters == 6


@pytest.mark.parametrize("call", [cc.consensus, cc.find, cc.scan, cc.track, cc.pp.neighbors, cc.tl.consensus,
                                  cc.tl.scan])
def test_each_call_is_typed_and_documented(call):
    inherited = {cc.scan: cc.find, cc.track: cc.find, cc.tl.scan: cc.tl.consensus}.get(call, call)
    for name in inspect.signature(call).parameters:
        assert name in call.__annotations__
        assert re.search(rf"^[ *]*(\w+, )?{name}(, \w+)?$", call.__doc__ + inherited.__doc__, re.M), name


def test_the_package_needs_only_numpy_and_scipy():
    assert [line.split(">")[0].split()[0] for line in metadata.requires("consensuscluster")] == ["numpy", "scipy"]
    assert resources.files(cc).joinpath("py.typed").is_file()
    assert cc.__version__ == metadata.version("consensuscluster")
