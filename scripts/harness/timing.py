"""The one timer, for commands and for calls."""
import os
import resource
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")

BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024

# A command's peak memory starts at its parent's, so a small process stands between it and a benchmark that holds data.
LAUNCHER = """
import os, sys, time
pipe, start = int(sys.argv[1]), time.perf_counter()
os.set_inheritable(pipe, False)
try:
    child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ)
except OSError as error:
    sys.exit(error.strerror)
_, status, usage = os.wait4(child, 0)
os.write(pipe, f"{time.perf_counter() - start} {usage.ru_utime + usage.ru_stime} {usage.ru_maxrss}".encode())
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass(frozen=True)
class Timing:
    """Seconds on the clock and on all processors, the peak of resident memory, and what a command printed."""

    wall: float
    processor: float
    peak_mb: float
    stdout: str = ""
    stderr: str = ""


def time_command(command: Sequence[object], env: Mapping[str, str] | None = None) -> Timing:
    """Runs a command, with `env` added to the environment. A command that fails ends the benchmark."""
    words = [str(word) for word in command]
    reading, writing = os.pipe()
    with open(reading) as figures:
        with open(writing, "w"):
            done = subprocess.run([sys.executable, "-I", "-S", "-c", LAUNCHER, str(writing), *words],
                                  env={**os.environ, **(env or {})}, pass_fds=[writing], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{shlex.join(words)} failed with status {done.returncode}:\n{done.stderr}")
        wall, processor, peak = map(float, figures.read().split())
    return Timing(wall, processor, peak * BYTES_PER_RSS_UNIT / 1e6, done.stdout, done.stderr)


def time_call(call: Callable[[], T]) -> tuple[Timing, T]:
    """Times a call, and returns its result too. The peak of memory is that of this process since it started."""
    wall, processor = time.perf_counter(), time.process_time()
    result = call()
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return Timing(wall, processor, peak * BYTES_PER_RSS_UNIT / 1e6), result


def fastest(measure: Callable[[], Timing], repeats: int = 3) -> Timing:
    """The repeat with the least wall time, since other work on a machine only ever adds to it."""
    return min((measure() for _ in range(repeats)), key=lambda timing: timing.wall)
