"""Turns the graphs of SciPy, NumPy, NetworkX and igraph into arrays, by the rules of the command's readers."""
from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, Iterable

import numpy as np
import numpy.typing as npt

from ._kinds import Codes, Ids, flat, is_instance, is_sparse

MAX_VERTICES = 500_000_000


@dataclass(frozen=True)
class Source:
    """A caller's graph, and what is known of its vertices before its edges are read."""

    graph: Any
    size: int
    ids: Ids | None = None
    #: Whether 0 to size-1 name the vertices too, as in igraph.
    numbered: bool = True
    #: Whether the partitions may have vertices that the graph lacks.
    may_grow: bool = False
    #: The key of a matrix in AnnData's obsp.
    key: str | None = None


@dataclass(frozen=True)
class EdgeRules:
    """The options on weights, as they apply to one job."""

    attribute: str
    keep_weights: bool
    drop_negative: bool
    sum_repeats: bool

    @property
    def reads_weights(self) -> bool:
        return self.keep_weights or self.drop_negative


@dataclass(frozen=True)
class Edges:
    """Entries as compressed rows (`starts`) or as pairs (`sources`)."""

    targets: Codes
    starts: npt.NDArray[np.int64] | None = None
    sources: Codes | None = None
    values: npt.NDArray[Any] | None = None
    zero_is_no_edge: bool = False


def open_graph(graph: Any) -> Source:
    source = graph if isinstance(graph, Source) else _describe(graph)
    if not 0 < source.size <= MAX_VERTICES:
        raise ValueError(f"The graph must have 1 to {MAX_VERTICES:,} vertices, not {source.size:,}.")
    return source


def _describe(graph: Any) -> Source:
    if is_instance(graph, "networkx", "Graph"):
        return Source(graph, len(graph), list(graph), numbered=False, may_grow=True)
    if is_instance(graph, "igraph", "Graph"):
        names = graph.vs["name"] if "name" in graph.vs.attributes() else None
        return Source(graph, graph.vcount(), names, may_grow=names is not None)
    if not (is_sparse(graph) or isinstance(graph, np.ndarray)):
        hint = ("For an AnnData object, use tl.consensus or tl.scan." if is_instance(graph, "anndata", "AnnData")
                else "For partitions alone, use find(None, partitions).")
        raise TypeError("The graph must be a SciPy sparse matrix, a NumPy matrix, or a NetworkX or igraph graph, "
                        f"not {type(graph).__name__}. {hint}")
    if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
        raise ValueError(f"The graph's matrix must be square, but its shape is {graph.shape}.")
    if graph.dtype.kind not in "biuf":
        raise TypeError(f"The graph's matrix must hold real numbers, not {graph.dtype}.")
    return Source(graph, int(graph.shape[0]))


def read_edges(source: Source, rules: EdgeRules, numbers: Codes | None) -> dict[str, Any]:
    """The request's `graph`. `numbers` has each vertex's number in the job, if that is not its position."""
    if is_instance(source.graph, "networkx", "Graph"):
        _check_attribute(rules, (rules.attribute in edge[2] for edge in source.graph.edges(data=True)))
        edges = _from_networkx(source.graph, rules)
    elif is_instance(source.graph, "igraph", "Graph"):
        _check_attribute(rules, [rules.attribute in source.graph.es.attributes()])
        edges = _from_igraph(source.graph, rules)
    else:
        edges = _from_matrix(source.graph, rules)
    if rules.sum_repeats:
        edges = _sum_repeats(edges, source.size, rules)
    arrays = {"starts": edges.starts, "sources": edges.sources, "targets": edges.targets, "values": edges.values,
              "numbers": numbers}
    return {
        **{key: array for key, array in arrays.items() if array is not None},
        "rows": source.size,
        "entries": len(edges.targets),
        "double_values": edges.values is not None and edges.values.itemsize == 8,
        "zero_is_no_edge": edges.zero_is_no_edge,
        "keep_weights": rules.keep_weights or rules.sum_repeats,
        "drop_negative": rules.drop_negative,
    }


def _check_attribute(rules: EdgeRules, found: Iterable[bool]) -> None:
    """A misspelt name would pass for a graph without weights."""
    if rules.reads_weights and rules.attribute != "weight" and not any(found):
        raise ValueError(f"No edge of the graph has the attribute {rules.attribute!r}; weight=None does without it.")


def _from_matrix(matrix: Any, rules: EdgeRules) -> Edges:
    if isinstance(matrix, np.ndarray):
        dense = np.asarray(matrix)
        rows, columns = dense.nonzero()
        return _matrix_edges(dense[rows, columns], columns, sources=flat(rows, np.int32))
    if matrix.format not in ("csr", "csc", "coo"):
        matrix = matrix.tocsr()
    _check_arrays(matrix)
    values_matter = rules.keep_weights or rules.sum_repeats or not matrix.data.min(initial=1) > 0
    # To SciPy, entries in one place are one entry with their sum.
    if values_matter and not matrix.has_canonical_format:
        _check_indices(matrix)
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    if matrix.format == "coo":
        return _matrix_edges(matrix.data if values_matter else None, matrix.col, sources=_vertex_numbers(matrix.row))
    # Columns read like rows, since direction does not count.
    count = matrix.indptr[-1]
    values = matrix.data[:count] if values_matter else None
    return _matrix_edges(values, matrix.indices[:count], starts=flat(matrix.indptr, np.int64))


def _check_arrays(matrix: Any) -> None:
    """SciPy lets anyone set a matrix's arrays, and the library trusts their lengths."""
    if matrix.format == "coo":
        sound = matrix.row.shape == matrix.col.shape == matrix.data.shape == (matrix.data.size,)
    else:
        starts = matrix.indptr
        sound = (starts.shape == (matrix.shape[0] + 1,) and matrix.indices.ndim == matrix.data.ndim == 1
                 and starts[0] == 0 and starts[-1] <= min(len(matrix.indices), len(matrix.data))
                 and (starts[1:] >= starts[:-1]).all())
    if not sound:
        raise ValueError("The graph's sparse matrix is damaged: its arrays do not fit each other.")


def _check_indices(matrix: Any) -> None:
    """The library checks each index as it reads, but SciPy's conversions would crash on a bad one."""
    for indices in (matrix.row, matrix.col) if matrix.format == "coo" else (matrix.indices,):
        if indices.min(initial=0) < 0 or indices.max(initial=0) >= matrix.shape[0]:
            raise ValueError(f"The graph has {matrix.shape[0]} vertices, but an entry beyond them.")


def _matrix_edges(values: npt.NDArray[Any] | None, targets: npt.NDArray[Any], **rows: Any) -> Edges:
    weights = None if values is None else flat(values, np.float32 if values.dtype == np.float32 else np.float64)
    return Edges(_vertex_numbers(targets), values=weights, zero_is_no_edge=True, **rows)


def _vertex_numbers(indices: npt.NDArray[Any]) -> Codes:
    # Clipped, so that a wild index stays out of range and does not wrap round into it.
    return flat(indices if indices.dtype == np.int32 else indices.clip(-1, MAX_VERTICES), np.int32)


def _from_networkx(graph: Any, rules: EdgeRules) -> Edges:
    position = {vertex: i for i, vertex in enumerate(graph)}
    if rules.sum_repeats or (rules.reads_weights and graph.is_multigraph()):
        listed = list(graph.edges(data=rules.attribute, default=1))
        sources, targets = (np.array([position[edge[end]] for edge in listed], np.int32) for end in (0, 1))
        weights = _weights([edge[2] for edge in listed], rules) if rules.reads_weights else None
        return Edges(targets, sources=sources, values=weights)

    # Walking the adjacency dictionaries is several times faster than graph.edges.
    adjacency = dict(graph.adjacency())
    rows = [adjacency[vertex] for vertex in position]
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    neighbours = chain.from_iterable(rows)
    are_positions = list(position) == list(range(len(position)))
    targets = np.fromiter(neighbours if are_positions else map(position.__getitem__, neighbours), np.int32, starts[-1])
    if not rules.reads_weights:
        return Edges(targets, starts)
    name = rules.attribute
    return Edges(targets, starts, values=_weights([data.get(name, 1) for row in rows for data in row.values()], rules))


def _from_igraph(graph: Any, rules: EdgeRules) -> Edges:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    weighted = rules.reads_weights and rules.attribute in graph.es.attributes()
    weights = _weights(graph.es[rules.attribute], rules) if weighted else None
    return Edges(ends[1::2].copy(), sources=ends[::2].copy(), values=weights)


def _weights(values: list[Any], rules: EdgeRules) -> npt.NDArray[np.float64]:
    try:
        return np.array(values, np.float64).reshape(len(values))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"The edge attribute {rules.attribute!r} must hold numbers ({error}); "
                         "ignore_weights=True does without it.") from None


def _sum_repeats(edges: Edges, size: int, rules: EdgeRules) -> Edges:
    from scipy.sparse import coo_matrix

    sources = edges.sources if edges.starts is None else np.repeat(np.arange(size), np.diff(edges.starts))
    assert sources is not None
    values = np.ones(len(sources)) if edges.values is None else edges.values
    kept = ~((values == 0) & edges.zero_is_no_edge | (values < 0) & rules.drop_negative)
    u, v = sources[kept], edges.targets[kept]
    with np.errstate(over="ignore"):
        weights = values[kept].astype(np.float32).astype(np.float64) if rules.keep_weights else np.ones(len(u))
    if not (np.isfinite(weights) & (weights >= 0)).all():
        # Left as they are for the library to refuse, since a sum could hide the fault.
        return edges
    sums = coo_matrix((weights, (np.maximum(u, v), np.minimum(u, v))), shape=(size, size)).tocsr()
    capped = np.minimum(sums.data, np.finfo(np.float32).max)
    return replace(_matrix_edges(capped, sums.indices, starts=flat(sums.indptr, np.int64)), zero_is_no_edge=False)
