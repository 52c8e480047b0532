"""Loads the compiled library and runs a job in it. ConsensusCluster.Native/Exports.cs is the other side.

Each job enters the library from a short-lived thread of its own. KeyboardInterrupt never reaches that thread, so the
job's arrays cannot be freed under it. And the .NET runtime never learns of the caller's thread, which may later fork.
"""
from __future__ import annotations

import ctypes
import json
import os
import queue
import sys
import threading
from pathlib import Path
from typing import Any, Callable

import numpy as np

Message = dict[str, Any]

_PATH = Path(__file__).with_name(
    "ConsensusCluster.Native" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so"))
_ERRORS = {"value": ValueError, "memory": MemoryError, "runtime": RuntimeError}
_POLL_MILLISECONDS = 50


class _Loader:
    """Loads the library once in each process."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._library: ctypes.CDLL | None = None
        self._tried = False
        self._inherited = False

    def get(self) -> ctypes.CDLL:
        with self._lock:
            if self._library is None:
                self._tried = True
                self._library = _load_copy() if self._inherited else _load(_PATH)
            return self._library

    def forget_after_fork(self) -> None:
        self._lock = threading.Lock()
        self._library = None
        self._inherited = self._tried


def _load(path: Path) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise RuntimeError(f"The compiled library of consensuscluster cannot be loaded: {error}") from error
    library.consensus_start.argtypes = [ctypes.c_char_p]
    library.consensus_start.restype = ctypes.c_void_p
    library.consensus_poll.argtypes = [ctypes.c_void_p, ctypes.c_int]
    library.consensus_poll.restype = ctypes.c_char_p
    library.consensus_release.argtypes = [ctypes.c_void_p]
    library.consensus_release.restype = None
    return library


def _load_copy() -> ctypes.CDLL:
    """A forked child has its parent's runtime without that runtime's threads, so it starts one of its own."""
    import tempfile

    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, _PATH.name)
            copy.write_bytes(_PATH.read_bytes())
            return _load(copy)
    except (OSError, RuntimeError) as error:
        raise RuntimeError(f"consensuscluster cannot start in this forked process ({error}). "
                           "Use multiprocessing's start method 'spawn'.") from error


_loader = _Loader()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_loader.forget_after_fork)


def _address_of(array: Any) -> int:
    if not (isinstance(array, np.ndarray) and array.flags.c_contiguous and array.flags.aligned):
        raise TypeError(f"A {type(array).__name__} of this layout cannot be passed to the library.")
    return int(array.ctypes.data)


def _copy_if_array(fields: Message) -> Any:
    if "address" not in fields:
        return fields
    array = np.empty(fields["length"], fields["dtype"])
    ctypes.memmove(array.ctypes.data, fields["address"], array.nbytes)
    return array


def _drive(request: Message, messages: queue.SimpleQueue[Message], stop: threading.Event) -> None:
    try:
        library = _loader.get()
        job = library.consensus_start(json.dumps(request, default=_address_of).encode())
        if not job:
            raise MemoryError("There is no memory or thread left to start the job.")
        try:
            while not stop.is_set():
                text = library.consensus_poll(job, _POLL_MILLISECONDS)
                if text is None:
                    continue
                message = json.loads(text, object_hook=_copy_if_array)
                messages.put(message)
                if "result" in message or "error" in message:
                    break
        finally:
            library.consensus_release(job)
    except Exception as error:
        messages.put({"exception": error})


def run(request: Message, on_progress: Callable[[str | None], None]) -> tuple[Message, list[str]]:
    """Returns the job's result and its notes. `on_progress` gets each step, and None now and then between them."""
    messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
    stop = threading.Event()
    driver = threading.Thread(target=_drive, args=(request, messages, stop), name="consensuscluster")
    notes: list[str] = []
    try:
        driver.start()
        while True:
            try:
                message = messages.get(timeout=0.2)
            except queue.Empty:
                message = {}
            if "result" in message:
                return message["result"], notes
            if "error" in message:
                raise _ERRORS[message["kind"]](message["error"])
            if "exception" in message:
                raise message.pop("exception")
            if "note" in message:
                notes.append(message["note"])
            on_progress(message.get("progress"))
    finally:
        stop.set()
        if driver.is_alive():
            driver.join()
