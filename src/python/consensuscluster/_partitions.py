"""Reads partitions in the shapes that NumPy, data frames, NetworkX and igraph give them."""
from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import chain
from typing import Any

import numpy as np
import numpy.typing as npt

from ._kinds import Ids, ids_of, is_instance, is_sparse, named_columns, plain_column
from ._labels import Levels, columns_of, encode

_TITLES = {"truth": "The truth", "points": "The table of points", "match": "match", "samples": "samples",
           "restrict_to": "restrict_to"}


class Shape(Enum):
    """What a partition was given as, which decides how much the order of its vertices means."""

    ARRAY = auto()
    TABLE = auto()
    DICT = auto()
    SETS = auto()


@dataclass(frozen=True)
class Labelling:
    """One partition. Without `ids`, its labels are in the order of the vertices."""

    name: str
    shape: Shape
    codes: npt.NDArray[Any]
    levels: Levels = None
    ids: Ids | None = None
    #: The names in the graph of igraph's clustering. They count only where its positions would mislead.
    own_ids: Ids | None = None
    #: Whether it is a column of a table without an index.
    may_be_ids: bool = False

    def __str__(self) -> str:
        return _title(self.name)

    def to_request(self) -> dict[str, Any]:
        return {"name": self.name, "values": self.codes, "levels": self.levels, "may_be_ids": self.may_be_ids}


def read_partitions(partitions: Any) -> list[Labelling]:
    """Reads one partition or many."""
    columns = named_columns(partitions)
    if columns is None:
        return [read_partition(partition, str(name)) for name, partition in _split(plain_column(partitions))]
    ids = ids_of(partitions.index) if is_instance(partitions, "pandas", "DataFrame") else None
    shape, may_be_ids = Shape.ARRAY if ids is None else Shape.TABLE, ids is None or isinstance(ids, range)
    return [Labelling(name, shape, *encode(column, _title(name)), ids, may_be_ids=may_be_ids)
            for name, column in columns]


def read_partition(partition: Any, name: str) -> Labelling:
    title = _title(name)
    if is_instance(partition, "igraph", "Clustering"):
        graph = getattr(partition, "graph", None)
        names = graph.vs["name"] if graph is not None and "name" in graph.vs.attributes() else None
        return replace(read_partition(partition.membership, name), own_ids=names)
    if hasattr(partition, "_as_labelling"):
        labelling: Labelling = partition._as_labelling(name)
        return labelling
    columns = named_columns(partition)
    if columns is not None and len(columns) != 1:
        raise ValueError(f"{title} must have one dimension, but it is a table of {len(columns)} columns.")
    partition = plain_column(partition) if columns is None else columns[0][1]
    if is_instance(partition, "pandas", "Series"):
        return Labelling(name, Shape.TABLE, *encode(partition, title), ids_of(partition.index))
    if isinstance(partition, Mapping):
        return Labelling(name, Shape.DICT, *encode(list(partition.values()), title), list(partition))
    if not _is_collection(partition) or isinstance(partition, Set) and not _holds_collections(partition):
        raise TypeError(f"{title} must be labels, a dict of labels or a list of sets, not {type(partition).__name__}.")
    if getattr(partition, "ndim", 1) != 1:
        raise ValueError(f"{title} must have one dimension, but its shape is {partition.shape}.")
    if not (isinstance(partition, np.ndarray) or hasattr(partition, "factorize")):
        partition = list(partition)
    if _holds_collections(partition):
        return _from_clusters(partition, name)
    return Labelling(name, Shape.ARRAY, *encode(partition, title))


def _split(partitions: Any) -> Iterable[tuple[object, Any]]:
    if is_instance(partitions, "pandas", "Series"):
        return [(0 if partitions.name is None else partitions.name, partitions)]
    if is_instance(partitions, "igraph", "Clustering") or hasattr(partitions, "factorize"):
        return [(0, partitions)]
    if isinstance(partitions, Mapping):
        return partitions.items() if _holds_collections(partitions.values()) else [(0, partitions)]
    if isinstance(partitions, np.ndarray) and partitions.ndim != 1:
        if partitions.ndim != 2:
            raise ValueError("An array of partitions has one row per vertex and one column per partition, "
                             f"but this one's shape is {partitions.shape}.")
        return enumerate(columns_of(partitions))
    if not _is_collection(partitions) or is_sparse(partitions):
        raise TypeError("The partitions must be an array, a DataFrame, or a list of arrays, dicts or lists of sets, "
                        f"not {type(partitions).__name__}.")
    items: Any = partitions if isinstance(partitions, np.ndarray) else list(partitions)
    if len(items) == 0:
        return []
    # Labels, or sets of vertices, are the parts of a single partition.
    first = items[0]
    is_single = not _is_collection(first) or isinstance(first, Set) and not _holds_collections(first, Set)
    return [(0, items)] if is_single else enumerate(items)


def _from_clusters(clusters: Iterable[Any], name: str) -> Labelling:
    members = []
    for cluster in clusters:
        if not _is_collection(cluster):
            raise TypeError(f"{_title(name)} mixes clusters with labels such as {cluster!r}.")
        members.append(cluster.tolist() if isinstance(cluster, np.ndarray) else list(cluster))
    codes = np.repeat(np.arange(len(members), dtype=np.int32), [len(cluster) for cluster in members])
    return Labelling(name, Shape.SETS, codes, None, list(chain.from_iterable(members)))


def _is_collection(value: object) -> bool:
    return (isinstance(value, Iterable) and not isinstance(value, (str, bytes))
            and getattr(value, "ndim", 1) != 0)


def _holds_collections(values: Iterable[Any], kind: type = object) -> bool:
    first = next(iter(values), None)
    return _is_collection(first) and isinstance(first, kind)


def _title(name: object) -> str:
    return _TITLES.get(str(name), f"Partition {name}")
