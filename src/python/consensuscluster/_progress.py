"""Shows what a long job is doing."""
from __future__ import annotations

import sys
import time
from typing import Callable, Union

Progress = Union[bool, Callable[[str], object], None]

_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_REDRAWS = 0.2
_SECONDS_BETWEEN_LOG_LINES = 5.0


class Display:
    """One line that rewrites itself in a terminal or a notebook, and a line now and then in a log."""

    def __init__(self, progress: Progress) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be True, False, None or a function, not {progress!r}.")
        self._progress = progress
        # Notebooks paint standard error red.
        in_notebook = "ipykernel" in sys.modules
        self._stream = sys.stdout if in_notebook else sys.stderr
        self._live = in_notebook or (hasattr(self._stream, "isatty") and self._stream.isatty())
        self._began = time.monotonic()
        self._due = _QUIET_SECONDS
        self._step = "reading the input"
        self._width = 0

    def update(self, step: str | None) -> None:
        """Takes a new step, or None if only time has passed."""
        self._step = step or self._step
        if callable(self._progress):
            if step:
                self._progress(step)
        elif self._progress is not False:
            seconds = time.monotonic() - self._began
            if seconds >= self._due or (self._progress and step):
                self._due = seconds + (_SECONDS_BETWEEN_REDRAWS if self._live else _SECONDS_BETWEEN_LOG_LINES)
                self._show(f"consensus: {self._step} ({seconds:.0f} s)")

    def close(self) -> None:
        if self._width:
            self._write("\r" + " " * self._width + "\r")

    def _show(self, line: str) -> None:
        if self._live:
            self._width = max(self._width, len(line))
        self._write("\r" + line.ljust(self._width) if self._live else line + "\n")

    def _write(self, text: str) -> None:
        try:
            print(text, end="", file=self._stream, flush=True)
        except (OSError, ValueError):
            # A closed stream must not cost the result.
            self._progress = False
