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


def examples(values: Iterable[object]) -> str:
    first = [repr(value) for value in islice(values, 4)]
    return ", ".join(first[:3] + ["..."] * (len(first) > 3))
