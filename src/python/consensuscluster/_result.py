"""What `find` and `scan` return."""
from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Sequence

import numpy as np
import numpy.typing as npt

from . import _tables
from ._job import Answer

if TYPE_CHECKING:
    import pandas

_MOST_CLUSTERS_SHOWN = 10


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A consensus, and how far to trust it. Clusters are numbered from 0, largest first.

    Attributes
    ----------
    vertices
        The caller's vertex ids, in the order of `labels`, `confidence` and `runner_up`.
    labels
        Each vertex's cluster.
    confidence
        For each vertex, from 0 to 1, how well the partitions support its place. NaN if none of them saw it.
    runner_up
        Each vertex's next best cluster, or -1.
    sizes, stability
        Each cluster's number of vertices, and their mean confidence.
    main_clusters
        How many clusters are more than fragments. They are the first.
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
    notes
        Warnings and remarks, a line each.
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

    @property
    def clusters(self) -> int:
        """The number of clusters."""
        return len(self.sizes)

    def to_dict(self) -> dict[Any, int]:
        """Each vertex's cluster."""
        return dict(zip(self.vertices, self.labels.tolist()))

    def to_sets(self) -> list[set[Any]]:
        """Each cluster's vertices, as NetworkX's community functions take them."""
        clusters: list[set[Any]] = [set() for _ in self.sizes]
        for vertex, label in zip(self.vertices, self.labels.tolist()):
            clusters[label].add(vertex)
        return clusters

    def to_frame(self) -> pandas.DataFrame:
        """The command's table, with the vertex ids as its index. This needs pandas."""
        import pandas

        return pandas.DataFrame(self._columns(), pandas.Index(self.vertices, name="vertex", tupleize_cols=False))

    def __repr__(self) -> str:
        return _tables.as_text(self._headline(), self._table(), self.notes)

    def _repr_html_(self) -> str:
        return _tables.as_html(self._headline(), self._table(), self.notes)

    def _columns(self) -> dict[str, npt.NDArray[Any]]:
        return {"cluster": self.labels, "confidence": self.confidence, "runner_up": self.runner_up}

    def _headline(self) -> str:
        fragments = self.clusters - self.main_clusters
        return (f"{_count(self.clusters, 'cluster')}{f' ({fragments:,} of them fragments)' if fragments else ''} of "
                f"{len(self.labels):,} vertices, from {_count(len(self.input_distances), 'partition')}; "
                f"total distance {self.total_distance:,}, lower bound {self.lower_bound:,}"
                + ("" if self.truth is None else f"; ARI to the truth {self.truth['ari']['consensus']:.3f}"))

    def _table(self) -> _tables.Rows:
        shown = min(self.clusters, _MOST_CLUSTERS_SHOWN)
        rows = [[str(i), f"{self.sizes[i]:,}", f"{self.stability[i]:.2f}"] for i in range(shown)]
        if shown < self.clusters:
            rows.append([f"{self.clusters - shown:,} more", f"{self.sizes[shown:].sum():,}", ""])
        return [["cluster", "size", "stability"], *rows]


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
    labels
        Each vertex's cluster.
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

    def __getitem__(self, key: str) -> Any:
        """Answers to the keys of the command's summary too."""
        return vars(self)[key]


@dataclass(frozen=True, eq=False, repr=False)
class ScanResult(Result):
    """The `Result` at the recommended scale, with `scales`: all that were tried, by rising resolution."""

    scales: tuple[Scale, ...] = ()

    @property
    def offers(self) -> list[Scale]:
        """The recommended scale, then up to two that clearly differ from it."""
        return sorted((scale for scale in self.scales if scale.rank), key=lambda scale: scale.rank or 0)

    @property
    def resolution(self) -> float:
        """The recommended resolution."""
        return self.offers[0].resolution

    def _columns(self) -> dict[str, npt.NDArray[Any]]:
        return {**super()._columns(), **{f"rank_{scale.rank}": scale.labels for scale in self.offers}}

    def _headline(self) -> str:
        return f"Resolution {self.resolution:.3g}: {super()._headline()}"

    def _table(self) -> _tables.Rows:
        rows = [[f"{scale.resolution:.3g}", f"{scale.main_clusters:,}", f"{scale.clusters - scale.main_clusters:,}",
                 f"{scale.stability:.2f}", f"{scale.score:.2f}", str(scale.rank or "")] for scale in self.scales]
        return [["resolution", "clusters", "fragments", "stability", "score", "rank"], *rows]


def make_result(answer: Answer) -> Result:
    fields = answer.fields
    groups = tuple(_of_group(group, answer) for group in fields["groups"])
    return replace(
        groups[0],
        notes=answer.notes,
        groups=() if fields["group_threshold"] is None else groups,
        group_threshold=fields["group_threshold"],
        halves=fields["halves"],
        truth=fields["truth"] and _accuracy(**fields["truth"]),
        partitions=fields["partitions"] and {
            partition["name"]: answer.vertices.restore(partition["labels"]) for partition in fields["partitions"]},
    )


def make_scan_result(answer: Answer) -> ScanResult:
    scales = tuple(Scale(**dict(scale, labels=answer.vertices.restore(scale["labels"])))
                   for scale in answer.fields["scales"])
    return ScanResult(**vars(make_result(answer)), scales=scales)


def _of_group(group: dict[str, Any], answer: Answer) -> Result:
    plain = ("sizes", "stability", "main_clusters", "total_distance", "lower_bound", "lower_bound_exact", "rounds",
             "converged")
    return Result(
        vertices=answer.vertices.ids,
        input_distances=dict(zip(group["inputs"], group["input_distances"])),
        edges=answer.fields["edges"],
        chosen_input=None if group["chosen_input"] is None else group["inputs"][group["chosen_input"]],
        labels=answer.vertices.restore(group["labels"]),
        confidence=answer.vertices.restore(group["confidence"]),
        runner_up=answer.vertices.restore(group["runner_up"]),
        **{key: group[key] for key in plain},
    )


def _accuracy(consensus: dict[str, Any], inputs: list[dict[str, Any]]) -> dict[str, dict[str, float]]:
    accuracy = {}
    for key, value in consensus.items():
        values = [measures[key] for measures in inputs if measures[key] is not None] or [math.nan]
        accuracy[key] = {"consensus": math.nan if value is None else value,
                         "inputs_mean": math.fsum(values) / len(values),
                         "inputs_min": min(values), "inputs_max": max(values)}
    return accuracy


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
