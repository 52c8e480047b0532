"""The studies of Hussain et al. Each returns a list of plain records."""
import subprocess
import sys
from pathlib import Path
from statistics import mean

from .tool import Refused, Tool

MIXINGS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
SIZES = [200, 1000, 5000, 25000, 125000]
METRICS = ["vi", "split_join", "rand_distance"]
BASELINES = ["lf", "kirkley-newman", "boem"]
SECONDS_ALLOWED = 120
PAPER_MOVES = "--no-merges"

# The paper's unlike inputs are 38 runs of 14 algorithms. These are 38 runs of the three that the tool has.
ENSEMBLES = {
    "similar": ["--detect", "louvain", "--runs", 16],
    "unlike": [
        "--runs", 2, "--detect",
        "louvain:resolution=0.5,1,2,4,8",
        "leiden:resolution=0.25,1,3,10",
        "leiden:cpm:resolution=0.005,0.02,0.05,0.1,0.3",
        "louvain:first-level:resolution=1,4",
        "label-propagation:runs=6",
    ],
}


def compare_methods(tool: Tool, graph: Path, truth: Path, ensemble: str, seed: int) -> dict:
    """How far each method's answer lies from the truth and, on average, from the inputs."""
    detect = [*ENSEMBLES[ensemble], "--seed", seed]
    median, inputs = tool.detect("median", graph, *detect, PAPER_MOVES)
    given = ["--graph", graph, "--partitions", *inputs]
    results = {
        "median": median,
        "median, grouped": tool.run("grouped", *given, "--group", "auto", PAPER_MOVES),
        # lf repeats the runs that made its inputs, so it is given their specs.
        "lf": tool.run("lf", "--graph", graph, *detect, "--method", "lf"),
        "kirkley-newman": tool.run("kirkley-newman", *given, "--method", "kirkley-newman"),
        "boem": tool.run("boem", *given, "--method", "boem"),
    }
    table = tool.compare(truth, *(result.path for result in results.values()), *inputs)

    def to_inputs(path: Path) -> dict:
        return {metric: mean(table[path, run][metric] for run in inputs) for metric in METRICS}

    return {
        "ensemble": ensemble,
        "to_truth": {"inputs": to_inputs(truth)} | {method: table[truth, result.path] for method, result in results.items()},
        "to_inputs": {method: to_inputs(result.path) for method, result in results.items()},
        "lf_converged": results["lf"].summary["converged"],
        "sweep": tool.groups(inputs)["sweep"],
    }


def accuracy(tool: Tool, repeats: int) -> list[dict]:
    records = []
    for mu in MIXINGS:
        print(f"mixing {mu}", file=sys.stderr)
        for seed in range(1, repeats + 1):
            graph, truth = tool.generate(5000, mu, seed)
            records += [{"mu": mu} | compare_methods(tool, graph, truth, ensemble, seed) for ensemble in ENSEMBLES]
    return records


def email(tool: Tool, folder: Path, repeats: int) -> list[dict]:
    graph, truth = folder / "email-Eu-core.txt", folder / "email-Eu-core-department-labels.txt"
    return [compare_methods(tool, graph, truth, "similar", seed) for seed in range(1, repeats + 1)]


def runtime(tool: Tool) -> list[dict]:
    """Seconds to solve, without reading and writing. A method that gives no answer gets the reason instead."""
    variants = {"median": [PAPER_MOVES], "median, 1 thread": [PAPER_MOVES, "--threads", 1]}
    variants |= {method: ["--method", method] for method in BASELINES}
    records = []
    for vertices in SIZES:
        print(f"{vertices} vertices", file=sys.stderr)
        graph, _ = tool.generate(vertices, 0.4, 1)
        _, inputs = tool.detect("median", graph, *ENSEMBLES["similar"])
        for method, options in variants.items():
            try:
                result = tool.run("timed", "--graph", graph, "--partitions", *inputs, *options, timeout=SECONDS_ALLOWED)
                seconds = result.summary["seconds"]["solve"]
            except Refused as refusal:
                print(refusal, file=sys.stderr)
                seconds = "refused"
            except subprocess.TimeoutExpired:
                seconds = f"over {SECONDS_ALLOWED}"
            records.append({"vertices": vertices, "method": method, "seconds": seconds})
    return records
