"""One repeatable clustering from many: the median of partitions of a graph.

`find` gives the consensus of your runs, or of runs that it makes. `scan` also chooses the resolution. `tl` has both for
AnnData objects, and `consensus` is pamcon's call.
"""
from . import tl
from ._api import find, scan
from ._job import ConsensusWarning
from ._pamcon import consensus
from ._result import Result, Scale, ScanResult

__all__ = ["ConsensusWarning", "Result", "Scale", "ScanResult", "consensus", "find", "scan", "tl"]


def __getattr__(name: str) -> str:
    # On demand, since importlib.metadata takes longer to import than this package.
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
