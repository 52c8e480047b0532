"""What the benchmarks share: one timer, one table printer, and ratios judged against their targets.

Scores of accuracy are in `harness.accuracy`, which alone needs NumPy and SciPy.
"""
from .tables import Target, print_table
from .timing import Timing, fastest, time_call, time_command

__all__ = ["Target", "Timing", "fastest", "print_table", "time_call", "time_command"]
