"""The call of pamcon, the program of the paper by Hussain et al."""
from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from . import _core, _options
from ._graphs import open_graph
from ._job import run_job, warn
from ._kinds import is_instance
from ._partitions import read_partitions


def consensus(graph: Any, clusterings: Any, niter: int = 100, verbose: bool = False) -> dict[Any, int]:
    """Finds the consensus of clusterings. It takes and returns what `pamcon.consensus` does.

    As there, -1 is a cluster like any other, and OMP_NUM_THREADS or `_core.set_num_threads` limits the threads. `find`
    has more options, and gives a confidence for each vertex.

    Parameters
    ----------
    graph
        A NetworkX graph or a square SciPy sparse matrix.
    clusterings
        Two or more: a list of dicts from vertex to cluster, or an array with one row per vertex and one column per
        clustering.
    niter
        The most rounds to run.
    verbose
        Prints a line for each round. Without it, only work that takes over a second shows progress.

    Returns
    -------
    dict
        The cluster of each vertex. Clusters are numbered from 0, largest first.
    """
    rounds = min(_options.whole("niter", niter, highest=2**63), _options.LARGEST_INT)
    is_dense = isinstance(graph, (list, tuple)) or is_instance(graph, "pandas", "DataFrame")
    source = replace(open_graph(np.asarray(graph) if is_dense else graph), may_grow=False)
    if isinstance(clusterings, np.ndarray) and clusterings.ndim != 2:
        raise ValueError(f"An array of clusterings must have the shape (n, k), not {clusterings.shape}.")
    if source.ids is None and isinstance(clusterings, (list, tuple)):
        clusterings = [_with_number_keys(clustering) for clustering in clusterings]
    given = read_partitions(clusterings)
    if len(given) < 2:
        raise ValueError(f"A consensus needs at least 2 clusterings, not {len(given)}.")
    options = {"missing": "label", "threads": _core.threads(), "max_rounds": rounds}
    answer = run_job("search", options, print if verbose else None, source, given)
    if not answer.fields["converged"]:
        warn(f"stopped at niter={rounds}, before the search had ended; moves may be left")
    return dict(zip(answer.vertices.ids, answer.vertices.restore(answer.fields["labels"]).tolist()))


def _with_number_keys(clustering: Any) -> Any:
    """Beside a matrix pamcon takes "7" for vertex 7, which is how keys come back from JSON."""
    if isinstance(clustering, Mapping) and all(isinstance(key, str) and key.isdecimal() for key in clustering):
        return {int(key): label for key, label in clustering.items()}
    return clustering
