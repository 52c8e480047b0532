"""`consensus` takes and returns what pamcon's call does."""
import inspect

import networkx as nx
import numpy as np
import pytest
from consensuscluster import ConsensusWarning, _core, consensus, find
from samples import names, noisy_runs, planted

GRAPH, RUNS = planted(), noisy_runs()


def test_the_signature():
    defaults = {name: parameter.default for name, parameter in inspect.signature(consensus).parameters.items()}
    empty = inspect.Parameter.empty
    assert list(defaults.items()) == [("graph", empty), ("clusterings", empty), ("niter", 100), ("verbose", False)]


def test_a_matrix_gives_a_dict_of_plain_ints():
    result = consensus(GRAPH, RUNS)
    assert type(result) is dict and {type(item) for pair in result.items() for item in pair} == {int}
    assert list(result.items()) == list(enumerate(find(GRAPH, RUNS).labels))
    assert consensus(GRAPH.toarray().tolist(), RUNS) == consensus(-GRAPH, RUNS.astype(float)) == result
    for key in (int, str):
        assert consensus(GRAPH, [{key(v): label for v, label in enumerate(run)} for run in RUNS.T]) == result


def test_networkx_keeps_its_nodes():
    graph = nx.relabel_nodes(nx.from_scipy_sparse_array(GRAPH), dict(enumerate(names())))
    expected = list(zip(names(), find(GRAPH, RUNS).labels))
    assert list(consensus(graph, [dict(zip(names(), run)) for run in RUNS.T]).items()) == expected
    assert list(consensus(graph, RUNS).items()) == expected


def test_minus_one_is_a_cluster():
    assert consensus(nx.path_graph(4), np.array([[-1, -1], [-1, -1], [3, 0], [3, 0]])) == {0: 0, 1: 0, 2: 1, 3: 1}


def test_threads_are_limited_as_in_pamcon(monkeypatch):
    monkeypatch.setattr(_core, "_chosen", None)
    monkeypatch.setattr("os.cpu_count", lambda: 8)
    expected = consensus(GRAPH, RUNS)
    monkeypatch.setenv("OMP_NUM_THREADS", "3,2")
    assert _core.threads() == 3
    _core.set_num_threads(1)
    assert _core.threads() == 1 and consensus(GRAPH, RUNS) == expected
    with pytest.raises(ValueError):
        _core.set_num_threads(0)


def test_only_verbose_prints(capfd):
    consensus(GRAPH, RUNS)
    assert capfd.readouterr() == ("", "")
    with pytest.warns(ConsensusWarning, match="stopped at niter=1,"):
        consensus(GRAPH, RUNS, 1, True)
    printed = capfd.readouterr().out
    assert "round 1:" in printed and "round 2:" not in printed


@pytest.mark.parametrize("arguments, cause", [
    ((GRAPH, RUNS, 0), "niter"),
    ((GRAPH[:5], RUNS), "square"),
    ((GRAPH, RUNS[:, 0]), "shape"),
    ((GRAPH, RUNS[:5]), "5 labels"),
    ((GRAPH, RUNS[:, :1]), "at least 2"),
    ((nx.path_graph(2), [{0: 0, 1: 0}]), "at least 2"),
    ((nx.path_graph(2), [{0: 0, 1: 0}, {0: 0}]), "left out"),
    ((nx.path_graph(2), [{0: 0, 1: 0, 2: 0}] * 2), "not in the graph"),
])
def test_what_pamcon_refuses(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        consensus(*arguments)
