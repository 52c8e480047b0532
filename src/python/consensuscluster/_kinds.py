"""Tells the types of other libraries apart without importing them, and names values in messages."""
from __future__ import annotations

import sys
from itertools import islice
from typing import Any, Hashable, Iterable, Sequence

import numpy as np
import numpy.typing as npt

Ids = Sequence[Hashable]
Codes = npt.NDArray[np.int32]
Positions = npt.NDArray[np.intp]


def is_instance(value: object, module: str, *types: str) -> bool:
    """A library that was never imported cannot have made the value."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in types))


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def flat(values: Any, dtype: npt.DTypeLike) -> npt.NDArray[Any]:
    """The values as the library reads them, without a copy if they are so already."""
    return np.require(values, dtype, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def unmasked(values: Any, filler: float) -> npt.NDArray[Any]:
    """A plain array, with the filler in place of what a mask hides."""
    return np.where(values.mask, filler, values.data) if isinstance(values, np.ma.MaskedArray) else np.asarray(values)


def examples(values: Iterable[object]) -> str:
    first = [repr(value) for value in islice(values, 4)]
    return ", ".join(first[:3] + ["..."] * (len(first) > 3))


def ids_of(index: Any) -> Ids:
    """The ids in an index of pandas."""
    ids: Ids = (range(index.start, index.stop, index.step) if is_instance(index, "pandas", "RangeIndex")
                else index.tolist())
    return ids


def named_columns(table: Any) -> list[tuple[str, Any]] | None:
    """The columns of a table of pandas, polars or Arrow, or of a record array; None for anything else."""
    if is_instance(table, "pandas", "DataFrame"):
        return [(str(name), column) for name, column in table.items()]
    if is_instance(table, "polars", "DataFrame"):
        return [(column.name, plain_column(column)) for column in table.get_columns()]
    if is_instance(table, "pyarrow", "Table", "RecordBatch"):
        return list(zip(table.schema.names, map(plain_column, table.columns)))
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [(name, table[name]) for name in table.dtype.names]
    return None


def plain_column(column: Any) -> Any:
    """A column of polars or Arrow as an array, with None or NaN for its nulls. Anything else stays as it is."""
    if is_instance(column, "polars", "Series"):
        return column.to_numpy()
    if is_instance(column, "pyarrow", "Array", "ChunkedArray"):
        # A dictionary's nulls do not survive the conversion to NumPy.
        return np.array(column.to_pylist(), object) if hasattr(column.type, "index_type") else np.asarray(column)
    return column


def several(value: Any) -> list[Any]:
    """One value or many, as a list."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
