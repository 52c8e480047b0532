"""`find` and `scan`."""
from __future__ import annotations

from typing import Any, Iterable, Literal

from . import _options
from ._graphs import open_graph
from ._job import Job
from ._partitions import read_partitions
from ._progress import Progress
from ._result import Result, ScanResult, make_result, make_scan_result

Method = Literal["median", "boem", "lf", "kirkley-newman", "best-input"]
Missing = Literal["alone", "absent", "label", "error"]


def find(
    graph: Any = None,
    partitions: Any = None,
    *,
    detect: str | Iterable[str] | None = None,
    resolution: float | Iterable[float] | None = None,
    runs: int | None = None,
    seed: int = _options.DEFAULT_SEED,
    method: Method = "median",
    group: Literal["off", "auto"] | float | None = None,
    refine: bool = False,
    merges: bool = True,
    agreement: float = 0.5,
    min_size: int | None = None,
    max_rounds: int | None = None,
    bound: bool = False,
    halves: bool = False,
    truth: Any = None,
    missing: Missing | None = None,
    weight: str | None = "weight",
    ignore_weights: bool = False,
    repeats: Literal["largest", "sum"] = "largest",
    negative: Literal["error", "drop"] = "error",
    keep_partitions: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Finds the consensus of partitions, as the command `consensus run` does.

    Parameters
    ----------
    graph
        A square SciPy or NumPy matrix, a NetworkX or igraph graph, or None to use the partitions alone.
    partitions
        An array with one row per vertex and one column per partition; a DataFrame, matched by its index; or a list or
        dict of partitions. Each of those is a sequence of labels, a Series, a dict from vertex to label, a list of
        sets of vertices, or igraph's clustering. None makes 16 Leiden runs from the graph.
    detect
        The runs to make, such as "louvain" or "leiden:cpm:resolution=0.05". They join any partitions given.
    resolution
        Short for detect="leiden:resolution=...".
    runs
        How many runs to make for each spec and resolution; 16 by default.
    seed
        Fixes the runs.
    method
        The median, or a baseline to compare it with.
    group
        "auto", or a distance from 0 to 1: finds a consensus for each group of similar partitions.
    refine
        Goes on to a tighter median, by merges, splits and moves that follow no edge.
    merges
        False keeps to moves of single vertices, without the merges that the graph supports.
    agreement
        Pairs are worth joining if more than this share of the partitions join them.
    min_size
        Each smaller cluster joins the neighbouring cluster that suits it best.
    max_rounds
        Stops early, with a warning.
    bound
        Computes the exact lower bound even where that is slow.
    halves
        Compares the consensus of disjoint halves of the partitions, to tell whether there are enough.
    truth
        A known partition to measure accuracy against. It may leave vertices out, and never influences the result.
    missing
        What None, NaN, -1, "" or "NA" means: the vertex is "alone" in that partition (the default, with a warning),
        is "absent" from its sample, has a "label" like any other, or is an "error".
    weight
        The edge attribute of NetworkX or igraph that holds the weights. Only runs made here use weights.
    ignore_weights
        Gives every edge the weight 1, as weight=None does.
    repeats
        Whether an edge listed twice, or in both directions, keeps its "largest" weight or their "sum".
    negative
        "drop" leaves out edges of negative weight. Otherwise they are an error where runs are made.
    keep_partitions
        Returns the labels of every partition too, which is how to keep the runs made here.
    threads
        The most threads to use; one for each core by default. The result does not depend on it.
    progress
        By default, work that takes over a second shows progress. True always does, False never, and a function is
        called with a line of text for each step.

    Returns
    -------
    Result
        `labels` and `confidence` in the order of `vertices`, which is the graph's, or else the first partition's.

    Raises
    ------
    TypeError, ValueError
        The input or an option is faulty.
    MemoryError
        The job does not fit.
    """
    job = Job(runs, seed, min_size, bound, truth, missing, weight, ignore_weights, repeats, negative, keep_partitions,
              threads, progress)
    specs = _options.detection(detect, resolution)
    if partitions is None and not specs:
        specs = ["leiden"]
    task = {
        "detect": specs,
        "method": _options.METHODS[_options.one_of("method", str(method), _options.METHODS)],
        **_options.grouping(group),
        "refine": _options.flag("refine", refine),
        "merges": _options.flag("merges", merges),
        "agreement": _options.agreement(agreement),
        "max_rounds": _options.count_or_none("max_rounds", max_rounds),
        "halves": _options.flag("halves", halves),
    }
    if graph is None and specs:
        raise ValueError("Runs can be made only from a graph. Give a graph, or partitions alone.")
    if runs is not None and not specs:
        raise ValueError("runs applies only to partitions that are made here: add detect='leiden'.")
    source = None if graph is None else open_graph(graph)
    given = [] if partitions is None else read_partitions(partitions, missing == "label")
    if not given and not specs:
        raise ValueError("No partitions were given. To make runs from the graph, pass partitions=None.")
    return make_result(job.run(source, given, bool(specs), find=task))


def scan(
    graph: Any,
    *,
    resolutions: Iterable[float] | None = None,
    clusters: int | None = None,
    runs: int | None = None,
    seed: int = _options.DEFAULT_SEED,
    min_size: int | None = None,
    bound: bool = False,
    truth: Any = None,
    missing: Missing | None = None,
    weight: str | None = "weight",
    ignore_weights: bool = False,
    repeats: Literal["largest", "sum"] = "largest",
    negative: Literal["error", "drop"] = "error",
    keep_partitions: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> ScanResult:
    """Finds the scales at which a graph has stable clusters, as the command `consensus scan` does.

    It makes Leiden runs and their consensus over a range of resolutions, recommends one, and offers up to two more.
    If no scale stands out, it warns. The options that are not listed here are those of `find`.

    Parameters
    ----------
    graph
        A square SciPy or NumPy matrix, or a NetworkX or igraph graph.
    resolutions
        The resolutions to try. By default, a range that suits the graph.
    clusters
        Recommends the stable scale nearest to this many clusters, not counting fragments.
    runs
        The runs behind each offered scale; 16 by default.

    Returns
    -------
    ScanResult
        What `find` gives at the recommended `resolution`, with all `scales` and the `offers` among them.
    """
    job = Job(runs, seed, min_size, bound, truth, missing, weight, ignore_weights, repeats, negative, keep_partitions,
              threads, progress)
    task = {
        "resolutions": None if resolutions is None else _options.resolutions("resolutions", resolutions),
        "clusters": _options.count_or_none("clusters", clusters),
    }
    if graph is None:
        raise ValueError("A scan makes its own runs, so it needs a graph. For partitions alone, use find.")
    return make_scan_result(job.run(open_graph(graph), [], True, scan=task))
