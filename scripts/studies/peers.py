"""Sets detection beside an earlier build of this tool, and beside GVE-Leiden."""
import re
import subprocess
import sys
from argparse import Namespace
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from statistics import mean, median

import numpy as np
import scipy.io  # type: ignore[import]
import scipy.sparse  # type: ignore[import]
from numpy.typing import NDArray

from .tool import Result, Tool, print_table

# How far the runs may fall behind the earlier build's.
MODULARITY_LOSS = 0.002
LIKENESS_RISE = 0.02
ACCURACY_LOSS = 0.005

GVE_RESULT = re.compile(r"\{([\d.]+)ms,.* ([\d.]+) modularity,.*\} leidenStaticOmp")


class Edges:
    """The unweighted graph of a Matrix Market file, with each edge once."""

    def __init__(self, path: Path) -> None:
        matrix = abs(scipy.io.mmread(str(path)))
        lower = scipy.sparse.tril(matrix + matrix.T, -1).tocoo()
        self.vertices: int = lower.shape[0]
        self.later: NDArray[np.int32] = lower.row
        self.earlier: NDArray[np.int32] = lower.col

    def modularity(self, clusters: Path) -> float:
        labels = np.empty(self.vertices, dtype=np.int32)
        for label, line in enumerate(clusters.read_text().splitlines()):
            labels[np.array(line.split(), dtype=np.int32)] = label
        ends = labels[self.later], labels[self.earlier]
        shares = np.bincount(np.concatenate(ends)) / (2 * len(self.later))
        return float(np.mean(ends[0] == ends[1]) - shares @ shares)


@dataclass
class Measured:
    """One job from the graph alone. Likeness is the mean ARI between its runs, accuracy their consensus's ARI."""

    job: Result
    modularity: float
    likeness: float
    accuracy: float | None


def measure(tool: Tool, judge: Tool, prefix: str, edges: Edges, runs: int) -> Measured:
    job, files = tool.detect("consensus", Path(f"{prefix}.mtx"), "--runs", runs)
    truth = Path(f"{prefix}.gt")
    table = judge.compare(job.path, *files, *([truth] if truth.exists() else []))
    likeness = mean(table[pair]["ari"] for pair in combinations(files, 2))
    accuracy = table[truth, job.path]["ari"] if truth.exists() else None
    return Measured(job, mean(map(edges.modularity, files)), likeness, accuracy)


def release(tool: Tool, options: Namespace) -> None:
    """Time and quality of the whole job, the earlier build's first. Fails if the quality has not held."""
    earlier = Tool(options.release, str(tool.folder))
    rows, faults, gains = [], [], []
    for prefix in options.cases:
        edges = Edges(Path(f"{prefix}.mtx"))
        old, new = (measure(build, tool, prefix, edges, options.runs) for build in (earlier, tool))
        change = new.modularity / old.modularity - 1
        if change < -MODULARITY_LOSS:
            faults.append(f"{prefix} lost modularity")
        if new.likeness - old.likeness > LIKENESS_RISE:
            faults.append(f"the runs of {prefix} are less varied")
        accuracy = ""
        if old.accuracy is not None and new.accuracy is not None:
            gains.append(new.accuracy - old.accuracy)
            accuracy = f"{old.accuracy:.3f}, {new.accuracy:.3f}"
        rows.append([
            prefix, f"{old.job.seconds:.2f}, {new.job.seconds:.2f}", f"{old.job.seconds / new.job.seconds:.1f}",
            f"{old.job.cpu_seconds:.2f}, {new.job.cpu_seconds:.2f}", f"{old.job.cpu_seconds / new.job.cpu_seconds:.1f}",
            f"{new.modularity:.4f} ({change:+.2%})", f"{old.likeness:.3f}, {new.likeness:.3f}", accuracy,
        ])
    header = ["case", "seconds", "ratio", "CPU seconds", "ratio", "modularity", "ARI between runs", "ARI to the truth"]
    print_table(header, rows)
    if gains:
        print(f"The mean ARI to the truth changes by {mean(gains):+.4f}.")
        if mean(gains) < -ACCURACY_LOSS:
            faults.append("the mean ARI to the truth fell")
    if faults:
        sys.exit(f"error: {'; '.join(faults)}")


def run_gve(executable: str, graph: Path) -> tuple[float, float]:
    """The seconds and the modularity that GVE-Leiden reports for its Leiden run."""
    done = subprocess.run([executable, str(graph), "0", "0"], capture_output=True, text=True)
    found = GVE_RESULT.search(done.stdout)
    if done.returncode != 0 or found is None:
        sys.exit(f"error: {executable} reported no Leiden run of {graph}")
    if not re.search(r"OMP_NUM_THREADS=1\b", done.stdout):
        sys.exit(f"error: {executable} was not built for one thread")
    return float(found[1]) / 1000, float(found[2])


def gve(tool: Tool, options: Namespace) -> None:
    """Seconds and modularity of one run on one thread. Ours bears its share of preparing the graph."""
    rows = []
    for prefix in options.cases:
        graph = Path(f"{prefix}.mtx")
        edges = Edges(graph)
        theirs = [run_gve(options.gve, graph) for _ in range(options.repeats)]
        their_seconds, their_modularity = (median(column) for column in zip(*theirs))
        row = [prefix, f"{their_seconds:.3f}", f"{their_modularity:.4f}"]
        for spec in "leiden:iterations=1", "leiden":
            job, files = tool.detect("consensus", graph, "--detect", spec, "--runs", options.runs, "--threads", 1)
            seconds = job.summary["seconds"]["detect"] / options.runs
            row += [f"{seconds:.3f}", f"{their_seconds / seconds:.1f}", f"{mean(map(edges.modularity, files)):.4f}"]
        rows.append(row)
    ours = [title for name in ("1 iteration", "2 iterations") for title in (f"{name}, s", "ratio", "modularity")]
    print_table(["case", "GVE-Leiden, s", "modularity", *ours], rows)
