"""`find` and `scan`."""
from __future__ import annotations

from typing import Any, Iterable, Literal

from . import _options
from ._graphs import open_graph
from ._job import Answer, run_job
from ._partitions import read_partitions
from ._points import open_points
from ._progress import Progress
from ._result import Result, ScanResult, make_result, make_scan_result

Method = Literal["median", "boem", "lf", "kirkley-newman", "best-input"]
Missing = Literal["alone", "absent", "label", "error"]
Metric = Literal["euclidean", "cosine", "correlation"]


def find(
    graph: Any = None,
    partitions: Any = None,
    *,
    points: Any = None,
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
    absorb_fragments: bool = False,
    restrict_to: tuple[Any, Any] | None = None,
    match: Any = None,
    max_rounds: int | None = None,
    bound: bool = False,
    halves: bool = False,
    truth: Any = None,
    missing: Missing | None = None,
    weight: str | None = "weight",
    ignore_weights: bool = False,
    repeats: Literal["largest", "sum"] = "largest",
    negative: Literal["error", "drop"] = "error",
    neighbours: int | None = None,
    metric: Metric | None = None,
    features: str | Iterable[str] | None = None,
    arcsinh: float | None = None,
    standardize: bool = False,
    samples: Any = None,
    keep_partitions: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Finds the consensus of partitions, as the command `consensus run` does.

    Parameters
    ----------
    graph
        A square matrix or DataFrame, a NetworkX or igraph graph, or None to use the points or the partitions alone.
    partitions
        An array with one row per vertex and one column per partition; a DataFrame, matched by its index; or a list or
        dict of partitions. Each of those is a sequence of labels, a Series, a dict from vertex to label, a list of
        sets of vertices, or igraph's clustering. None makes 16 Leiden runs from the graph.
    points
        An array or a DataFrame with one row per point, such as cells by markers. Without a graph, each is joined to
        its nearest neighbours. Beside a graph, they are what it was made of.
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
    absorb_fragments
        Each cluster that the graph does not hold together joins the one that holds it. Rare types stay.
    restrict_to
        A pair: an earlier result or its labels, and those of its clusters that are to be divided. The rest are kept.
    match
        An earlier result, or a label for each vertex. The clusters take its numbers, and its text goes into `names`.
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
    neighbours
        The size of a point's neighbourhood, with the point itself; 15 by default.
    metric
        The distance between points; "euclidean" by default.
    features
        Names or patterns, such as "CD*", of the columns of the points to use; "!Time" leaves one out. By default, all
        that hold numbers.
    arcsinh
        Takes arcsinh(x / this) of the points first, as is usual in cytometry: 5 for mass and 150 for flow.
    standardize
        Gives each feature mean 0 and variance 1.
    samples
        Each vertex's sample, to count in `profiles`.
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
    return make_result(_run("find", **locals()))


def scan(
    graph: Any = None,
    *,
    points: Any = None,
    resolutions: Iterable[float] | None = None,
    clusters: int | None = None,
    plain: bool = False,
    runs: int | None = None,
    seed: int = _options.DEFAULT_SEED,
    min_size: int | None = None,
    absorb_fragments: bool = False,
    restrict_to: tuple[Any, Any] | None = None,
    match: Any = None,
    bound: bool = False,
    truth: Any = None,
    missing: Missing | None = None,
    weight: str | None = "weight",
    ignore_weights: bool = False,
    repeats: Literal["largest", "sum"] = "largest",
    negative: Literal["error", "drop"] = "error",
    neighbours: int | None = None,
    metric: Metric | None = None,
    features: str | Iterable[str] | None = None,
    arcsinh: float | None = None,
    standardize: bool = False,
    samples: Any = None,
    keep_partitions: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> ScanResult:
    """Finds the clusters that hold in a graph or in points, as the command `consensus scan` does.

    It recommends one scale, and offers up to two more. With points, each boundary that it recommends lies in a valley
    of their density. If no scale stands out, it warns. The options that are not listed here are those of `find`.

    Parameters
    ----------
    graph
        A square matrix or DataFrame, a NetworkX or igraph graph, or None to use the points.
    resolutions
        The resolutions to try. By default, a range that suits the graph.
    clusters
        Recommends the stable scale nearest to this many clusters, not counting fragments.
    plain
        Gives each scale's consensus untouched: with its fragments, and with no test of its boundaries.
    runs
        The runs behind each offered scale; 16 by default.

    Returns
    -------
    ScanResult
        What `find` gives at the recommended `resolution`, with all `scales` and the `offers` among them.
    """
    return make_scan_result(_run("scan", **locals()))


def _run(call: str, graph: Any, points: Any, progress: Progress, partitions: Any = None, **options: Any) -> Answer:
    source = None if graph is None else open_graph(graph)
    given = [] if partitions is None else read_partitions(partitions)
    if partitions is not None and not given and not options["detect"] and options["resolution"] is None:
        raise ValueError("No partitions were given. To make runs from the graph, pass partitions=None.")
    return run_job(call, options, progress, source, given, None if points is None else open_points(points))
