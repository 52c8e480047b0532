"""The library inside an interpreter: the GIL, Ctrl-C, threads, forks and memory."""
import os
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import consensuscluster as cc
import pytest
from samples import noisy_runs, planted

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it needs fork or /proc")

# LONG takes many minutes, so a script that ends within its time limit has stopped it.
PRELUDE = """
import contextlib, os, signal, sys, threading, time
import consensuscluster as cc
from samples import noisy_runs, planted

LONG = dict(graph=planted(6000, inside=0), detect="leiden:iterations=100", runs=10_000, threads=1)

def small(seed=1):
    return cc.find(planted(), seed=seed, runs=4).labels.tolist()

def megabytes():
    return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20
"""


def run_script(code, prelude=PRELUDE, **environment):
    """Runs code in an interpreter of its own, and returns what it printed."""
    paths = [str(Path(__file__).parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    done = subprocess.run([sys.executable, "-c", prelude + textwrap.dedent(code)], capture_output=True, text=True,
                          env={**os.environ, "PYTHONPATH": os.pathsep.join(paths), **environment}, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_the_library_tells_its_version():
    assert run_script("""
        import ctypes, consensuscluster as cc
        version = ctypes.CDLL(str(cc._native._PATH)).consensus_version
        version.restype = ctypes.c_char_p
        print(version().decode())
    """, prelude="") == [cc.__version__]


def test_no_other_library_is_imported():
    assert run_script("""
        import sys, consensuscluster as cc
        print(cc.find(None, [[0, 0, 1, 1]] * 2).clusters, *{"pandas", "networkx", "igraph", "anndata"} & {*sys.modules})
    """, prelude="") == ["2"]


@linux_only
@pytest.mark.parametrize("call", ["cc.find(**LONG", "cc.scan(LONG['graph'], runs=10_000, threads=1"])
def test_other_threads_run_and_ctrl_c_stops_the_work(call):
    assert run_script(f"""
        before, started = small(), threading.Event()

        def interrupt():
            started.wait()
            sum(range(10**6))
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            {call}, progress=lambda step: started.set())
        except KeyboardInterrupt:
            used = time.process_time()
            time.sleep(0.5)
            print("idle" if time.process_time() - used < 0.1 else "busy", small() == before)
    """) == ["idle", "True"]


def test_progress_comes_on_the_callers_thread_and_may_stop_the_work():
    def give_up(step):
        raise LookupError(threading.get_ident())

    with pytest.raises(LookupError, match=str(threading.get_ident())):
        cc.find(planted(), progress=give_up)
    assert not [thread for thread in threading.enumerate() if thread.name == "consensuscluster"]


def test_calls_from_several_threads():
    graph = planted(1200)

    def job(i):
        partitions = noisy_runs(1200, seed=i) if i % 2 else None
        return cc.find(graph, partitions, seed=i, threads=1 + i % 3).labels.tolist()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(job, range(16))) == [job(i) for i in range(16)]


def test_the_interpreter_may_end_during_a_call():
    assert run_script("""
        started = threading.Event()
        threading.Thread(target=lambda: cc.find(**LONG, progress=lambda step: started.set()), daemon=True).start()
        print(started.wait())
    """) == ["True"]


@linux_only
def test_a_forked_child_works_even_if_its_parent_was_in_a_call():
    assert run_script("""
        import multiprocessing
        expected, started = [small(seed) for seed in range(4)], threading.Event()
        threading.Thread(target=lambda: cc.find(**LONG, progress=lambda step: started.set()), daemon=True).start()
        started.wait()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(small, range(4)) == expected, flush=True)

        def descend(generations):
            child = os.fork()
            if child == 0:
                signal.alarm(100)
                # Large enough for collections, which must stop every thread that the runtime knows.
                cc.find(planted(60_000), noisy_runs(60_000, noise=0.01))
                sys.exit(small(3) != expected[3] or generations > 1 and descend(generations - 1))
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])

        print(descend(2), small(0) == expected[0])
    """) == ["True", "0", "True"]


@linux_only
def test_a_forked_child_that_cannot_start_says_so():
    assert run_script("""
        import tempfile
        small()
        if os.fork() == 0:
            tempfile.tempdir = "/proc/no-such-folder"
            try:
                small()
            except RuntimeError as error:
                print("spawn" in str(error))
        else:
            os.wait()
    """) == ["True"]


@linux_only
def test_repeated_calls_leak_nothing():
    # A managed leak would pass the heap's cap; a native one, 1 MB a call, would show in the size of the process.
    growth, threads, files = map(int, run_script("""
        graph, runs = planted(60_000, inside=1, degree=2), noisy_runs(60_000, count=2, noise=0)

        def calls(count):
            for _ in range(count):
                cc.find(graph, runs)
                for faulty in (dict(method="boem", refine=True), dict(progress=lambda step: 1 / 0)):
                    with contextlib.suppress(ValueError, ZeroDivisionError):
                        cc.find(graph, runs, **faulty)
            return megabytes(), len(os.listdir("/proc/self/task")), len(os.listdir("/proc/self/fd"))

        before = calls(15)
        print(*(after - first for first, after in zip(before, calls(60))))
    """, DOTNET_GCHeapHardLimit=f"{64 << 20:x}", MALLOC_MMAP_THRESHOLD_=str(1 << 17)))
    assert growth < 32 and threads < 20 and files == 0


@linux_only
def test_a_large_jobs_memory_goes_back():
    # Left to itself, glibc keeps up to 100 MB of NumPy's freed arrays, as the threads' timing has it.
    kept, = run_script("""
        import numpy as np
        runs = np.arange(6_000_000, dtype=np.int32) % 7
        small()
        before = megabytes()
        cc.find(None, [runs, runs])
        print(megabytes() - before)
    """, MALLOC_MMAP_THRESHOLD_=str(1 << 17))
    assert int(kept) < 32


def test_a_job_that_does_not_fit_raises_memory_error():
    assert run_script("""
        from scipy import sparse
        try:
            cc.find(sparse.coo_matrix((50_000_000, 50_000_000)))
        except MemoryError:
            print(len(small()))
    """, DOTNET_GCHeapHardLimit=f"{48 << 20:x}") == ["240"]


@linux_only
@pytest.mark.parametrize("used, free, outcome", [(0, 4096, "240"), (6000, 2500, "240"), (0, 100, "MemoryError")])
def test_a_limit_on_address_space_as_on_shared_computers(used, free, outcome):
    assert run_script(f"""
        import numpy, resource
        held = numpy.empty({used} << 20, numpy.uint8)
        limit = int(open("/proc/self/statm").read().split()[0]) * os.sysconf("SC_PAGE_SIZE") + ({free} << 20)
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

        def attempt():
            try:
                print(len(small()), flush=True)
            except MemoryError:
                print("MemoryError", flush=True)

        attempt()
        if os.fork() == 0:
            attempt()
        else:
            print(os.wait()[1])
    """) == [outcome, outcome, "0"]


@linux_only
def test_the_library_for_older_processors_gives_the_same_bytes():
    script = """
        import hashlib, numpy
        {}
        result = cc.find(points=numpy.random.default_rng(0).normal(size=(12_000, 5)), runs=2)
        print(hashlib.sha256(result.confidence.tobytes() + result.labels.tobytes()).hexdigest())
        print("Avx2" in open("/proc/self/maps").read())
    """
    usual, is_wide = run_script(script.format(""))
    if is_wide == "False":
        pytest.skip("this processor has no AVX2")
    assert run_script(script.format("cc._native._AVX2_FLAGS.add('no such flag')")) == [usual, "False"]
