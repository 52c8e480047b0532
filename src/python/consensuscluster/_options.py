"""Puts options in the forms of JSON. The library checks their types and ranges."""
from __future__ import annotations

import math
from numbers import Integral, Real
from typing import Any, Iterable

import numpy as np

DEFAULT_SEED = 1
LARGEST_INT = 2**31 - 1


def to_request(options: dict[str, Any]) -> dict[str, Any]:
    plain = {name: _plain(name, value) for name, value in options.items()}
    if options.get("weight", "") is None:
        plain["ignore_weights"] = True
    return plain


def whole(name: str, value: Any, highest: int = LARGEST_INT) -> int:
    """For the few options that never reach the library under their own names."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    if not 1 <= int(value) <= highest:
        raise ValueError(f"{name} must be from 1 to {highest:,}, not {value}.")
    return int(value)


def _plain(name: str, value: Any) -> Any:
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        # By way of text, so that NumPy's float32 0.6 stays 0.6.
        number = float(str(value) if isinstance(value, np.floating) else value)
        return number if math.isfinite(number) else {math.inf: "Infinity", -math.inf: "-Infinity"}.get(number, "NaN")
    if isinstance(value, Iterable):
        return [_plain(name, item) for item in value]
    raise TypeError(f"{name} cannot be {value!r}.")
