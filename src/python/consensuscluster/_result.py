"""What `find` and `scan` return."""
from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Sequence

import numpy as np
import numpy.typing as npt

from ._columns import Columns, Text, index_of, read_table, to_frame
from ._job import Answer, Finding
from ._native import Kept
from ._partitions import Labelling, Shape
from ._shown import Rows, Shown

if TYPE_CHECKING:
    import pandas

_MOST_CLUSTERS_SHOWN = 10


@dataclass(frozen=True, eq=False, repr=False)
class Result(Shown):
    """A consensus, and how far to trust it. Clusters are numbered from 0, largest first.

    With `match` or `restrict_to` the numbers come from the earlier result, and `details` has them in order of size.

    Attributes
    ----------
    vertices
        The caller's vertex ids, in the order of `labels`, `confidence` and `runner_up`.
    labels
        Each vertex's cluster.
    names
        With `restrict_to`, or a `match` with text labels: each vertex's cluster as text, such as "3,0" or "B cell".
    confidence
        For each vertex, from 0 to 1, how well the partitions support its place. NaN if none of them saw it.
    runner_up
        Each vertex's next best cluster, or -1.
    sizes, stability
        Each cluster's number of vertices, and their mean confidence, largest first.
    main_clusters
        How many clusters are more than fragments, lone vertices or small components.
    modularity
        That of the clusters on the graph, or None without one.
    verdict
        A scan's judgement, such as "clear" or "no_structure". None after `find`.
    features, neighbour_recall
        With points: the names of the features, and the estimated share of the true neighbours that were found.
    total_distance
        The vertex pairs on which the consensus and a partition disagree, summed over the partitions.
    lower_bound, lower_bound_exact
        A total distance that no partition can beat. If it is not exact, `bound=True` may raise it.
    input_distances
        Each partition's share of the total distance, by its name.
    rounds, converged
        The rounds of the search, and whether it ended by itself.
    edges
        The number of edges, or None without a graph.
    chosen_input
        The partition that is the answer, for a method that picks one.
    headline, findings, notes
        The answer in one line; the warnings and remarks on it; and their texts alone.
    summary
        The figures of the command's `--summary`.
    groups, group_threshold
        With `group`: a result for each group of partitions, the largest first, and the distance that divided them.
    halves
        With `halves`: `inputs_each`, `ari_mean` and `ari_min` for each size of set.
    truth
        With `truth`: for "ari", "nmi" and the other measures, `consensus`, `inputs_mean`, `inputs_min`, `inputs_max`.
    partitions
        With `keep_partitions`: each partition's labels by its name, with -1 for an absent vertex.
    """

    vertices: Sequence[Any]
    labels: npt.NDArray[np.int32]
    confidence: npt.NDArray[np.float64]
    runner_up: npt.NDArray[np.int32]
    sizes: npt.NDArray[np.int32]
    stability: npt.NDArray[np.float64]
    main_clusters: int
    total_distance: int
    lower_bound: int
    lower_bound_exact: bool
    input_distances: dict[str, int]
    rounds: int
    converged: bool
    edges: int | None
    chosen_input: str | None
    notes: tuple[str, ...] = ()
    groups: tuple[Result, ...] = ()
    group_threshold: float | None = None
    halves: list[dict[str, float]] | None = None
    truth: dict[str, dict[str, float]] | None = None
    partitions: dict[str, npt.NDArray[np.int32]] | None = None
    modularity: float | None = None
    verdict: str | None = None
    features: list[str] | None = None
    neighbour_recall: float | None = None
    headline: str = ""
    findings: tuple[Finding, ...] = ()
    summary: dict[str, Any] = field(default_factory=dict)
    _table: Columns = field(default_factory=dict)
    _details: Columns = field(default_factory=dict)
    _profiles: Columns | None = None
    _kept: Kept | None = None

    @property
    def clusters(self) -> int:
        """The number of clusters."""
        return len(self.sizes)

    @property
    def names(self) -> npt.NDArray[np.object_] | None:
        """Each vertex's cluster as text, where an earlier result gave it one."""
        names = self._table.get("label")
        return names.to_array() if isinstance(names, Text) else None

    @property
    def details(self) -> pandas.DataFrame:
        """A row for each cluster: its size and confidence, and after a scan why it is one. This needs pandas."""
        return to_frame(self._details).set_index("cluster")

    @property
    def profiles(self) -> pandas.DataFrame | None:
        """With points: each cluster's size, median of each feature, and count in each sample. This needs pandas."""
        return None if self._profiles is None else to_frame(self._profiles).set_index("cluster")

    def to_dict(self) -> dict[Any, int]:
        """Each vertex's cluster."""
        return dict(zip(self.vertices, self.labels.tolist()))

    def to_sets(self) -> list[set[Any]]:
        """Each cluster's vertices, as NetworkX's community functions take them."""
        clusters: dict[int, set[Any]] = {}
        for vertex, label in zip(self.vertices, self.labels.tolist()):
            clusters.setdefault(label, set()).add(vertex)
        return [clusters[label] for label in sorted(clusters) if label >= 0]

    def to_frame(self) -> pandas.DataFrame:
        """The command's table, with the vertex ids as its index. This needs pandas."""
        return to_frame(self._table, index_of(self.vertices))

    def _as_labelling(self, name: str) -> Labelling:
        """An earlier result, as `match` and `restrict_to` take it."""
        names = self._table.get("label")
        if name == "restrict_to" and isinstance(names, Text) and "within" in self.summary:
            return Labelling(name, Shape.TABLE, names.codes, list(names.levels), self.vertices)
        return Labelling(name, Shape.TABLE, self.labels, None, self.vertices)

    def _rows(self) -> Rows:
        shown = min(self.clusters, _MOST_CLUSTERS_SHOWN)
        numbers: Any = self._details.get("cluster", range(shown))
        rows = [[str(numbers[i]), f"{self.sizes[i]:,}", f"{self.stability[i]:.2f}"] for i in range(shown)]
        if shown < self.clusters:
            rows.append([f"{self.clusters - shown:,} more", f"{self.sizes[shown:].sum():,}", ""])
        return [["cluster", "size", "confidence"], *rows]


@dataclass(frozen=True, eq=False)
class Scale:
    """The consensus at one resolution. `pandas.DataFrame(result.scales)` makes a table of them.

    Attributes
    ----------
    resolution, runs
        The resolution of modularity, and the number of runs made at it.
    clusters, main_clusters
        The number of clusters, with and without fragments.
    stability
        The mean adjusted Rand index between two runs.
    score
        From 0 to 1, how good a scale it is.
    rank
        1 for the recommended scale, 2 or 3 for another offer, and None for the rest.
    ari
        With `truth`: the adjusted Rand index of the consensus to it.
    labels, names
        Each vertex's cluster, and with `restrict_to` the same as text.
    """

    resolution: float
    clusters: int
    main_clusters: int
    stability: float
    score: float
    rank: int | None
    runs: int
    ari: float | None
    labels: npt.NDArray[np.int32] = field(repr=False)
    names: npt.NDArray[np.object_] | None = field(default=None, repr=False)

    def __getitem__(self, key: str) -> Any:
        """Answers to the keys of the command's summary too."""
        return vars(self)[key]


@dataclass(frozen=True, eq=False, repr=False)
class ScanResult(Result):
    """The `Result` at the recommended scale, with `scales`: all that were tried, by rising resolution."""

    scales: tuple[Scale, ...] = ()
    _scale_rows: Rows = field(default_factory=list)

    @property
    def offers(self) -> list[Scale]:
        """The recommended scale, then up to two that clearly differ from it."""
        return sorted((scale for scale in self.scales if scale.rank), key=lambda scale: scale.rank or 0)

    @property
    def resolution(self) -> float:
        """The recommended resolution."""
        return self.offers[0].resolution

    def _rows(self) -> Rows:
        return self._scale_rows


def make_result(answer: Answer) -> Result:
    fields, summary = answer.fields, answer.fields["summary"]
    tables = [fields["table"], *fields["other_groups"]]
    groups = tuple(_of_group(each, table, answer) for each, table in zip(summary.get("group_results", []), tables))
    return replace(
        groups[0] if groups else _of_group(summary, fields["table"], answer),
        groups=groups,
        headline=fields["headline"],
        findings=fields["findings"],
        notes=tuple(finding.text for finding in fields["findings"]),
        summary=_without_tables(summary),
        truth=summary.get("truth") and {
            measure: {key: math.nan if value is None else value for key, value in figures.items()}
            for measure, figures in summary["truth"].items()},
        partitions=read_table(fields["partitions"], answer.vertices.restore) if "partitions" in fields else None,
        _profiles=read_table(fields["profiles"]) if "profiles" in fields else None,
        _kept=fields["ticket"],
        **{key: summary.get(key) for key in (
            "group_threshold", "halves", "modularity", "verdict", "features", "neighbour_recall")},
    )


def make_scan_result(answer: Answer) -> ScanResult:
    def scale_of(figures: dict[str, Any], table: dict[str, Any]) -> Scale:
        columns = read_table(table, answer.vertices.restore)
        keys = ("resolution", "clusters", "main_clusters", "stability", "score", "rank", "runs", "ari")
        return Scale(**{key: figures.get(key) for key in keys}, labels=columns["cluster"],  # type: ignore[arg-type]
                     names=columns["label"].to_array() if "label" in columns else None)

    scales = tuple(map(scale_of, answer.fields["summary"]["scales"], answer.fields["scales"]))
    return ScanResult(**vars(make_result(answer)), scales=scales, _scale_rows=answer.fields["scale_cells"])


def _of_group(figures: dict[str, Any], table: dict[str, Any], answer: Answer) -> Result:
    columns, details = read_table(table, answer.vertices.restore), read_table(figures["cluster_details"])
    del columns["vertex"]
    plain = ("main_clusters", "total_distance", "lower_bound", "lower_bound_exact", "rounds", "converged")
    return Result(
        vertices=answer.vertices.ids,
        labels=columns["cluster"],
        confidence=columns["confidence"],
        runner_up=columns["runner_up"],
        sizes=details["size"],
        stability=details.pop("stability"),
        input_distances={each["name"]: each["distance"] for each in figures["input_distances"]},
        edges=answer.fields["summary"]["edges"] if answer.has_graph else None,
        chosen_input=figures.get("chosen_input"),
        modularity=figures.get("modularity"),
        headline=f"{figures['clusters']:,} clusters of one group of the partitions",
        _table=columns,
        _details=details,
        **{key: figures[key] for key in plain},
    )


def _without_tables(figures: dict[str, Any]) -> dict[str, Any]:
    """The result has them in forms of its own."""
    return {key: value for key, value in figures.items() if key not in ("cluster_details", "group_results")}
