"""Finds the points of an AnnData object where scanpy would."""
from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ._kinds import examples, is_instance, is_sparse
from ._points import Points, open_points

if TYPE_CHECKING:
    from anndata import AnnData

# Up to this many variables, scanpy takes X itself and not its principal components.
_FEW_VARIABLES = 50
# The library refuses more features, and a dense copy of all genes might not fit in memory.
_MOST_FEATURES = 4096
_METRICS = ("euclidean", "cosine", "correlation")


def check(adata: object) -> None:
    if not is_instance(adata, "anndata", "AnnData"):
        raise TypeError(f"Expected an AnnData object, not {type(adata).__name__}. For a graph, use find or scan.")


def representation(adata: AnnData, use_rep: str | None, n_pcs: int | None) -> tuple[str, Points]:
    """Which representation scanpy's `use_rep` and `n_pcs` mean, and its points."""
    key = _key_of(adata, use_rep, n_pcs)
    values = adata.X if key == "X" else adata.obsm.get(key)
    if values is None:
        remedy = "Run scanpy.pp.pca first, or name" if use_rep is None else "Name"
        raise ValueError(f"There is no representation {key!r}. {remedy} one of {examples(['X', *adata.obsm])} "
                         "with use_rep=.")
    if key != "X" and n_pcs is not None:
        if not 0 < n_pcs <= values.shape[1]:
            raise ValueError(f"n_pcs must be from 1 to the {values.shape[1]} columns of {key!r}, not {n_pcs}.")
        values = values.iloc[:, :n_pcs] if hasattr(values, "iloc") else values[:, :n_pcs]
    if values.shape[1] > _MOST_FEATURES:
        raise ValueError(f"{key!r} has {values.shape[1]:,} features. Run scanpy.pp.pca, and use its components.")
    if key == "X" and adata.isbacked:
        values = values[:]
    points = open_points(values.toarray() if is_sparse(values) else values)
    return key, replace(points, ids=None, features=list(map(str, adata.var_names)) if key == "X" else points.features)


def how_made(adata: AnnData, graph_key: str | None) -> Mapping[str, Any] | None:
    """The parameters of the call of `neighbors` that made a graph of `obsp`, if `uns` has them."""
    for key, entry in adata.uns.items():
        if not (isinstance(entry, Mapping) and isinstance(entry.get("params"), Mapping)):
            continue
        made = entry.get("connectivities_key", "connectivities" if key == "neighbors" else None)
        # Other tools store graphs in the same way, such as those of places in a tissue.
        if graph_key is not None and made == graph_key and {"method", "use_rep"} & set(entry["params"]):
            # Old files hold each value in an array.
            return {name: value.item() if getattr(value, "size", 0) == 1 else value
                    for name, value in entry["params"].items()}
    return None


def behind_graph(adata: AnnData, made: Mapping[str, Any]) -> tuple[str, Points] | None:
    """The points of which a graph was made; None if they are gone, or cannot stand for it."""
    use_rep, n_pcs = made.get("use_rep"), made.get("n_pcs")
    if not isinstance(use_rep, (str, type(None))) or not isinstance(n_pcs, (int, type(None))):
        return None
    # BBKNN picks neighbours batch by batch, so its graph bridges the valleys that its points still have.
    if "bbknn" in made or str(made.get("metric", "euclidean")) not in _METRICS:
        return None
    try:
        key, points = representation(adata, use_rep, n_pcs)
    except (TypeError, ValueError):
        return None
    return key, replace(points, behind=key)


def neighbour_options(made: Mapping[str, Any]) -> dict[str, Any]:
    """Those options of ours that find neighbours as a graph's were found."""
    count, metric = made.get("n_neighbors"), made.get("metric")
    return {"neighbours": count if isinstance(count, int) else None,
            "metric": metric if isinstance(metric, str) and metric in _METRICS else None}


def _key_of(adata: AnnData, use_rep: str | None, n_pcs: int | None) -> str:
    if use_rep is not None:
        return use_rep
    if n_pcs == 0 or (adata.n_vars <= _FEW_VARIABLES and adata.X is not None):
        return "X"
    return "pca" if "pca" in adata.obsm else "X_pca"
