"""`find` and `scan` for AnnData objects, in the manner of `scanpy.tl`."""
from __future__ import annotations

import re
from dataclasses import replace
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any, Iterable

import numpy as np

from . import _api, _options
from ._graphs import Source, open_graph
from ._kinds import examples, is_instance
from ._result import Result

if TYPE_CHECKING:
    from anndata import AnnData

__all__ = ["consensus", "scan"]

_SCALE_KEYS = ("resolution", "clusters", "main_clusters", "stability", "score", "runs")


def consensus(
    adata: AnnData,
    key_added: str = "consensus",
    *,
    columns: str | Iterable[str] | None = None,
    partitions: Any = None,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    adjacency: Any = None,
    random_state: int | None = None,
    copy: bool = False,
    **options: Any,
) -> AnnData | None:
    """Clusters cells by the consensus of 16 Leiden runs, or of clusterings in `adata.obs`.

    Run `scanpy.pp.neighbors` first.

    Parameters
    ----------
    adata
        The annotated data matrix.
    key_added
        The key under which the result is stored.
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
    random_state
        Fixes the runs. The default is the command's seed, 1.
    copy
        Returns a changed copy, and leaves `adata` as it is.
    **options
        Those of `consensuscluster.find`, such as `resolution` and `min_size`. `truth` may name a column of `obs`.

    Returns
    -------
    None, or the copy. It sets:

    `obs[key_added]`
        Each cell's cluster: a categorical column of strings, with "0" the largest.
    `obs[key_added + "_confidence"]`
        From 0 to 1, how well the clusterings support each cell's place.
    `uns[key_added]`
        `params`, and the figures of the result.
    """
    graph, params = _prepare(adata, key_added, neighbors_key, obsp, adjacency, random_state, options)
    if columns is not None and partitions is not None:
        raise ValueError("Give columns or partitions, not both.")
    if _are_names(partitions):
        columns = partitions
    if columns is not None:
        params["columns"] = _pick_columns(adata, columns, key_added, params.get("truth"))
        partitions = {name: adata.obs[name].array for name in params["columns"]}
    result = _api.find(graph, partitions, **options)
    adata = adata.copy() if copy else adata
    _store(adata, key_added, result, params)
    return adata if copy else None


def scan(
    adata: AnnData,
    key_added: str = "consensus",
    *,
    neighbors_key: str | None = None,
    obsp: str | None = None,
    adjacency: Any = None,
    random_state: int | None = None,
    copy: bool = False,
    **options: Any,
) -> AnnData | None:
    """Clusters cells at the resolution where their clusters are most stable, and offers up to two more.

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

    graph, params = _prepare(adata, key_added, neighbors_key, obsp, adjacency, random_state, options)
    result = _api.scan(graph, **options)
    adata = adata.copy() if copy else adata
    _store(adata, key_added, result, params)
    for offer in result.offers:
        adata.obs[f"{key_added}_rank_{offer.rank}"] = _categorical(offer.labels, offer.clusters)
    keys = _SCALE_KEYS + ("ari",) * (result.truth is not None)
    scales = [{**{key: scale[key] for key in keys}, "rank": scale.rank or 0} for scale in result.scales]
    adata.uns[key_added].update(resolution=result.resolution, scales=pandas.DataFrame(scales))
    return adata if copy else None


def _prepare(adata: AnnData, key: str, neighbors_key: str | None, obsp: str | None, adjacency: Any,
             random_state: int | None, options: dict[str, Any]) -> tuple[Source, dict[str, Any]]:
    """Returns the graph and the parameters to record, and turns scanpy's options into ours."""
    if not is_instance(adata, "anndata", "AnnData"):
        raise TypeError(f"Expected an AnnData object, not {type(adata).__name__}. For a graph, use find or scan.")
    if not isinstance(key, str):
        raise TypeError(f"key_added must be text, not {key!r}.")
    if not key or "/" in key:
        raise ValueError(f"key_added must be a name without '/', which an h5ad file cannot hold, not {key!r}.")
    if sum(choice is not None for choice in (neighbors_key, obsp, adjacency)) > 1:
        raise ValueError("Give only one of neighbors_key, obsp and adjacency.")
    if random_state is not None:
        if "seed" in options:
            raise ValueError("Give random_state or seed, not both.")
        options["seed"] = _options.whole("random_state", random_state, -2**63, 2**63 - 1)
    for name in ("detect", "resolution", "resolutions"):
        if isinstance(options.get(name), Iterable) and not isinstance(options[name], str):
            options[name] = list(options[name])

    params = {name: value for name, value in options.items() if _is_worth_recording(name, value)}
    params["random_state"] = params.pop("seed", _options.DEFAULT_SEED)
    if isinstance(options.get("truth"), str):
        options["truth"] = adata.obs[_check_column(adata, options["truth"])].array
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


def _graph_key(adata: AnnData, neighbors_key: str | None, obsp: str | None) -> str:
    if neighbors_key is not None and neighbors_key not in adata.uns:
        raise ValueError(f"There is no uns[{neighbors_key!r}]. Run scanpy.pp.neighbors with that key_added first.")
    neighbors = neighbors_key or "neighbors"
    usual = "connectivities" if neighbors == "neighbors" else f"{neighbors}_connectivities"
    key = obsp if obsp is not None else str(adata.uns.get(neighbors, {}).get("connectivities_key", usual))
    if key not in adata.obsp:
        others = f", or pick one of {examples(adata.obsp)} with obsp=" if len(adata.obsp) else ""
        raise ValueError(f"There is no graph obsp[{key!r}]. Run scanpy.pp.neighbors first{others}.")
    return key


def _is_worth_recording(name: str, value: Any) -> bool:
    if name == "truth":
        return isinstance(value, str)
    return name != "progress" and value is not None and not (isinstance(value, list) and not value)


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
    for pattern in _options.several(columns):
        if not isinstance(pattern, str):
            raise TypeError(f"columns must be names or patterns of columns of obs, not {pattern!r}.")
        matches = [] if pattern in adata.obs.columns else [name for name in candidates if fnmatchcase(name, pattern)]
        picked += matches or [_check_column(adata, pattern)]
    if not picked:
        raise ValueError("columns is empty. To make runs from the graph, leave it out.")
    return list(dict.fromkeys(picked))


def _is_ours(column: str, key: str) -> bool:
    return re.fullmatch(re.escape(key) + r"(_confidence|_rank_\d|_group_\d+)?", column) is not None


def _store(adata: AnnData, key: str, result: Result, params: dict[str, Any]) -> None:
    adata.obs[key] = _categorical(result.labels, result.clusters)
    adata.obs[f"{key}_confidence"] = result.confidence
    earlier = adata.uns.get(key)
    if isinstance(earlier, dict) and "total_distance" in earlier:
        # An earlier call's offers and groups would pass for this one's.
        for name in [name for name in adata.obs.columns if _is_ours(str(name), key)]:
            if name not in (key, f"{key}_confidence"):
                del adata.obs[name]
    for number, group in enumerate(result.groups[1:], 1):
        adata.obs[f"{key}_group_{number}"] = _categorical(group.labels, group.clusters)

    figures = {name: getattr(result, name) for name in (
        "clusters", "main_clusters", "total_distance", "lower_bound", "rounds", "converged", "stability",
        "chosen_input", "group_threshold", "truth")}
    figures["notes"] = list(result.notes) or None
    if result.halves:
        figures["halves"] = {name: np.array([step[name] for step in result.halves], float) for name in result.halves[0]}
    adata.uns[key] = {"params": params, **{name: value for name, value in figures.items() if value is not None}}
    if result.partitions:
        import pandas

        adata.obsm[f"{key}_partitions"] = pandas.DataFrame(result.partitions, index=adata.obs_names)


def _categorical(labels: Any, count: int) -> Any:
    import pandas

    return pandas.Categorical.from_codes(labels, [str(label) for label in range(count)])
