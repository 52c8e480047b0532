"""Turns labels of any type into int32 codes. Only which labels are equal matters; a missing one gets -1."""
from __future__ import annotations

from array import array
from numbers import Real
from typing import Any, Collection, Sequence

import numpy as np
import numpy.typing as npt

from ._kinds import Codes, examples, flat, is_instance

MISSING = -1

_LARGEST_CODE = np.iinfo(np.int32).max
_MISSING_WORDS = {"", "NA", "<NA>", "#N/A", "-1"}
_MISSING_WORDS_OF_ANY_CASE = {"nan", "n/a"}
_ROWS_IN_CACHE = 2048
_FEWEST_MEASUREMENTS = 10


def encode(labels: Any, name: str, missing_is_label: bool) -> Codes:
    if is_instance(labels, "pandas", "Series", "Index"):
        labels = labels.to_numpy() if isinstance(labels.dtype, np.dtype) and labels.dtype != object else labels.array
    try:
        if hasattr(labels, "factorize"):
            positions, distinct = labels.factorize()
            # pandas gives -1 to its own missing values, which picks the None at the end.
            codes: Codes = _code_distinct([*distinct, None], len(labels), name, missing_is_label)[positions]
            return codes
        if isinstance(labels, np.ndarray):
            return _encode_array(labels, name, missing_is_label)
        return _encode_objects(labels, name, missing_is_label)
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
        if not _are_codes(block, MISSING):
            return list(table.T)
        columns[:, start:start + _ROWS_IN_CACHE] = block.T
    return list(columns)


def _are_codes(numbers: npt.NDArray[Any], lowest: int) -> bool:
    return bool(lowest <= numbers.min(initial=0).item() and numbers.max(initial=0).item() <= _LARGEST_CODE)


def _encode_array(labels: npt.NDArray[Any], name: str, missing_is_label: bool) -> Codes:
    if labels.dtype.kind not in "biuf" or isinstance(labels, np.ma.MaskedArray):
        return _encode_objects(labels.tolist(), name, missing_is_label)
    is_float = labels.dtype.kind == "f"
    numbers = np.where(np.isnan(labels), MISSING, labels) if is_float else labels
    if _are_codes(numbers, 0 if missing_is_label else MISSING):
        codes: Codes = flat(numbers, np.int32)
        if not is_float or np.array_equal(codes, numbers):
            return codes
    distinct, positions = np.unique(labels, return_inverse=True)
    return _code_distinct(distinct.tolist(), len(labels), name, missing_is_label)[positions]


def _encode_objects(labels: list[Any], name: str, missing_is_label: bool) -> Codes:
    try:
        return _encode_array(np.frombuffer(array("q", labels), np.int64), name, missing_is_label)
    except (TypeError, OverflowError):
        distinct = dict.fromkeys(labels)
    code = dict(zip(distinct, _code_distinct(distinct, len(labels), name, missing_is_label).tolist()))
    return np.fromiter(map(code.__getitem__, labels), np.int32, len(labels))


def _code_distinct(distinct: Collection[Any], rows: int, name: str, missing_is_label: bool) -> Codes:
    fractions = [label for label in distinct if isinstance(label, (float, np.floating)) and label % 1 > 0]
    if len(fractions) >= _FEWEST_MEASUREMENTS and 2 * len(fractions) > rows:
        raise ValueError(f"{name} holds measurements ({examples(fractions)}), not the labels of clusters. "
                         "Leave it out or, if they are labels, turn them into text.")
    if missing_is_label:
        return np.array([0 if _is_null(label) else i for i, label in enumerate(distinct, 1)], np.int32)
    return np.array([MISSING if _is_missing(label) else i for i, label in enumerate(distinct)], np.int32)


def _is_null(label: Any) -> bool:
    return label is None or type(label).__name__ in ("NAType", "NaTType") or bool(label != label)


def _is_missing(label: Any) -> bool:
    if isinstance(label, str):
        return label in _MISSING_WORDS or label.lower() in _MISSING_WORDS_OF_ANY_CASE
    return _is_null(label) or (isinstance(label, Real) and float(label) == MISSING)
