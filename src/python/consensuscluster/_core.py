"""The limit on the threads of `consensus`, under the name that pamcon's README gives it."""
from __future__ import annotations

import os

from . import _options

_chosen: int | None = None


def set_num_threads(n: int) -> None:
    """Sets the most threads for later calls of `consensus`, in place of OMP_NUM_THREADS."""
    global _chosen
    _chosen = _options.whole("n", n)


def threads() -> int | None:
    """The limit in force, or None for one thread per core."""
    first = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    limit = _chosen or (int(first) if first.isdecimal() else None)
    return limit and min(limit, os.cpu_count() or 1)
