"""What the calls share: the inputs put on one numbering, the call, and the words that go with a result."""
from __future__ import annotations

import inspect
import re
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native, _options
from ._graphs import EdgeRules, Source, read_edges
from ._partitions import Labelling, read_partition
from ._progress import Display, Progress
from ._vertices import Vertices

_MOST_THREADS = 4096


class ConsensusWarning(UserWarning):
    """The result stands, but may not be what was meant."""


@dataclass(frozen=True)
class Answer:
    """The library's result, and what is needed to give it the caller's vertices again."""

    fields: _native.Message
    vertices: Vertices
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Job:
    """The options that the calls have in common, as the caller gave them."""

    runs: int | None = None
    seed: int = _options.DEFAULT_SEED
    min_size: int | None = None
    bound: bool = False
    truth: Any = None
    missing: str | None = None
    weight: str | None = None
    ignore_weights: bool = False
    repeats: str = "largest"
    negative: str = "error"
    keep_partitions: bool = False
    threads: int | None = None
    progress: Progress = None

    def __post_init__(self) -> None:
        _options.one_of("missing", self.missing, [None, "alone", "absent", "label", "error"])

    def run(self, graph: Source | None, partitions: list[Labelling], makes_runs: bool, **task: Any) -> Answer:
        display = Display(self.progress)
        rules = self._edge_rules(makes_runs)
        request = {**task, **self._checked_options()}
        vertices = Vertices(graph, partitions, may_lack=self.missing == "absent")
        if not vertices.ids:
            raise ValueError("The partitions have no vertices.")
        unlabelled = sum(self._count_missing(partition) for partition in partitions)
        request.update(
            vertices=len(vertices.ids),
            graph=None if graph is None else read_edges(graph, rules, vertices.numbers),
            partitions=[{"name": _printable(partition.name), "address": partition.codes,
                         "partial": self.missing == "absent"} for partition in vertices.partitions],
            truth=self._truth(vertices),
        )
        try:
            fields, notes = _native.run(request, display.update)
        finally:
            display.close()

        doubts, remarks = (_doubts_about(fields), _remarks_on(fields)) if "groups" in fields else ([], [])
        doubts += _doubts_about_inputs(graph, rules, partitions)
        if unlabelled and self.missing is None:
            doubts.append(f"{unlabelled:,} labels are missing, and each leaves its vertex alone in that partition; "
                          "for runs on samples of the vertices, use missing='absent'")
        if vertices.added:
            doubts.append(f"the graph lacks {vertices.added:,} vertices of the partitions; they have no edges")
        for doubt in doubts:
            warn(doubt)
        return Answer(fields, vertices, tuple(map(_without_flags, doubts + notes + remarks)))

    def _checked_options(self) -> _native.Message:
        return {
            "runs": _options.count_or_none("runs", self.runs),
            "seed": _options.whole("seed", self.seed, -2**63, 2**63 - 1),
            "min_size": _options.count_or_none("min_size", self.min_size),
            "bound": _options.flag("bound", self.bound),
            "keep_partitions": _options.flag("keep_partitions", self.keep_partitions),
            "threads": 0 if self.threads is None else _options.whole("threads", self.threads, 0, _MOST_THREADS),
        }

    def _edge_rules(self, makes_runs: bool) -> EdgeRules:
        if not (self.weight is None or isinstance(self.weight, str)):
            raise TypeError(f"weight must be the name of an edge attribute, not {type(self.weight).__name__}.")
        ignored = _options.flag("ignore_weights", self.ignore_weights) or self.weight is None
        return EdgeRules(
            attribute=self.weight or "weight",
            keep_weights=makes_runs and not ignored,
            drop_negative=_options.one_of("negative", self.negative, ["error", "drop"]) == "drop",
            sum_repeats=_options.one_of("repeats", self.repeats, ["largest", "sum"]) == "sum" and makes_runs,
        )

    def _truth(self, vertices: Vertices) -> _native.Message | None:
        if self.truth is None:
            return None
        truth = read_partition(self.truth, "truth", self.missing == "label")
        self._count_missing(truth)
        partial = self.missing in (None, "absent")
        codes = vertices.place_truth(truth, may_lack=partial)
        if partial and codes.max() < 0:
            raise ValueError("The truth has no label for any vertex.")
        return {"name": truth.name, "address": codes, "partial": partial}

    def _count_missing(self, partition: Labelling) -> int:
        count = np.count_nonzero(partition.codes < 0)
        if count and self.missing == "error":
            row = int(partition.codes.argmin())
            vertex = row if partition.ids is None else partition.ids[row]
            raise ValueError(f"{partition} has no label for vertex {vertex!r}.")
        return count


def _doubts_about(fields: _native.Message) -> list[str]:
    main = fields["groups"][0]
    doubts = list(fields.get("warnings", []))
    if not main["converged"] and main["remark"]:
        doubts.append(main["remark"])
    unseen = np.count_nonzero(np.isnan(main["confidence"]))
    if unseen:
        doubts.append(f"{unseen:,} vertices are in no partition; each stays alone, with a confidence of NaN")
    alone, seen = np.count_nonzero(main["sizes"] == 1) - unseen, len(main["labels"]) - unseen
    if 2 * alone > seen > 1:
        doubts.append(f"{alone:,} of {seen:,} vertices end alone" + ("" if "scales" in fields else
                      "; if the partitions agree on few pairs, an agreement below 0.5 joins more"))
    return doubts


def _doubts_about_inputs(graph: Source | None, rules: EdgeRules, partitions: list[Labelling]) -> list[str]:
    doubts = [f"column {column.name!r} gives each vertex a label of its own, and counts as a partition; if it holds "
              "the vertex ids, make it the index" for column in partitions if column.looks_like_ids()]
    weights = (graph and graph.key) or rules.attribute
    if rules.keep_weights and "dist" in weights.lower():
        doubts.append(f"the weights {weights!r} seem to be distances, but a larger weight means a closer pair; "
                      "turn them into similarities, or use ignore_weights=True")
    return doubts


def _remarks_on(fields: _native.Message) -> list[str]:
    main = fields["groups"][0]
    remarks = [main["remark"]] if main["converged"] and main["remark"] else []
    if main["better_input"] is not None and "scales" not in fields:
        remarks.append(f"partition {main['inputs'][main['better_input']]} has a lower total distance; refine=True "
                       "matches or beats it, though a tighter median is not always a better clustering")
    return remarks


def warn(doubt: str) -> None:
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(_without_flags(doubt), ConsensusWarning, stacklevel=level)


def _without_flags(text: str) -> str:
    return re.sub(r"(?<= )--([a-z-]+)", lambda flag: flag[1].replace("-", "_"), text)


def _printable(name: str) -> str:
    # The library's JSON reader refuses lone surrogates, which names of files can hold.
    return name.encode(errors="replace").decode()
