"""Checks the type and range of options, so that messages speak of Python's names."""
from __future__ import annotations

from numbers import Integral, Real
from typing import Any, Iterable, Optional, TypeVar

import numpy as np

Word = TypeVar("Word", str, Optional[str])

DEFAULT_SEED = 1
LARGEST_INT = 2**31 - 1
METHODS = {
    "median": "Median",
    "boem": "Boem",
    "lf": "LancichinettiFortunato",
    "kirkley-newman": "KirkleyNewman",
    "best-input": "BestInput",
}


def whole(name: str, value: Any, lowest: int = 1, highest: int = LARGEST_INT) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    if not lowest <= int(value) <= highest:
        raise ValueError(f"{name} must be from {lowest:,} to {highest:,}, not {value}.")
    return int(value)


def count_or_none(name: str, value: Any) -> int | None:
    return None if value is None else whole(name, value)


def real(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}.")
    # By way of text, so that NumPy's float32 0.6 stays 0.6.
    return float(str(value) if isinstance(value, np.floating) else value)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {value!r}.")
    return bool(value)


def one_of(name: str, value: Word, words: Iterable[Word]) -> Word:
    known = list(words)
    if not (value is None or isinstance(value, str)) or value not in known:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, known))}, not {value!r}.")
    return value


def several(value: Any) -> list[Any]:
    """One value or many, as a list."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def resolutions(name: str, values: Any) -> list[float]:
    numbers = [real(name, value) for value in several(values)]
    if not numbers or not all(0 < number < float("inf") for number in numbers):
        raise ValueError(f"{name} must be one or more numbers above 0, not {values!r}.")
    return numbers


def agreement(value: Any) -> float:
    share = real("agreement", value)
    if not (0.001 <= share <= 0.999 and abs(share - round(share, 3)) < 1e-12):
        raise ValueError(f"agreement must be from 0.001 to 0.999 with at most three decimals, not {value}.")
    return round(share, 3)


def grouping(value: Any) -> dict[str, Any]:
    if value is None or isinstance(value, str):
        return {"group_automatically": one_of("group", value, [None, "off", "auto"]) == "auto"}
    if not 0 <= real("group", value) <= 1:
        raise ValueError(f"group must be 'auto' or a distance from 0 to 1, not {value}.")
    return {"group_threshold": real("group", value)}


def detection(detect: Any, resolution: Any) -> list[str]:
    """The specs that were asked for."""
    if resolution is not None:
        if detect is not None:
            raise ValueError("Give resolution or detect, not both: detect='louvain:resolution=2' has its own.")
        return ["leiden:resolution=" + ",".join(map(repr, resolutions("resolution", resolution)))]
    specs = [] if detect is None else several(detect)
    if not all(isinstance(spec, str) for spec in specs):
        raise TypeError(f"detect must be text such as 'leiden:resolution=2', or a list of such, not {detect!r}.")
    return specs
