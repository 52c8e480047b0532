"""Turns the records of each study into plots and tables."""
from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure

from .measure import ENSEMBLES, METRICS, MIXINGS, SIZES
from .tool import print_table

TITLES = {"vi": "variation of information", "split_join": "split-join distance", "rand_distance": "Rand distance"}
STYLES = {
    "inputs": dict(color="black", linestyle=":", marker="."),
    "median": dict(color="#D55E00", marker="o", zorder=3),
    "median, grouped": dict(color="#CC79A7", linestyle="--", marker="x", zorder=4),
    "median, 1 thread": dict(color="#CC79A7", linestyle="--", marker="x"),
    "lf": dict(color="#0072B2", marker="s"),
    "kirkley-newman": dict(color="#E69F00", marker="^"),
    "boem": dict(color="#009E73", marker="d"),
}


def save(figure: Figure, path: Path) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=len(labels), frameon=False)
    figure.savefig(path, dpi=80, bbox_inches="tight")


def select(records: list[dict], ensemble: str, mu: float) -> list[dict]:
    return [record for record in records if record["ensemble"] == ensemble and record["mu"] == mu]


def plot_by_mixing(records: list[dict], value, methods: list[str], title: str, path: Path) -> None:
    """A panel for each ensemble and metric: the mean over the graphs, with their range as bars."""
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    figure.suptitle(title)
    for panels, ensemble in zip(figure.subplots(len(ENSEMBLES), len(METRICS)), ENSEMBLES):
        for panel, metric in zip(panels, METRICS):
            for method in methods:
                samples = [[value(record, method, metric) for record in select(records, ensemble, mu)] for mu in MIXINGS]
                bars = [[mean(sample) - min(sample) for sample in samples], [max(sample) - mean(sample) for sample in samples]]
                panel.errorbar(MIXINGS, list(map(mean, samples)), bars, label=method, markersize=4, elinewidth=0.7, **STYLES[method])
            panel.set(title=f"{ensemble} inputs", xlabel="mixing", ylabel=TITLES[metric])
    save(figure, path)


def plot_sweep(records: list[dict], path: Path) -> None:
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    for panel, ensemble in zip(figure.subplots(1, len(ENSEMBLES)), ENSEMBLES):
        sweep = select(records, ensemble, 0.4)[0]["sweep"]
        thresholds = [step["threshold"] for step in sweep]
        panel.plot(thresholds, [len(step["sizes"]) for step in sweep], "o-", color="#0072B2", label="groups")
        panel.plot(thresholds, [step["sizes"][0] for step in sweep], "s-", color="#D55E00", label="inputs in the largest group")
        panel.set(title=f"{ensemble} inputs, mixing 0.4", xlabel="threshold")
    save(figure, path)


def accuracy(records: list[dict], folder: Path) -> None:
    def to_truth(record, method, metric):
        return record["to_truth"][method][metric]

    def to_inputs(record, method, metric):
        return record["to_inputs"][method][metric] / (record["to_inputs"]["median"][metric] or 1)

    methods = list(records[0]["to_truth"])
    plot_by_mixing(records, to_truth, methods, "Distance to the planted clusters (lower is better)", folder / "accuracy.png")
    central = ["median", "lf", "kirkley-newman", "boem"]
    plot_by_mixing(records, to_inputs, central, "Mean distance to the inputs, as a multiple of the median's", folder / "distance-to-inputs.png")
    plot_sweep(records, folder / "threshold-sweep.png")
    for ensemble in ENSEMBLES:
        print(f"Variation of information to the truth, {ensemble} inputs\n")
        rows = []
        for mu in MIXINGS:
            chosen = select(records, ensemble, mu)
            converged = f"{sum(record['lf_converged'] for record in chosen)} of {len(chosen)}"
            rows.append([str(mu), *(float(mean(to_truth(record, method, "vi") for record in chosen)) for method in methods), converged])
        print_table(["mixing", *methods, "lf converged"], rows)


def email(records: list[dict], _: Path) -> None:
    print("Distance to the departments of email-Eu-core\n")
    print_table(
        ["method", *TITLES.values()],
        [
            [method, *(format(mean(record["to_truth"][method][metric] for record in records), ".4g") for metric in METRICS)]
            for method in records[0]["to_truth"]
        ],
    )


def runtime(records: list[dict], folder: Path) -> None:
    seconds = {(record["method"], record["vertices"]): record["seconds"] for record in records}
    methods = list(dict.fromkeys(method for method, _ in seconds))
    figure = Figure(figsize=(8, 4), layout="constrained")
    panel = figure.subplots()
    for method in methods:
        sizes = [size for size in SIZES if not isinstance(seconds[method, size], str)]
        panel.loglog(sizes, [seconds[method, size] for size in sizes], label=method, **STYLES[method])
    panel.set(xlabel="vertices", ylabel="seconds to solve")
    save(figure, folder / "runtime.png")
    print("Seconds to solve\n")
    print_table(["vertices", *methods], [[f"{size:,}", *(seconds[method, size] for method in methods)] for size in SIZES])
