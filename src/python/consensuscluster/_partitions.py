"""Reads partitions in the shapes that NumPy, pandas, NetworkX and igraph give them."""
from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from enum import Enum, auto
from itertools import chain
from typing import Any

import numpy as np

from ._kinds import Codes, Ids, is_instance, is_sparse
from ._labels import columns_of, encode

_FEWEST_IDS = 10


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
    codes: Codes
    ids: Ids | None = None

    def __str__(self) -> str:
        return _title(self.name)

    def looks_like_ids(self) -> bool:
        """Whether it is a column without a repeated label, of a table whose index was never set."""
        if self.shape is not Shape.TABLE or not isinstance(self.ids, range) or len(self.codes) < _FEWEST_IDS:
            return False
        return all(len(np.unique(codes)) == len(codes) for codes in (self.codes[:1000], self.codes))


def read_partitions(partitions: Any, missing_is_label: bool) -> list[Labelling]:
    """Reads one partition or many."""
    if is_instance(partitions, "pandas", "DataFrame"):
        ids = _ids_of(partitions.index)
        return [Labelling(str(name), Shape.TABLE, encode(column, _title(name), missing_is_label), ids)
                for name, column in partitions.items()]
    return [read_partition(partition, str(name), missing_is_label) for name, partition in _split(partitions)]


def read_partition(partition: Any, name: str, missing_is_label: bool) -> Labelling:
    title = _title(name)
    if is_instance(partition, "igraph", "Clustering"):
        partition = partition.membership
    if is_instance(partition, "pandas", "DataFrame") and partition.shape[1] == 1:
        partition = partition.iloc[:, 0]
    if is_instance(partition, "pandas", "Series"):
        return Labelling(name, Shape.TABLE, encode(partition, title, missing_is_label), _ids_of(partition.index))
    if isinstance(partition, Mapping):
        return Labelling(name, Shape.DICT, encode(list(partition.values()), title, missing_is_label), list(partition))
    if not _is_collection(partition) or isinstance(partition, Set) and not _holds_collections(partition):
        raise TypeError(f"{title} must be labels, a dict of labels or a list of sets, not {type(partition).__name__}.")
    if getattr(partition, "ndim", 1) != 1:
        raise ValueError(f"{title} must have one dimension, but its shape is {partition.shape}.")
    if not (isinstance(partition, np.ndarray) or hasattr(partition, "factorize")):
        partition = list(partition)
    if _holds_collections(partition):
        return _from_clusters(partition, name)
    return Labelling(name, Shape.ARRAY, encode(partition, title, missing_is_label))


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
    return Labelling(name, Shape.SETS, codes, list(chain.from_iterable(members)))


def _ids_of(index: Any) -> Ids:
    ids: Ids = (range(index.start, index.stop, index.step) if is_instance(index, "pandas", "RangeIndex")
                else index.tolist())
    return ids


def _is_collection(value: object) -> bool:
    return (isinstance(value, Iterable) and not isinstance(value, (str, bytes))
            and getattr(value, "ndim", 1) != 0)


def _holds_collections(values: Iterable[Any], kind: type = object) -> bool:
    first = next(iter(values), None)
    return _is_collection(first) and isinstance(first, kind)


def _title(name: object) -> str:
    return "The truth" if name == "truth" else f"Partition {name}"
