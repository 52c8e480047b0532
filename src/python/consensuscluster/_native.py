"""Loads the compiled library and runs a job in it. ConsensusCluster.Native/README.md has the protocol.

Each job enters the library from a short-lived thread of its own. KeyboardInterrupt never reaches that thread, so the
job's arrays cannot be freed under it. And the .NET runtime never learns of the caller's thread, which may later fork.
"""
from __future__ import annotations

import _thread
import ctypes
import json
import os
import queue
import sys
import threading
import weakref
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np

Message = dict[str, Any]

_PATH = Path(__file__).with_name(
    "ConsensusCluster.Native" + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so"))
_ERRORS = {"value": ValueError, "type": TypeError, "memory": MemoryError, "runtime": RuntimeError}
_POLL_MILLISECONDS = 50
_HEAP_RANGE = "DOTNET_GCRegionRange"
# The runtime's threads and its smallest heap.
_LEAST_ADDRESS_SPACE = 512 << 20
# What x86-64-v3 adds, by the names that Linux gives them.
_AVX2_FLAGS = {"avx2", "bmi1", "bmi2", "fma", "movbe", "abm"}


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
                with _heap_within_limit():
                    self._tried = True
                    self._library = (_load_copy if self._inherited else _load)(_best_library())
            return self._library

    def forget(self, ticket: str) -> None:
        """Frees a kept outcome. It may run in any garbage collection, so it takes no lock that other code holds."""
        if self._library is None:
            return
        library, done = self._library, _thread.allocate_lock()

        def enter() -> None:
            library.consensus_forget(ticket.encode())
            done.release()

        done.acquire()
        with suppress(RuntimeError):
            _thread.start_new_thread(enter, ())
            done.acquire()

    def reset_after_fork(self) -> None:
        self._lock = threading.Lock()
        self._library = None
        self._inherited = self._tried


def _best_library() -> Path:
    wide = _PATH.with_suffix(".Avx2.so")
    try:
        with open("/proc/cpuinfo") as lines:
            flags = next((line for line in lines if line.startswith("flags")), "").split()
    except OSError:
        return _PATH
    return wide if _AVX2_FLAGS.issubset(flags) and wide.exists() else _PATH


def _free_address_space() -> int | None:
    """What `ulimit -v` or a batch system leaves; None without such a limit."""
    if sys.platform != "linux":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    if limit == resource.RLIM_INFINITY:
        return None
    return limit - int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()


@contextmanager
def _heap_within_limit() -> Iterator[None]:
    """As it starts, the runtime reserves half of the limit whatever is in use, and ends the process if it cannot."""
    free = _free_address_space()
    if free is None or _HEAP_RANGE in os.environ:
        yield
        return
    if free < _LEAST_ADDRESS_SPACE:
        raise MemoryError(f"The limit on address space (ulimit -v) leaves {max(free, 0) >> 20} MB, "
                          f"and consensuscluster needs {_LEAST_ADDRESS_SPACE >> 20} MB to start.")
    os.environ[_HEAP_RANGE] = f"{free >> 28 << 27:x}"
    try:
        yield
    finally:
        del os.environ[_HEAP_RANGE]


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
    library.consensus_forget.argtypes = [ctypes.c_char_p]
    library.consensus_forget.restype = None
    # The first call starts the runtime.
    library.consensus_version()
    return library


def _load_copy(path: Path) -> ctypes.CDLL:
    """A forked child has its parent's runtime without that runtime's threads, so it starts one of its own."""
    import tempfile

    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, path.name)
            copy.write_bytes(path.read_bytes())
            return _load(copy)
    except (OSError, RuntimeError) as error:
        raise RuntimeError(f"consensuscluster cannot start in this forked process ({error}). "
                           "Use multiprocessing's start method 'spawn'.") from error


_loader = _Loader()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_loader.reset_after_fork)


class Kept:
    """An outcome that the library keeps for as long as this lives, so that it can draw it."""

    def __init__(self, ticket: str, owns: bool = True) -> None:
        self._ticket = ticket
        if owns:
            weakref.finalize(self, _loader.forget, ticket).atexit = False

    def draw(self, call: str, title: str | None = None) -> str:
        text: str = run({"call": call, "ticket": self._ticket, "title": title}, lambda _: None)["text"]
        return text

    def __deepcopy__(self, memo: object) -> Kept:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Kept, (self._ticket, False)


def _describe(array: Any) -> Message:
    if not (isinstance(array, np.ndarray) and array.flags.c_contiguous and array.flags.aligned):
        raise TypeError(f"A {type(array).__name__} of this layout cannot be passed to the library.")
    return {"address": array.ctypes.data, "length": array.size, "type": array.dtype.name}


def _take_over(fields: Message) -> Any:
    """Copies an array out of the library, and gives a kept outcome its owner."""
    if "ticket" in fields:
        return {**fields, "ticket": Kept(fields["ticket"])}
    if "address" not in fields:
        return fields
    array = np.empty(fields["length"], fields["type"])
    ctypes.memmove(array.ctypes.data, fields["address"], array.nbytes)
    return array


def _drive(request: Message, messages: queue.SimpleQueue[Message], stop: threading.Event) -> None:
    try:
        library = _loader.get()
        words = json.dumps({**request, "language": "python"}, default=_describe, ensure_ascii=False)
        # Names of files can hold lone surrogates.
        job = library.consensus_start(words.encode(errors="replace"))
        if not job:
            raise MemoryError("There is no memory or thread left to start the job.")
        try:
            while not stop.is_set():
                text = library.consensus_poll(job, _POLL_MILLISECONDS)
                if text is None:
                    continue
                message = json.loads(text, object_hook=_take_over)
                messages.put(message)
                if "result" in message or "error" in message:
                    break
        finally:
            library.consensus_release(job)
    except Exception as error:
        messages.put({"exception": error})


def run(request: Message, on_progress: Callable[[str | None], None]) -> Message:
    """Returns the job's result. `on_progress` gets each step, and None now and then between them."""
    messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
    stop = threading.Event()
    driver = threading.Thread(target=_drive, args=(request, messages, stop), name="consensuscluster")
    try:
        driver.start()
        while True:
            try:
                message = messages.get(timeout=0.2)
            except queue.Empty:
                message = {}
            if "result" in message:
                result: Message = message["result"]
                return result
            if "error" in message:
                raise _ERRORS[message["kind"]](message["error"])
            if "exception" in message:
                raise message.pop("exception")
            on_progress(message.get("progress"))
    finally:
        stop.set()
        if driver.is_alive():
            driver.join()
