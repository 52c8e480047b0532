"""Calls the consensus executable, with its files in a scratch folder."""
import json
import resource
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

BAD_INPUT = 2


class Refused(Exception):
    """The tool ended with its status for bad input; the message is its last line."""


@dataclass
class Result:
    path: Path
    summary: dict
    seconds: float
    cpu_seconds: float


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


class Tool:
    def __init__(self, executable: str, folder: str):
        found = shutil.which(executable)
        if found is None:
            sys.exit(f"error: cannot run '{executable}'; build it with scripts/publish DIR and pass --consensus DIR/consensus")
        self.executable = found
        self.folder = Path(folder)

    def call(self, *arguments, timeout=None) -> subprocess.CompletedProcess:
        done = subprocess.run([self.executable, *map(str, arguments)], capture_output=True, text=True, timeout=timeout)
        if done.returncode == BAD_INPUT:
            raise Refused(done.stderr.strip().splitlines()[-1])
        if done.returncode != 0:
            sys.exit(f"consensus {' '.join(map(str, arguments))} ended with status {done.returncode}:\n{done.stderr}")
        return done

    def generate(self, vertices: int, mu: float, seed: int) -> tuple[Path, Path]:
        """Returns the paths of an LFR graph and its truth."""
        self.call("generate", "lfr", "--vertices", vertices, "--mu", mu, "--seed", seed, "--output", self.folder / "lfr")
        return self.folder / "lfr.mtx", self.folder / "lfr.gt"

    def run(self, name: str, *arguments, timeout=None) -> Result:
        path, summary = self.folder / f"{name}.soln", self.folder / "summary.json"
        start, cpu_start = time.perf_counter(), children_cpu_seconds()
        self.call("run", "--in-process", "--output", path, "--summary", summary, *arguments, timeout=timeout)
        seconds = time.perf_counter() - start
        return Result(path, json.loads(summary.read_text()), seconds, children_cpu_seconds() - cpu_start)

    def detect(self, name: str, graph: Path, *arguments) -> tuple[Result, list[Path]]:
        """Returns the median consensus of new runs, and the runs' files."""
        runs = self.folder / "runs"
        shutil.rmtree(runs, ignore_errors=True)
        return self.run(name, "--graph", graph, "--save-partitions", runs, *arguments), sorted(runs.iterdir())

    def compare(self, *paths: Path) -> dict[tuple[Path, Path], dict]:
        """The distances between every two of three or more files, under both orders."""
        table = {}
        for pair in json.loads(self.call("compare", "--json", *paths).stdout)["pairs"]:
            a, b = Path(pair.pop("a")), Path(pair.pop("b"))
            table[a, b] = table[b, a] = pair
        return table

    def groups(self, paths: list[Path]) -> dict:
        return json.loads(self.call("groups", "--json", "--partitions", *paths).stdout)


def print_table(header: list, rows: list[list]) -> None:
    """Prints Markdown, ready for the docs."""
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in row) + " |")
    print(flush=True)
