"""Turns labels of any type into what the library takes: numbers, or positions in a list of texts.

Only which labels are equal matters here. The library decides which of them are missing.
"""
from __future__ import annotations

import unicodedata
from array import array
from typing import Any, Optional, Sequence

import numpy as np
import numpy.typing as npt

from ._kinds import flat, is_instance

#: A number that is missing, and a position that is none.
MISSING = -1

Levels = Optional[list[Optional[str]]]
Encoded = tuple[npt.NDArray[Any], Levels]

_LARGEST_CODE = np.iinfo(np.int32).max
_LARGEST_EXACT = 2**53
_ROWS_IN_CACHE = 2048


def encode(labels: Any, name: str) -> Encoded:
    if is_instance(labels, "pandas", "Series", "Index"):
        labels = labels.to_numpy() if isinstance(labels.dtype, np.dtype) and labels.dtype != object else labels.array
    try:
        if hasattr(labels, "factorize"):
            positions, distinct = labels.factorize()
            return _encode_distinct(list(distinct), positions)
        return _encode_array(labels) if isinstance(labels, np.ndarray) else _encode_objects(labels)
    except TypeError as error:
        raise TypeError(f"The labels of {name} must be numbers, text or other hashable values: {error}.") from None


def columns_of(table: npt.NDArray[Any]) -> Sequence[npt.NDArray[Any]]:
    """The columns of an array. Those of small integers come contiguous, transposed a cache's worth at a time."""
    if isinstance(table, np.ma.MaskedArray):
        return list(table.T)
    table = np.asarray(table)
    if table.dtype.kind not in "iu" or table.flags.f_contiguous:
        return list(table.T)
    columns = np.empty(table.shape[::-1], np.int32)
    for start in range(0, len(table), _ROWS_IN_CACHE):
        block = table[start:start + _ROWS_IN_CACHE]
        if not _fit_int32(block):
            return list(table.T)
        columns[:, start:start + _ROWS_IN_CACHE] = block.T
    return list(columns)


def as_text(label: Any) -> str:
    """A label as the library names it. The two ways to write an accent are one, as they are in files."""
    if isinstance(label, (float, np.floating)) and label % 1 == 0:
        label = int(label)
    return unicodedata.normalize("NFC", label.decode(errors="replace") if isinstance(label, bytes) else str(label))


def _fit_int32(numbers: npt.NDArray[Any]) -> bool:
    return bool(-_LARGEST_CODE <= numbers.min(initial=0).item() and numbers.max(initial=0).item() <= _LARGEST_CODE)


def _encode_array(labels: npt.NDArray[Any]) -> Encoded:
    if labels.dtype.kind not in "biuf" or isinstance(labels, np.ma.MaskedArray):
        return _encode_objects(labels.tolist())
    if labels.dtype.kind == "f":
        return flat(labels, np.float64), None
    if _fit_int32(labels):
        return flat(labels, np.int32), None
    distinct, positions = np.unique(labels, return_inverse=True)
    return _encode_distinct(distinct.tolist(), positions)


def _encode_objects(labels: list[Any]) -> Encoded:
    try:
        return _encode_array(np.frombuffer(array("q", labels), np.int64))
    except (TypeError, OverflowError):
        position = {label: i for i, label in enumerate(dict.fromkeys(labels))}
    return _encode_distinct(list(position), np.fromiter(map(position.__getitem__, labels), np.int32, len(labels)))


def _encode_distinct(distinct: list[Any], positions: npt.NDArray[Any]) -> Encoded:
    """pandas gives its own missing values the position -1, which picks what is put at the end."""
    if all(_is_null(label) or _is_exact_float(label) for label in distinct):
        return np.array([np.nan if _is_null(label) else label for label in (*distinct, None)], float)[positions], None
    levels = [None if _is_null(label) else as_text(label) for label in distinct]
    first: dict[str | None, int] = {}
    codes = [first.setdefault(levels[i], i) if isinstance(label, str) else i for i, label in enumerate(distinct)]
    return np.array([*codes, MISSING], np.int32)[positions], levels


def _is_exact_float(label: Any) -> bool:
    return isinstance(label, (float, np.floating)) or (
        isinstance(label, (int, np.integer)) and abs(int(label)) <= _LARGEST_EXACT)


def _is_null(label: Any) -> bool:
    return label is None or type(label).__name__ in ("NAType", "NaTType") or bool(label != label)
