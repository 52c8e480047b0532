"""What the calls share: the inputs put on one numbering, the call, and its warnings."""
from __future__ import annotations

import inspect
import warnings
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from . import _native, _options
from ._graphs import Source, read_edges, weight_attribute
from ._kinds import several
from ._labels import as_text
from ._partitions import Labelling, read_partition
from ._points import Points
from ._progress import Display, Progress
from ._vertices import Vertices


class ConsensusWarning(UserWarning):
    """The result stands, but may not be what was meant."""


@dataclass(frozen=True)
class Finding:
    """Something to know about a result. The command's log and summary have the same.

    Attributes
    ----------
    code
        Its kind, such as "repeated_edges". Codes last; texts may be reworded.
    severity
        "note", or "warning" if the result may not be what was meant.
    text
        One line.
    option
        The command's name of the option that it concerns, or None.
    """

    code: str
    severity: Literal["note", "warning"]
    text: str
    option: str | None = None

    def __getitem__(self, key: str) -> Any:
        """Answers to the keys of the command's summary too."""
        return vars(self)[key]


@dataclass(frozen=True)
class Answer:
    """The library's result, and what is needed to give it the caller's vertices again."""

    fields: _native.Message
    vertices: Vertices
    has_graph: bool


def run_job(call: str, options: dict[str, Any], progress: Progress, graph: Source | None,
            partitions: list[Labelling], points: Points | None = None) -> Answer:
    """`options` are the caller's, with those that hold a label for each vertex among them."""
    options = dict(options)
    labels = {name: options.pop(name, None) for name in ("truth", "match", "samples", "restrict_to")}
    options = _options.to_request(options)
    source = points.as_source() if graph is None and points is not None else graph
    request: _native.Message = {"call": call, "options": options, "keep": True}
    if source is None and not partitions:
        raise ValueError("There is nothing to cluster: give a graph, points or partitions.")

    vertices = Vertices(source, partitions, may_lack=options.get("missing") == "absent")
    if graph is not None:
        makes_runs = not partitions or bool(options.get("detect")) or options.get("resolution") is not None
        attribute, sums = weight_attribute(options, makes_runs), options.get("repeats") == "sum"
        request["graph"] = read_edges(graph, attribute, vertices.numbers, sums)
        request["graph"]["lacks"] = [str(vertex) for vertex in islice(vertices.added, 4)]
    if points is not None:
        request["points"] = points.to_request(vertices if graph else None)
    request.update(
        _other_labels(vertices, options.get("missing"), **labels),
        vertices=len(vertices.ids),
        ids=None if call == "search" else vertices.names(),
        partitions=[partition.to_request() for partition in vertices.partitions],
    )
    return Answer(ask(request, progress), vertices, source is not None)


def ask(request: _native.Message, progress: Progress) -> _native.Message:
    """The library's answer. Its findings become values, and those that are warnings are raised as such."""
    display = Display(progress)
    try:
        fields = _native.run(request, display.update)
    finally:
        display.close()
    fields["findings"] = tuple(Finding(**finding) for finding in fields["findings"])
    for finding in fields["findings"]:
        if finding.severity == "warning":
            warn(finding.text)
    return fields


def warn(doubt: str) -> None:
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(doubt, ConsensusWarning, stacklevel=level)


def split_restriction(restrict_to: Any) -> tuple[Any, list[Any]]:
    if not (isinstance(restrict_to, (tuple, list)) and len(restrict_to) == 2):
        raise TypeError("restrict_to must be a pair: the earlier clusters, and the labels of those to divide.")
    return restrict_to[0], several(restrict_to[1])


def _other_labels(vertices: Vertices, missing: Any, truth: Any, match: Any, samples: Any,
                  restrict_to: Any) -> _native.Message:
    def place(labels: Any, name: str, may_lack: bool = True, may_add: bool = True) -> _native.Message | None:
        return None if labels is None else vertices.place(read_partition(labels, name), may_lack, may_add).to_request()

    within, clusters = (None, []) if restrict_to is None else split_restriction(restrict_to)
    return {
        "truth": place(truth, "truth", may_lack=missing in (None, "absent"), may_add=False),
        "match": place(match, "match"),
        "samples": place(samples, "samples"),
        "within": place(within, "restrict_to"),
        "clusters": [as_text(cluster) for cluster in clusters],
    }
