"""Pairs the vertices of a graph and of partitions, and numbers them as the command does.

The search breaks ties by vertex number, so equal labels need equal numbering: numbers ascend, and names follow their
first table, or natural order if the partitions are sets, or else the graph. Formats/Identity/VertexMatcher.cs does the
same for files. The order of a dict never counts: one that was filled from a set has another in each interpreter.
"""
from __future__ import annotations

import re
from dataclasses import replace
from functools import cached_property
from itertools import repeat
from typing import Any, Hashable

import numpy as np
import numpy.typing as npt

from ._graphs import Source
from ._kinds import Codes, Ids, Positions, examples
from ._labels import MISSING
from ._partitions import Labelling, Shape

_DIGITS = re.compile(r"[0-9]+")
_NUMBER = re.compile(r"0|[1-9][0-9]*")


class _Index:
    """Finds vertices by their ids."""

    def __init__(self, ids: Ids, owner: str) -> None:
        self.ids = ids
        self.owner = owner

    @cached_property
    def position(self) -> dict[Hashable, int]:
        position = dict(zip(self.ids, range(len(self.ids))))
        if len(position) < len(self.ids):
            repeated = (vertex for i, vertex in enumerate(self.ids) if position[vertex] != i)
            raise ValueError(f"Vertices occur more than once in {self.owner}: {examples(repeated)}.")
        return position

    @cached_property
    def _listed(self) -> list[Hashable]:
        return list(self.ids)

    def find(self, ids: Ids) -> Positions | None:
        """The position of each id, or -1; None if they are these very ids, in order."""
        if ids is self.ids or ids == self.ids or (len(ids) == len(self.ids) and list(ids) == self._listed):
            return None
        return np.fromiter(map(self.position.get, ids, repeat(-1)), np.intp, len(ids))


class Vertices:
    """The vertices of a job, with the partitions on them.

    `ids` is in the caller's order, which results keep. `numbers` has the job's number for each, or is None if the two
    orders are one. `partitions` are in the job's order.
    """

    def __init__(self, graph: Source | None, partitions: list[Labelling], may_lack: bool) -> None:
        self._graph = graph
        self._last: tuple[Ids | None, Positions | None] = (None, None)
        self._is_anonymous = False
        partitions = [self._by_place(partition, may_lack) for partition in _by_own_ids(partitions, graph)]
        keyed = [partition for partition in partitions if partition.ids is not None]
        leader = next((partition for partition in keyed if partition.shape is not Shape.SETS), next(iter(keyed), None))
        self._index = self._choose(partitions, leader)
        keeps_order = graph is not None and graph.keeps_order
        if not isinstance(self._index.ids, range) and not keeps_order:
            self._index.position  # Refuses repeated ids.
        if graph is None or graph.may_grow:
            self._grow(keyed if may_lack else [leader] if leader else [])
        self.ids = self._index.ids
        self.added = self.ids[graph.size:] if graph else ()
        aligned = [self._align(partition, may_lack) for partition in partitions]
        self._order = None if keeps_order else self._job_order(keyed)
        self.numbers: Codes | None = None
        if self._order is not None:
            self.numbers = np.empty(len(self.ids), np.int32)
            self.numbers[self._order] = np.arange(len(self.ids))
        self.partitions = [replace(partition, codes=self._renumber(codes))
                           for partition, codes in zip(partitions, aligned)]

    def place(self, labels: Labelling, may_lack: bool, may_add: bool = False) -> Labelling:
        """Labels in the job's order, which they never influence. With `may_add`, other vertices are passed over."""
        if labels.own_ids is not None and _overlap(labels.own_ids, self.ids) and not self._is_anonymous:
            labels = replace(labels, ids=labels.own_ids)
        if self._is_anonymous and labels.shape is Shape.TABLE and _pairs_by_row(labels, len(self.ids)):
            labels = replace(labels, ids=None)
        labels = self._by_place(labels, may_lack)
        positions = self._positions(labels) if may_add else None
        if positions is not None and (positions >= 0).any():
            known = positions >= 0
            labels = replace(labels, codes=labels.codes[known], ids=[self.ids[i] for i in positions[known].tolist()])
        return replace(labels, codes=self._renumber(self._align(labels, may_lack)))

    def names(self) -> list[str] | None:
        """The ids as text, in the job's order; None if they are its numbers."""
        if self.ids == range(len(self.ids)):
            return None
        return list(map(str, self.ids if self._order is None else map(self.ids.__getitem__, self._order.tolist())))

    def restore(self, values: npt.NDArray[Any]) -> npt.NDArray[Any]:
        """From the job's order to the caller's."""
        return values if self.numbers is None else values[self.numbers]

    def _by_place(self, partition: Labelling, may_lack: bool) -> Labelling:
        """igraph's vertices answer to their numbers as well as to their names."""
        graph = self._graph
        if (graph is None or graph.ids is None or not graph.numbered or partition.ids is None
                or _are_integers(graph.ids) or not _are_places(partition.ids, graph.size)):
            return partition
        places = _Index(range(graph.size), graph.title)
        codes = _scatter(partition, places.find(partition.ids), places, may_lack)
        return replace(partition, shape=Shape.ARRAY, codes=codes, ids=None)

    def _choose(self, partitions: list[Labelling], leader: Labelling | None) -> _Index:
        graph = self._graph
        if graph is not None and graph.ids is not None:
            return _Index(graph.ids, graph.title)
        if leader is None or leader.ids is None:
            self._is_anonymous = True
            return (_Index(range(graph.size), graph.title) if graph
                    else _Index(range(len(partitions[0].codes)), _lower(partitions[0])))
        if graph is None:
            ids = sorted(leader.ids, key=_natural_key) if leader.shape is Shape.SETS else leader.ids
            return _Index(ids, _lower(leader))
        if leader.shape is not Shape.TABLE or not _pairs_by_row(leader, graph.size):
            return _Index(range(graph.size), graph.title)
        index = _Index(leader.ids, _lower(leader))
        for other in partitions:
            if (other.shape is Shape.TABLE and other.ids is not None and len(other.ids) == graph.size
                    and index.find(other.ids) is not None):
                raise ValueError(f"{other} has another index than {index.owner}, and the graph has no names to tell "
                                 "which order is its own.")
        return index

    def _grow(self, partitions: list[Labelling]) -> None:
        """Adds the vertices that only these partitions have, unless their ids have nothing to do with the others."""
        known = self._index
        added: dict[Hashable, None] = {}
        for partition in partitions:
            positions = self._positions(partition)
            if positions is not None and partition.ids is not None and (self._graph is None or (positions >= 0).any()):
                added.update((partition.ids[row], None) for row in np.flatnonzero(positions < 0).tolist())
        # A mere shift of the ids, as by one, adds as many as it lacks; the error should show both.
        lacks = len(partitions) == 1 and len(partitions[0].codes) < len(known.ids) + len(added)
        if added and not lacks:
            self._index = _Index([*known.ids, *added], known.owner)
            self._last = (None, None)

    def _positions(self, partition: Labelling) -> Positions | None:
        # The columns of a DataFrame share their ids.
        if partition.ids is not None and partition.ids is not self._last[0]:
            self._last = (partition.ids, self._index.find(partition.ids))
        return None if partition.ids is None else self._last[1]

    def _align(self, partition: Labelling, may_lack: bool) -> npt.NDArray[Any]:
        count = len(self._index.ids)
        if partition.ids is None and len(partition.codes) != count:
            raise ValueError(f"{partition} has {len(partition.codes):,} labels, but {self._index.owner} has {count:,} "
                             "vertices. An array has one row per vertex, a list has one item per partition, and a "
                             "cluster is a set.")
        return _scatter(partition, self._positions(partition), self._index, may_lack)

    def _job_order(self, keyed: list[Labelling]) -> Positions | None:
        """The position of the job's first vertex, its second, and so on; None if that is the caller's order."""
        ids: Any = self.ids
        if isinstance(ids, range) and ids.step > 0:
            return None
        whole = [partition for partition in keyed if len(partition.codes) == len(ids)]
        whole_tables = [table for table in whole if table.shape is Shape.TABLE]
        if all(map(_is_number, ids)):
            order = np.argsort(np.array([int(vertex) for vertex in ids]))
        elif whole_tables:
            return self._positions(whole_tables[0])
        elif self._graph and not self.added and any(partition.shape is Shape.DICT for partition in whole):
            return None
        elif keyed and (self.added or self._are_all_listed(keyed)):
            order = np.array(natural_order(ids))
        else:
            return None
        return None if (order[1:] > order[:-1]).all() else order

    def _are_all_listed(self, keyed: list[Labelling]) -> bool:
        listed: set[Hashable] = set()
        for partition in keyed:
            listed.update(partition.ids or ())
            if len(listed) == len(self.ids):
                return True
        return False

    def _renumber(self, codes: npt.NDArray[Any]) -> npt.NDArray[Any]:
        return codes if self._order is None else codes[self._order]


def natural_order(ids: Ids, numbers_first: bool = True) -> list[int]:
    """The positions of ids, sorted with a run of digits as a number. The command has plain numbers first."""
    if numbers_first:
        return sorted(range(len(ids)), key=lambda i: _natural_key(ids[i]))
    return sorted(range(len(ids)), key=lambda i: _DIGITS.sub(_sortable_digits, str(ids[i])))


def _by_own_ids(partitions: list[Labelling], graph: Source | None) -> list[Labelling]:
    """igraph's clusterings go by position, unless their graphs name the same vertices in another order."""
    own = [partition.own_ids for partition in partitions if partition.own_ids is not None]
    keys = next((partition.ids for partition in partitions if partition.ids is not None), None)
    graph_ids = None if graph is None else graph.ids
    known = next((ids for ids in (graph_ids, keys) if own and ids is not None and _overlap(own[0], ids)), None)
    if not own or ((known is None or known is graph_ids) and all(ids == list(known or own[0]) for ids in own)):
        return partitions
    # Beside a graph without names they are as tables are, and get a refusal.
    shape = Shape.TABLE if graph is not None and graph_ids is None else Shape.DICT
    return [partition if partition.own_ids is None else replace(partition, shape=shape, ids=partition.own_ids)
            for partition in partitions]


def _overlap(some: Ids, others: Ids) -> bool:
    return not set(some).isdisjoint(others)


def _scatter(partition: Labelling, positions: Positions | None, index: _Index, may_lack: bool) -> npt.NDArray[Any]:
    if positions is None or partition.ids is None:
        return partition.codes
    times = np.bincount(positions + 1, minlength=len(index.ids) + 1)[1:]
    strangers = [partition.ids[row] for row in np.flatnonzero(positions < 0)]
    repeated = [index.ids[i] for i in np.flatnonzero(times > 1)]
    lacking = [] if may_lack else [index.ids[i] for i in np.flatnonzero(times == 0)]
    if strangers or repeated or lacking:
        kinds = ((strangers, f"not in {index.owner}"), (repeated, "listed more than once"), (lacking, "left out"))
        faults = "; ".join(f"{len(ids):,} {fault} ({examples(ids)})" for ids, fault in kinds if ids)
        hint = ""
        if strangers and partition.shape is Shape.TABLE:
            hint = " To pair a table with the vertices by row order, pass its .to_numpy()."
        elif not strangers and not repeated:
            hint = " For runs on samples of the vertices, use missing='absent'."
        raise ValueError(f"{partition} has the wrong vertices: {faults}.{hint}")
    codes = np.full(len(index.ids), MISSING, partition.codes.dtype)
    codes[positions] = partition.codes
    return codes


def _pairs_by_row(table: Labelling, size: int) -> bool:
    """Whether a table's index can name the rows of a matrix: it has names, or the numbers that a filter has left."""
    ids: Any = table.ids
    if len(ids) != size or _are_places(ids, size):
        return False
    if _are_shuffled_numerals(ids):
        raise ValueError(f"{table} has the numbers of the vertices as its index, but as text and out of order. To "
                         "match by those numbers, use .rename(index=int); to pair by row order, pass its .to_numpy().")
    return not _are_integers(ids) or bool((np.diff(ids) > 0).all())


def _are_shuffled_numerals(ids: Ids) -> bool:
    """AnnData's default names, after sorting. Nothing tells whether the matrix was sorted with them."""
    if not all(isinstance(vertex, str) and _is_number(vertex) for vertex in ids):
        return False
    numbers, places = [int(str(vertex)) for vertex in ids], list(range(len(ids)))
    return numbers != places and sorted(numbers) == places


def _are_integers(ids: Ids) -> bool:
    return isinstance(ids, range) or all(isinstance(vertex, (int, np.integer)) for vertex in ids)


def _are_places(ids: Any, size: int) -> bool:
    return ids == range(size) or _are_integers(ids) and 0 <= min(ids, default=0) and max(ids, default=0) < size


def _is_number(vertex: Any) -> bool:
    if isinstance(vertex, str):
        return _NUMBER.fullmatch(vertex) is not None
    return isinstance(vertex, (int, float, np.integer)) and bool(vertex >= 0 and vertex % 1 == 0)


def _natural_key(vertex: Any) -> tuple[int, Any, str]:
    """Numbers first; then names, in which a run of digits counts as a number."""
    if _is_number(vertex):
        return 0, int(vertex), ""
    name = str(vertex)
    return 1, _DIGITS.sub(_sortable_digits, name), name


def _sortable_digits(digits: re.Match[str]) -> str:
    # Against other characters it sorts as a digit; against digits, by length first.
    number = digits[0].lstrip("0")
    return f"0{len(number):04}{number}"


def _lower(partition: Labelling) -> str:
    return f"partition {partition.name}"
