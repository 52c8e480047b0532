"""One repeatable clustering from many: the median of partitions of a graph.

`find` gives the consensus of your runs, or of runs that it makes from a graph or points. `scan` also chooses the scale,
and `track` follows clusters through time. `pp` and `tl` are for AnnData objects, and `consensus` is pamcon's call.
"""
from . import pp, tl
from ._api import find, scan
from ._job import ConsensusWarning, Finding
from ._pamcon import consensus
from ._result import Result, Scale, ScanResult
from ._track import TrackResult, track

__all__ = ["ConsensusWarning", "Finding", "Result", "Scale", "ScanResult", "TrackResult", "consensus", "find", "pp",
           "scan", "tl", "track"]


def __getattr__(name: str) -> str:
    # On demand, since importlib.metadata takes longer to import than this package.
    if name == "__version__":
        from importlib.metadata import version

        return version(__name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
