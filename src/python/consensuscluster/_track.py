"""`track`: the clusters of a network that changes."""
from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any, Hashable, Iterable, Literal

import numpy as np
import numpy.typing as npt

from . import _options
from ._columns import Columns, read_table, to_frame
from ._graphs import open_graph, read_edges, read_weights, weight_attribute
from ._job import Finding, ask
from ._kinds import examples, flat, is_instance
from ._labels import as_text, encode
from ._native import Kept, Message
from ._partitions import read_partition
from ._progress import Progress
from ._shown import Rows, Shown

if TYPE_CHECKING:
    import pandas

_MOST_SLICES_SHOWN = 10
_NAMES_OF_ENDS = (("source", "target"), ("from", "to"), ("u", "v"))


@dataclass(frozen=True, eq=False, repr=False)
class TrackResult(Shown):
    """The consensus of each slice of time, with cluster numbers that last. Its tables need pandas.

    Attributes
    ----------
    memory, resolution
        As they were given or chosen.
    truth
        With `truth`: for "ari" and the other measures, `consensus` (the slices' mean), `slices_min` and `slices_max`.
    headline, findings, notes, summary
        As in `Result`.
    """

    memory: float
    resolution: float
    truth: dict[str, dict[str, float]] | None
    headline: str
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    summary: dict[str, Any]
    _table: Columns
    _events: Columns
    _core: Columns
    _times: npt.NDArray[Any]
    _kept: Kept | None

    def to_frame(self) -> pandas.DataFrame:
        """A row for each vertex in each slice where it has an edge: `time`, `vertex`, `cluster` and `confidence`."""
        return to_frame(self._table)

    @property
    def events(self) -> pandas.DataFrame:
        """The births, deaths, splits and merges, each at its later slice, with the clusters `before` and `after`."""
        return to_frame(self._events)

    @property
    def core(self) -> pandas.DataFrame:
        """The vertices that stay together throughout, with their `group`."""
        return to_frame(self._core)

    @property
    def slices(self) -> pandas.DataFrame:
        """A row of figures for each slice."""
        import pandas

        return pandas.DataFrame(self.summary["slice_details"]).assign(time=self._times)

    def _rows(self) -> Rows:
        slices = self.summary["slice_details"]
        rows = [[each["time"], *(f"{each[key]:,}" for key in ("vertices", "edges", "clusters"))]
                for each in slices[:_MOST_SLICES_SHOWN]]
        if len(rows) < len(slices):
            rows.append([f"{len(slices) - len(rows):,} more", "", "", ""])
        return [["time", "vertices", "edges", "clusters"], *rows]


def track(
    edges: Any,
    time: Hashable = "time",
    *,
    slice: str | float | None = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    memory: float | None = None,
    resolution: float | None = None,
    runs: int | None = None,
    seed: int = _options.DEFAULT_SEED,
    truth: Any = None,
    weight: str | None = "weight",
    ignore_weights: bool = False,
    repeats: Literal["largest", "sum"] = "largest",
    negative: Literal["error", "drop"] = "error",
    threads: int | None = None,
    progress: Progress = None,
) -> TrackResult:
    """Follows the clusters of a network through time, as the command `consensus track` does.

    The options that are not listed here are those of `find`.

    Parameters
    ----------
    edges
        A DataFrame with a row for each contact, in any order; those of one pair within a slice add up. Or a graph for
        each slice, in the order of time: a list, or a dict by their times.
    time
        The column of numbers or dates.
    slice
        How long a slice lasts, such as 3600, "4h", "1d" or "1y". By default each different time is a slice.
    source, target
        The columns of the ends of each edge. By default those of these names, or the only two others.
    memory
        From 0 to 1, how much a slice borrows from its neighbours. By default, as much as the data supports.
    resolution
        One for the whole series. By default it is chosen.
    truth
        Known labels to measure accuracy against: a Series or a dict by vertex, or a DataFrame with the column `time`,
        then one of vertices and one of labels.

    Returns
    -------
    TrackResult
        `to_frame()` has each vertex's cluster in each slice, and `events` what became of the clusters.
    """
    options = _options.to_request(dict(
        slice=slice, memory=memory, resolution=resolution, runs=runs, seed=seed, weight=weight,
        ignore_weights=ignore_weights, repeats=repeats, negative=negative, threads=threads))
    attribute = weight_attribute(options, makes_runs=True)
    keys: list[Any] | None = None
    if is_instance(edges, "pandas", "DataFrame"):
        ids, request = _from_table(edges, time, source, target, attribute)
    elif isinstance(edges, (Mapping, list, tuple)):
        keys = list(edges) if isinstance(edges, Mapping) else list(range(len(edges)))
        ids, request = _from_graphs([edges[key] for key in keys], attribute)
        request["slice_names"] = list(map(as_text, keys))
    else:
        raise TypeError(f"track takes a DataFrame of edges, or a list or dict of graphs, not {type(edges).__name__}.")
    if truth is not None:
        request.update(_truth(truth, time, by_name=keys is not None))
    request.update(call="track", options=options, keep=True, vertices=len(ids), ids=list(map(as_text, ids)))
    return _make_result(ask(request, progress), ids, keys)


def _from_table(edges: Any, time: Hashable, source: Hashable, target: Hashable,
                attribute: str | None) -> tuple[list[Any], Message]:
    import pandas

    if source is None and target is None:
        source, target = _ends([name for name in edges.columns if name not in (time, attribute, "weight")])
    for role, name in (("time", time), ("source", source), ("target", target)):
        if name not in edges.columns:
            raise ValueError(f"The edges have no column {name!r}; name one of {examples(edges.columns)} with {role}=.")

    ends, ids = pandas.concat([edges[source], edges[target]]).factorize()
    sources, targets = flat(ends, np.int32).reshape(2, len(edges))
    graph = {"rows": len(ids), "sources": sources, "targets": targets,
             "attributes": [str(name) for name in edges.columns if name not in (time, source, target)]}
    if attribute is not None and attribute in edges.columns:
        graph["values"] = read_weights(edges[attribute], attribute)
    return ids.tolist(), {"graph": graph, "times": _times(edges[time])}


def _ends(columns: list[Hashable]) -> tuple[Hashable, Hashable]:
    by_name = {str(name).lower(): name for name in columns}
    for source, target in _NAMES_OF_ENDS:
        if source in by_name and target in by_name:
            return by_name[source], by_name[target]
    return (columns[0], columns[1]) if len(columns) == 2 else _NAMES_OF_ENDS[0]


def _from_graphs(graphs: Iterable[Any], attribute: str | None) -> tuple[list[Any], Message]:
    # A slice may be empty.
    sources = [open_graph(graph, least=0) for graph in graphs]
    names = [range(source.size) if source.ids is None else source.ids for source in sources]
    number = {vertex: i for i, vertex in enumerate(dict.fromkeys(chain.from_iterable(names)))}
    if any(len(set(ids)) < len(ids) for ids in names):
        raise ValueError("Vertices occur more than once in one of the graphs.")
    arrays = [read_edges(source, attribute, np.fromiter(map(number.__getitem__, ids), np.int32, len(ids)), True)
              for source, ids in zip(sources, names)]
    return list(number), {"graphs": arrays}


def _times(column: Any, by_name: bool = False) -> Message:
    import pandas

    if column.dtype.kind == "M" and not by_name:
        since = pandas.to_datetime(column, utc=True) - pandas.Timestamp(0, tz="UTC")
        return {"values": flat(since.dt.total_seconds(), np.float64), "are_dates": True}
    if column.dtype.kind in "iuf" and not by_name:
        return {"values": flat(column.to_numpy(np.float64, na_value=np.nan), np.float64)}
    positions, distinct = pandas.factorize(column)
    return {"values": flat(positions, np.int32), "levels": list(map(as_text, distinct))}


def _truth(truth: Any, time: Hashable, by_name: bool) -> Message:
    if not (is_instance(truth, "pandas", "DataFrame") and truth.shape[1] > 1):
        labels = read_partition(truth, "truth")
        ids = range(len(labels.codes)) if labels.ids is None else labels.ids
        return {"truth": {**labels.to_request(), "ids": list(map(as_text, ids))}}
    others = [name for name in truth.columns if name != time]
    if len(others) != 2:
        raise ValueError(f"The truth needs a column of vertices and one of labels, and may have {time!r}; "
                         f"it has {examples(truth.columns)}.")
    values, levels = encode(truth[others[1]], "the truth")
    return {"truth": {"values": values, "levels": levels, "ids": list(map(as_text, truth[others[0]]))},
            "truth_times": _times(truth[time], by_name) if time in truth.columns else None}


def _make_result(fields: Message, ids: list[Any], keys: list[Any] | None) -> TrackResult:
    times = fields["starts"]
    if keys is not None:
        times = _as_array(keys)[times.astype(int)]
    elif fields["starts_are_dates"]:
        times = np.round(times * 1e6).astype("datetime64[us]")
    elif (times % 1 == 0).all() and np.abs(times).max() < 2**63:
        times = times.astype(np.int64)
    vertices = _as_array(ids)

    def typed(name: str) -> Columns:
        columns = read_table(fields[name])
        if "time" in columns:
            columns["time"] = times[columns["time"].codes]
        if "vertex" in columns:
            columns["vertex"] = vertices[columns["vertex"]]
        return columns

    summary = fields["summary"]
    return TrackResult(
        summary["memory"], summary["resolution"], summary.get("truth"), fields["headline"], fields["findings"],
        tuple(finding.text for finding in fields["findings"]), summary, typed("table"), typed("events"), typed("core"),
        times, fields["ticket"])


def _as_array(values: list[Any]) -> npt.NDArray[Any]:
    """Whole numbers as such, so that a column of them merges with the caller's; the rest as objects."""
    if all(isinstance(value, (int, np.integer)) and abs(int(value)) < 2**63 for value in values):
        return np.array(values, np.int64)
    objects = np.empty(len(values), object)
    for i, value in enumerate(values):
        objects[i] = value
    return objects
