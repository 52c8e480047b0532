"""`find` and `scan` for AnnData objects, in the manner of `scanpy.tl`."""
from __future__ import annotations

import re
from dataclasses import replace
from fnmatch import fnmatchcase
from os import PathLike
from typing import TYPE_CHECKING, Any, Iterable

import numpy as np

from . import _api, _cells, _options
from ._graphs import Source, open_graph
from ._job import split_restriction, warn
from ._kinds import examples, several
from ._result import Result
from ._vertices import natural_order

if TYPE_CHECKING:
    from anndata import AnnData

__all__ = ["consensus", "scan"]

_DEFAULT_KEY = "consensus"
_LABEL_OPTIONS = ("truth", "match", "samples")
_SCALE_KEYS = ("resolution", "clusters", "main_clusters", "stability", "score", "runs")


def consensus(
    adata: AnnData,
    key_added: str = _DEFAULT_KEY,
    *,
    columns: str | Iterable[str] | None = None,
    partitions: Any = None,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    adjacency: Any = None,
    use_rep: str | bool | None = None,
    random_state: int | None = None,
    report: str | PathLike[str] | None = None,
    copy: bool = False,
    **options: Any,
) -> AnnData | None:
    """Clusters cells by the consensus of 16 Leiden runs, or of clusterings in `adata.obs`.

    Run `consensuscluster.pp.neighbors` or `scanpy.pp.neighbors` first.

    Parameters
    ----------
    adata
        The annotated data matrix.
    key_added
        The key under which the result is stored. With `restrict_to`, the default is "consensus_R".
    columns
        Names or patterns, such as "run_*", of the columns of `adata.obs` that hold your own clusterings.
    partitions
        Your own clusterings, in any form that `consensuscluster.find` takes, or the names of columns.
    neighbors_key
        Uses the graph of `scanpy.pp.neighbors(adata, key_added=neighbors_key)`.
    obsp
        Uses `adata.obsp[obsp]` as the graph.
    adjacency
        Uses this matrix as the graph.
    use_rep
        The points behind the graph: "X" or a key of `obsm`. By default, those that `uns` says it was made of. A scan
        tests its boundaries on them, and `restrict_to` finds the neighbours again. False goes by the graph alone.
    random_state
        Fixes the runs. The default is the command's seed, 1.
    report
        Writes the HTML report to this file.
    copy
        Returns a changed copy, and leaves `adata` as it is.
    **options
        Those of `consensuscluster.find`, such as `resolution` and `absorb_fragments`. `truth`, `match` and `samples`
        may name a column of `obs`. `restrict_to=("consensus", ["0"])` divides that cluster into "0,0", "0,1" and so on.

    Returns
    -------
    None, or the copy. It sets:

    `obs[key_added]`
        Each cell's cluster: a categorical column of strings, with "0" the largest.
    `obs[key_added + "_confidence"]`
        From 0 to 1, how well the clusterings support each cell's place.
    `obs[key_added + "_label"]`
        With a `match` that has text labels: the one that each cell's cluster takes over.
    `uns[key_added]`
        `params`, and the figures of the result.
    """
    key_added = _check_key(adata, key_added, options)
    graph, params = _prepare(adata, neighbors_key, obsp, adjacency, random_state, options)
    if use_rep is not None or options.get("restrict_to") is not None:
        _add_points(adata, use_rep, params, options)
    if columns is not None and partitions is not None:
        raise ValueError("Give columns or partitions, not both.")
    if _are_names(partitions):
        columns = partitions
    if columns is not None:
        params["columns"] = _pick_columns(adata, columns, key_added, params.get("truth"))
        partitions = {name: adata.obs[name].array for name in params["columns"]}
    result = _api.find(graph, partitions, **options)
    for finding in result.findings:
        # scanpy's tests of marker genes fail on a cluster of one cell.
        if finding.code == "fragments" and finding.severity == "note":
            warn(finding.text)
    if report is not None:
        result.report(report)
    adata = adata.copy() if copy else adata
    _store(adata, key_added, result, params)
    return adata if copy else None


def scan(
    adata: AnnData,
    key_added: str = _DEFAULT_KEY,
    *,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    adjacency: Any = None,
    use_rep: str | bool | None = None,
    random_state: int | None = None,
    report: str | PathLike[str] | None = None,
    copy: bool = False,
    **options: Any,
) -> AnnData | None:
    """Finds the clusters of cells that hold, and offers up to two more scales.

    The parameters are those of `consensus`, and `**options` those of `consensuscluster.scan`, such as `clusters`.

    Returns
    -------
    None, or the copy. It sets what `consensus` does, for the recommended scale, and:

    `obs[key_added + "_rank_1"]`, `"_rank_2"`, `"_rank_3"`
        The clusters at each offered scale.
    `uns[key_added]["resolution"]`
        The recommended resolution.
    `uns[key_added]["scales"]`
        A DataFrame of the scales tried. `rank` is 0 for those that are not offered.
    """
    import pandas

    key_added = _check_key(adata, key_added, options)
    graph, params = _prepare(adata, neighbors_key, obsp, adjacency, random_state, options)
    _add_points(adata, use_rep, params, options)
    result = _api.scan(graph, **options)
    if report is not None:
        result.report(report)
    adata = adata.copy() if copy else adata
    _store(adata, key_added, result, params)
    for offer in result.offers:
        adata.obs[f"{key_added}_rank_{offer.rank}"] = _categorical(offer.labels if offer.names is None else offer.names)
    keys = _SCALE_KEYS + ("ari",) * (result.truth is not None)
    scales = [{**{key: scale[key] for key in keys}, "rank": scale.rank or 0} for scale in result.scales]
    adata.uns[key_added].update(resolution=result.resolution, scales=pandas.DataFrame(scales))
    return adata if copy else None


def _check_key(adata: AnnData, key: str, options: dict[str, Any]) -> str:
    _cells.check(adata)
    if not isinstance(key, str):
        raise TypeError(f"key_added must be text, not {key!r}.")
    if not key or "/" in key:
        raise ValueError(f"key_added must be a name without '/', which an h5ad file cannot hold, not {key!r}.")
    # As scanpy does, so that the clusters that are divided stay.
    return f"{key}_R" if key == _DEFAULT_KEY and options.get("restrict_to") is not None else key


def _prepare(adata: AnnData, neighbors_key: str | None, obsp: str | None, adjacency: Any,
             random_state: int | None, options: dict[str, Any]) -> tuple[Source, dict[str, Any]]:
    """Returns the graph and the parameters to record, and turns scanpy's options into ours."""
    if sum(choice is not None for choice in (neighbors_key, obsp, adjacency)) > 1:
        raise ValueError("Give only one of neighbors_key, obsp and adjacency.")
    if random_state is not None:
        if "seed" in options:
            raise ValueError("Give random_state or seed, not both.")
        options["seed"] = random_state
    for name in ("detect", "resolution", "resolutions", "features"):
        if isinstance(options.get(name), Iterable) and not isinstance(options[name], str):
            options[name] = list(options[name])

    params = {name: value for name, value in options.items() if _is_worth_recording(name, value)}
    params["random_state"] = params.pop("seed", _options.DEFAULT_SEED)
    for name in _LABEL_OPTIONS:
        options[name] = _labels(adata, options.get(name))
    if options.get("restrict_to") is not None:
        earlier, clusters = split_restriction(options["restrict_to"])
        options["restrict_to"] = _labels(adata, earlier), clusters
        if isinstance(earlier, str):
            params["restrict_to"] = {"key": earlier, "clusters": list(map(str, clusters))}
    if adjacency is None:
        params["obsp"] = _graph_key(adata, neighbors_key, obsp)
        adjacency = adata.obsp[params["obsp"]]
    if neighbors_key is not None:
        params["neighbors_key"] = neighbors_key

    graph = open_graph(adjacency)
    if graph.size != adata.n_obs:
        raise ValueError(f"The graph has {graph.size:,} vertices, but there are {adata.n_obs:,} cells.")
    names = adata.obs_names.tolist() if adata.obs_names.is_unique else None
    return replace(graph, ids=names, may_grow=False, key=params.get("obsp")), params


def _add_points(adata: AnnData, use_rep: str | bool | None, params: dict[str, Any], options: dict[str, Any]) -> None:
    if use_rep is False or options.get("points") is not None:
        return
    made = _cells.how_made(adata, params.get("obsp"))
    if isinstance(use_rep, str):
        params["use_rep"], options["points"] = _cells.representation(adata, use_rep, None)
    elif made is not None and (found := _cells.behind_graph(adata, made)) is not None:
        params["use_rep"], options["points"] = found
    else:
        return
    like_graph = _cells.neighbour_options(made or {})
    options.setdefault("metric", like_graph["metric"])
    if options.get("restrict_to") is not None:
        options.setdefault("neighbours", like_graph["neighbours"])


def _labels(adata: AnnData, labels: Any) -> Any:
    return adata.obs[_check_column(adata, labels)].array if isinstance(labels, str) else labels


def _graph_key(adata: AnnData, neighbors_key: str | None, obsp: str | None) -> str:
    if neighbors_key is not None and neighbors_key not in adata.uns:
        raise ValueError(f"There is no uns[{neighbors_key!r}]. Run scanpy.pp.neighbors with that key_added first.")
    neighbors = neighbors_key or "neighbors"
    usual = "connectivities" if neighbors == "neighbors" else f"{neighbors}_connectivities"
    key = obsp if obsp is not None else str(adata.uns.get(neighbors, {}).get("connectivities_key", usual))
    if key not in adata.obsp:
        others = f", or pick one of {examples(adata.obsp)} with obsp=" if len(adata.obsp) else ""
        raise ValueError(f"There is no graph obsp[{key!r}]. Run pp.neighbors first{others}.")
    return key


def _is_worth_recording(name: str, value: Any) -> bool:
    if name in (*_LABEL_OPTIONS, "restrict_to", "points", "progress"):
        return isinstance(value, str)
    return value is not None and not (isinstance(value, list) and not value)


def _are_names(partitions: Any) -> bool:
    return isinstance(partitions, str) or (
        isinstance(partitions, (list, tuple)) and len(partitions) > 0 and all(isinstance(p, str) for p in partitions))


def _check_column(adata: AnnData, name: str) -> str:
    if name not in adata.obs.columns:
        raise ValueError(f"No column of obs matches {name!r}; it has {examples(adata.obs.columns) or 'none'}.")
    return name


def _pick_columns(adata: AnnData, columns: str | Iterable[str], key: str, truth: str | None) -> list[str]:
    """A pattern passes over the truth, and over what an earlier call stored under the same key."""
    candidates = [name for name in adata.obs.columns
                  if isinstance(name, str) and name != truth and not _is_ours(name, key)]
    picked: list[str] = []
    for pattern in several(columns):
        if not isinstance(pattern, str):
            raise TypeError(f"columns must be names or patterns of columns of obs, not {pattern!r}.")
        matches = [] if pattern in adata.obs.columns else [name for name in candidates if fnmatchcase(name, pattern)]
        picked += matches or [_check_column(adata, pattern)]
    if not picked:
        raise ValueError("columns is empty. To make runs from the graph, leave it out.")
    return list(dict.fromkeys(picked))


def _is_ours(column: str, key: str) -> bool:
    return re.fullmatch(re.escape(key) + r"(_confidence|_label|_rank_\d|_group_\d+)?", column) is not None


def _store(adata: AnnData, key: str, result: Result, params: dict[str, Any]) -> None:
    names, is_divided = result.names, "within" in result.summary
    adata.obs[key] = _categorical(names if is_divided else result.labels)
    adata.obs[f"{key}_confidence"] = result.confidence
    earlier = adata.uns.get(key)
    if isinstance(earlier, dict) and "total_distance" in earlier:
        # An earlier call's offers, groups and runs would pass for this one's.
        for name in [name for name in adata.obs.columns if _is_ours(str(name), key)]:
            if name not in (key, f"{key}_confidence"):
                del adata.obs[name]
        if f"{key}_partitions" in adata.obsm:
            del adata.obsm[f"{key}_partitions"]
    if names is not None and not is_divided:
        adata.obs[f"{key}_label"] = _categorical(names)
    for number, group in enumerate(result.groups[1:], 1):
        adata.obs[f"{key}_group_{number}"] = _categorical(group.labels)

    figures = {name: getattr(result, name) for name in (
        "clusters", "main_clusters", "total_distance", "lower_bound", "rounds", "converged", "stability",
        "chosen_input", "group_threshold", "truth", "modularity", "verdict")}
    figures["details"] = result.details.reset_index()
    figures["notes"] = list(result.notes) or None
    if result.findings:
        figures["findings"] = {name: [finding[name] for finding in result.findings]
                               for name in ("code", "severity", "text")}
    if result.halves:
        figures["halves"] = {name: np.array([step[name] for step in result.halves], float) for name in result.halves[0]}
    adata.uns[key] = {"params": params, **{name: value for name, value in figures.items() if value is not None}}
    if result.partitions:
        import pandas

        adata.obsm[f"{key}_partitions"] = pandas.DataFrame(result.partitions, index=adata.obs_names)


def _categorical(labels: Any) -> Any:
    """Numbers or text, as categories of text in natural order. -1 and None are missing."""
    import pandas

    codes, levels = pandas.factorize(labels)
    order = [i for i in natural_order(levels.tolist(), numbers_first=False) if levels[i] != -1]
    position = np.full(len(levels) + 1, -1)
    position[order] = range(len(order))
    return pandas.Categorical.from_codes(position[codes], [str(levels[i]) for i in order])
