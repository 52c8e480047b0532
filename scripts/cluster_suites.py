"""The suites of scripts/benchmark-cluster. Each prints what every process used, then its targets."""
import argparse
import contextlib
import hashlib
import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from nodes import Node

GENERATOR = Path(__file__).resolve().parent.parent / "tests" / "ConsensusCluster.Benchmarks"
COMMUNITY_SIZE = 5000
LIFETIME = 3600
Words = Sequence[object]


@dataclass
class Usage:
    cpu: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.cpu:.1f} s, {self.peak_mb:,.0f} MB"


@dataclass
class Outcome:
    """One job. The digest is that of its result, or None if it failed."""

    status: int
    last_words: str
    digest: str | None
    seconds: float
    coordinator: Usage
    workers: list[Usage]


def verdict(target: str, measured: str, is_met: bool) -> None:
    print(f"- {target}: {measured} ({'met' if is_met else 'MISSED'})", flush=True)


def agree(outcomes: Sequence[Outcome]) -> bool:
    return outcomes[0].digest is not None and len({outcome.digest for outcome in outcomes}) == 1


def busy_share(nodes: Sequence[Node], wait: Callable[[], object]) -> list[float]:
    """The share of a core that each node uses during a wait."""
    began, before = time.monotonic(), [node.cpu_so_far() for node in nodes]
    wait()
    return [(node.cpu_so_far() - cpu) / (time.monotonic() - began) for node, cpu in zip(nodes, before)]


class Suites:
    NAMES = ["capped", "growth", "billion", "detection", "idle"]

    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options, self.scratch = options, scratch
        self.data: Path = (options.keep or scratch / "data").resolve()
        self.data.mkdir(parents=True, exist_ok=True)
        self.address = f"127.0.0.1:{options.port}"
        self.tls = [] if options.plain else ["--tls", scratch / "certs"]
        self.is_built = False
        subprocess.run([options.consensus, "certs", scratch / "certs"], check=True, capture_output=True)

    def run(self, name: str) -> None:
        print(f"\n## {name}\n")
        if name != "idle":
            print("| Job | Wall, s | Coordinator: processor, peak | Each worker | Result |\n" + "| --- " * 5 + "|")
        getattr(self, name)()

    def capped(self) -> None:
        """Six workers take a job that one node refuses, and share its processor time."""
        cap = self.options.cap
        for folds in self.options.folds:
            job = self.planted(1_000_000, 80, folds)
            whole = self.measure(f"{folds} folds: single node", job)
            refused = self.measure(f"single node, {cap} MB", job, cap=cap)
            streamed = self.measure(f"6 workers, {cap} MB", job, workers=6, cap=cap)
            direct = self.measure(f"6 workers, {cap} MB, --data", job, workers=6, cap=cap, data=True)
            verdict("one node refuses", refused.last_words, refused.digest is None and "memory" in refused.last_words)
            verdict("the workers give the uncapped bytes", "with and without --data", agree([whole, streamed, direct]))
            shares = [
                cpu / whole.coordinator.cpu
                for cpu in (direct.coordinator.cpu, max(worker.cpu for worker in direct.workers))]
            verdict(
                "with --data, under half of the single node's processor time",
                "coordinator {:.0%}, busiest worker {:.0%}".format(*shares), agree([direct]) and max(shares) < 0.5)

    def growth(self) -> None:
        """The coordinator's memory does not follow the edges."""
        for folds in self.options.folds:
            for data in (False, True):
                mode = f"{folds} folds{', --data' if data else ''}"
                few, many = (
                    self.measure(f"{mode}: {each} edges a vertex", self.planted(1_000_000, each, folds), 4, data=data)
                    for each in (20, 80))
                growth = many.coordinator.peak_mb / few.coordinator.peak_mb - 1
                verdict(
                    "the coordinator's peak grows under 10%", f"{growth:+.1%}",
                    agree([few]) and agree([many]) and growth < 0.1)

    def billion(self) -> None:
        """Needs 20 GB of disk for the inputs."""
        outcome = self.measure("4 workers, --data", self.planted(25_000_000, 40, "much"), 4, data=True)
        peak = max(usage.peak_mb for usage in [outcome.coordinator, *outcome.workers]) * 2**20 / 1e9
        verdict("it finishes with no process above 5 GB", f"{peak:.2f} GB", agree([outcome]) and peak <= 5)

    def detection(self) -> None:
        """Each worker has a core to itself, but for the coordinator's share."""
        job = ["--graph", self.detection_graph(), "--runs", 16]
        pairs = [
            [self.measure(f"{workers} pinned worker(s)", job, workers, pinned=True) for workers in (1, 2)]
            for _ in range(self.options.repeats)]
        one, two = (min(outcome.seconds for outcome in outcomes) for outcomes in zip(*pairs))
        verdict("two workers are 1.7 times as fast as one", f"{one / two:.2f}", one / two >= 1.7)
        verdict("the same bytes", "in every run", agree([outcome for pair in pairs for outcome in pair]))

    def idle(self) -> None:
        """Measures for 15 s, after 15 s in which the runtime finishes compiling."""
        def settled(nodes: Sequence[Node]) -> list[float]:
            time.sleep(15)
            return busy_share(nodes, lambda: time.sleep(15))

        job = ["--graph", self.detection_graph(), "--runs", 1000]
        with self.workers(2) as workers:
            shares = {"a worker without a coordinator": max(settled(workers))}
            with self.coordinator(job, 3) as coordinator:
                coordinator.wait_for("waiting", joined=2)
                waiting, *joined = settled([coordinator, *workers])
                shares |= {"a coordinator that waits for workers": waiting, "a worker without work": max(joined)}
        with self.workers(1), self.coordinator(job, 1) as coordinator:
            coordinator.wait_for("placed")
            shares["a coordinator that waits for detection runs"] = settled([coordinator])[0]
        for node, share in shares.items():
            verdict(f"{node} uses under 3% of a core", f"{share:.1%}", share < 0.03)

    def detection_graph(self) -> Path:
        graph: Path = self.options.detection_graph or self.graph(self.scaled(515_000), 20)
        return graph

    def scaled(self, vertices: int) -> int:
        return COMMUNITY_SIZE * max(2, round(vertices * float(self.options.scale) / COMMUNITY_SIZE))

    def graph(self, vertices: int, edges_each: int) -> Path:
        file = self.data / f"planted-{vertices}-{edges_each}.mtx"
        self.generate(file, "graph", vertices, vertices * edges_each)
        return file

    def planted(self, vertices: int, edges_each: int, folds: str) -> Words:
        """The inputs of a job with 16 partitions."""
        vertices = self.scaled(vertices)
        prefix = self.data / f"planted-{vertices}-{folds}"
        self.generate(prefix, "partitions", vertices, 16, folds)
        return ["--graph", self.graph(vertices, edges_each), "--partitions", *(f"{prefix}.{i}" for i in range(16))]

    def generate(self, target: Path, *arguments: object) -> None:
        done = Path(f"{target}.done")
        if not done.exists():
            command = ["dotnet", "run", "--project", GENERATOR, "--configuration", "Release"]
            command += ["--no-build"] if self.is_built else ["--property:RunAnalyzers=false"]
            subprocess.run([str(word) for word in [*command, "--", "planted", *arguments, target]], check=True)
            self.is_built = True
            done.touch()

    def start(self, arguments: Words, cap: int | None, core: int | None = None) -> Node:
        pin = [] if core is None else ["taskset", "--cpu-list", core]
        environment = {} if cap is None else {"DOTNET_GCHeapHardLimit": f"{cap * 1_000_000:x}"}
        return Node([*pin, self.options.consensus, *arguments], ".", environment, LIFETIME)

    def coordinator(self, job: Words, workers: int, cap: int | None = None) -> Node:
        cluster = ["--listen", self.address, "--workers", workers, *self.tls] if workers else []
        return self.start(["run", *job, "--output", self.scratch / "out.tsv", *cluster], cap)

    @contextlib.contextmanager
    def workers(
        self, count: int, cap: int | None = None, data: bool = False, pinned: bool = False
    ) -> Iterator[list[Node]]:
        cores = sorted(os.sched_getaffinity(0))
        threads = 1 if pinned else max(1, len(cores) // max(1, count))
        command = ["worker", "--join", self.address, "--threads", threads, *self.tls]
        command += ["--data", self.data] if data else []
        with contextlib.ExitStack() as stack:
            nodes = [stack.enter_context(self.start(command, cap, cores[i] if pinned else None)) for i in range(count)]
            for node in nodes:
                node.wait_for("waiting")
            yield nodes

    def measure(
        self, title: str, job: Words, workers: int = 0, cap: int | None = None, data: bool = False, pinned: bool = False
    ) -> Outcome:
        """A worker's processor time runs from its own start to the job's end."""
        with self.workers(workers, cap, data, pinned) as nodes:
            began = time.monotonic()
            with self.coordinator(job, workers, cap) as coordinator:
                status = coordinator.wait()
            cpu = [node.cpu_so_far() for node in nodes]
        digest = None
        if status == 0:
            with open(self.scratch / "out.tsv", "rb") as result:
                digest = hashlib.file_digest(result, "sha256").hexdigest()[:8]
        outcome = Outcome(
            status, coordinator.last_words(), digest, coordinator.ended - began,
            Usage(coordinator.cpu, coordinator.peak_mb), [Usage(used, node.peak_mb) for used, node in zip(cpu, nodes)])
        cells = [title, f"{outcome.seconds:.1f}", outcome.coordinator, "; ".join(map(str, outcome.workers))]
        print("|", *(f"{cell} |" for cell in [*cells, digest or f"status {status}: {outcome.last_words}"]), flush=True)
        return outcome
