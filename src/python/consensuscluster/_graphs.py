"""Turns the graphs of SciPy, NumPy, pandas, NetworkX and igraph into arrays. The library applies the rules."""
from __future__ import annotations

from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
import numpy.typing as npt

from ._kinds import Codes, Ids, examples, flat, ids_of, is_instance, is_sparse, unmasked

# The library's limit. It is checked here too, before any array of that length is made.
MAX_VERTICES = 500_000_000

Arrays = dict[str, Any]


@dataclass(frozen=True)
class Source:
    """A caller's graph, and what is known of its vertices before its edges are read. Points are one without edges."""

    graph: Any
    size: int
    ids: Ids | None = None
    #: Whether 0 to size-1 name the vertices too, as in igraph.
    numbered: bool = True
    #: Whether the partitions may have vertices that the graph lacks.
    may_grow: bool = False
    #: The key of a matrix in AnnData's obsp.
    key: str | None = None

    @property
    def keeps_order(self) -> bool:
        """The command numbers points by their rows, whatever their ids."""
        return self.graph is None

    @property
    def title(self) -> str:
        return "the table of points" if self.graph is None else "the graph"


def open_graph(graph: Any, least: int = 1) -> Source:
    source = graph if isinstance(graph, Source) else _describe(graph)
    if not least <= source.size <= MAX_VERTICES:
        raise ValueError(f"The graph must have 1 to {MAX_VERTICES:,} vertices, not {source.size:,}.")
    return source


def weight_attribute(options: dict[str, Any], makes_runs: bool) -> str | None:
    """Where the weights are, or None if the job has no use for them. Reading them can take longer than the search."""
    is_used = (makes_runs and not options.get("ignore_weights")) or options.get("negative") == "drop"
    name = options.get("weight")
    return (name if isinstance(name, str) else "weight") if is_used else None


def read_edges(source: Source, attribute: str | None, numbers: Codes | None, sums: bool = False) -> Arrays:
    """The request's `graph`. `numbers` has each vertex's number in the job, if that is not its position."""
    if is_instance(source.graph, "networkx", "Graph"):
        arrays = _from_networkx(source.graph, attribute)
    elif is_instance(source.graph, "igraph", "Graph"):
        arrays = _from_igraph(source.graph, attribute)
    else:
        arrays = {**_from_matrix(source.graph, attribute is not None or sums), "is_matrix": True, "name": source.key}
    return {**arrays, "rows": source.size, "numbers": numbers}


def read_weights(values: Any, attribute: str) -> npt.NDArray[np.float64]:
    try:
        return np.array(values, np.float64).reshape(len(values))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"The edge attribute {attribute!r} must hold numbers ({error}); "
                         "ignore_weights=True does without it.") from None


def _describe(graph: Any) -> Source:
    if is_instance(graph, "networkx", "Graph"):
        return Source(graph, len(graph), list(graph), numbered=False, may_grow=True)
    if is_instance(graph, "igraph", "Graph"):
        names = graph.vs["name"] if "name" in graph.vs.attributes() else None
        return Source(graph, graph.vcount(), names, may_grow=names is not None)
    if is_instance(graph, "pandas", "DataFrame") and graph.shape[0] == graph.shape[1]:
        return _describe_frame(graph)
    if not (is_sparse(graph) or isinstance(graph, np.ndarray)):
        hint = ("For an AnnData object, use tl.consensus or tl.scan." if is_instance(graph, "anndata", "AnnData")
                else "For measurements, use points=; for partitions alone, find(None, partitions).")
        raise TypeError("The graph must be a square matrix or DataFrame, or a NetworkX or igraph graph, "
                        f"not {type(graph).__name__}{getattr(graph, 'shape', '')}. {hint}")
    if len(graph.shape) != 2 or graph.shape[0] != graph.shape[1]:
        raise ValueError(f"The graph's matrix must be square, but its shape is {graph.shape}. "
                         "For measurements, use points=.")
    if graph.dtype.kind not in "biuf":
        raise TypeError(f"The graph's matrix must hold real numbers, not {graph.dtype}.")
    return Source(graph, int(graph.shape[0]))


def _describe_frame(frame: Any) -> Source:
    """Rows and columns name the same vertices, or only one of the two has names. Files give a header as text."""
    rows, columns = ids_of(frame.index), ids_of(frame.columns)
    place = {str(name): i for i, name in enumerate(columns)}
    unnamed = range(len(rows))
    if len(place) == len(rows) and place.keys() == set(map(str, rows)):
        frame = frame.iloc[:, [place[str(name)] for name in rows]]
    elif unnamed not in (rows, columns) and rows != columns:
        raise ValueError(f"A graph's matrix has the same vertices along both sides, but the rows are {examples(rows)} "
                         f"and the columns {examples(columns)}. For measurements, use points=.")
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        raise TypeError("The graph's matrix must hold real numbers. If a column has the names, make it the index.")
    ids = columns if rows == unnamed and place.keys() != set(map(str, rows)) else rows
    return Source(frame.to_numpy(np.float64, na_value=np.nan), len(rows), None if ids == unnamed else ids)


def _from_matrix(matrix: Any, values_matter: bool) -> Arrays:
    if isinstance(matrix, np.ndarray):
        dense = unmasked(matrix, 0)
        if dense.dtype.kind == "f":
            return {"values": _values(dense.T if dense.flags.f_contiguous else dense)}
        rows, columns = dense.nonzero()
        return {"sources": _vertices(rows), "targets": _vertices(columns), "values": _values(dense[rows, columns])}
    if matrix.format not in ("csr", "csc", "coo"):
        matrix = matrix.tocsr()
    _check_arrays(matrix)
    values_matter = values_matter or not matrix.data.min(initial=1) > 0
    # To SciPy, entries in one place are one entry with their sum.
    if values_matter and not matrix.has_canonical_format:
        _check_indices(matrix)
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    values = _values(matrix.data) if values_matter else None
    if matrix.format == "coo":
        return {"sources": _vertices(matrix.row), "targets": _vertices(matrix.col), "values": values}
    return {"starts": flat(matrix.indptr, np.int64), "targets": _vertices(matrix.indices), "values": values}


def _check_arrays(matrix: Any) -> None:
    """SciPy lets anyone set a matrix's arrays, and its own code trusts their lengths."""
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


def _values(values: npt.NDArray[Any]) -> npt.NDArray[Any]:
    return flat(values, np.float32 if values.dtype == np.float32 else np.float64)


def _vertices(indices: npt.NDArray[Any]) -> Codes:
    # Clipped, so that a wild index stays out of range and does not wrap round into it.
    return flat(indices if indices.dtype == np.int32 else indices.clip(-1, MAX_VERTICES), np.int32)


def _from_networkx(graph: Any, attribute: str | None) -> Arrays:
    position = {vertex: i for i, vertex in enumerate(graph)}
    if graph.is_multigraph():
        listed = list(graph.edges(data=True))
        arrays: Arrays = {end: np.array([position[edge[i]] for edge in listed], np.int32)
                          for i, end in enumerate(("sources", "targets"))}
        return {**arrays, **_attributes([edge[2] for edge in listed], attribute)} if attribute else arrays

    # Walking the adjacency dictionaries is several times faster than graph.edges.
    adjacency = dict(graph.adjacency())
    rows = [adjacency[vertex] for vertex in position]
    starts = np.cumsum([0, *map(len, rows)], dtype=np.int64)
    neighbours = chain.from_iterable(rows)
    are_positions = list(position) == list(range(len(position)))
    targets = np.fromiter(neighbours if are_positions else map(position.__getitem__, neighbours), np.int32, starts[-1])
    arrays = {"starts": starts, "targets": targets, "is_mirrored": not graph.is_directed()}
    if attribute:
        arrays.update(_attributes([data for row in rows for data in row.values()], attribute))
    return arrays


def _attributes(edges: list[dict[Any, Any]], attribute: str) -> Arrays:
    if any(attribute in data for data in edges):
        weights = read_weights([data.get(attribute, 1) for data in edges], attribute)
        return {"attributes": [attribute], "values": weights}
    return {"attributes": sorted(map(str, set(chain.from_iterable(edges))))}


def _from_igraph(graph: Any, attribute: str | None) -> Arrays:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
    names = graph.es.attributes()
    return {"sources": ends[::2].copy(), "targets": ends[1::2].copy(), "attributes": names,
            "values": read_weights(graph.es[attribute], attribute) if attribute and attribute in names else None}
