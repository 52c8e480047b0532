"""The neighbour graph for AnnData objects, in the manner of `scanpy.pp`."""
from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from . import _cells, _options
from ._api import Metric
from ._job import ask
from ._progress import Progress

if TYPE_CHECKING:
    from anndata import AnnData

__all__ = ["neighbors"]


def neighbors(
    adata: AnnData,
    n_neighbors: int = 15,
    n_pcs: int | None = None,
    *,
    use_rep: str | None = None,
    metric: Metric = "euclidean",
    random_state: int = _options.DEFAULT_SEED,
    key_added: str | None = None,
    copy: bool = False,
    threads: int | None = None,
    progress: Progress = None,
) -> AnnData | None:
    """Joins each cell to its nearest neighbours, in place of `scanpy.pp.neighbors`. Every machine gives the same graph.

    Parameters
    ----------
    adata
        The annotated data matrix.
    n_neighbors
        The size of a cell's neighbourhood, with the cell itself.
    n_pcs
        Uses only so many columns of the representation.
    use_rep
        "X" or a key of `obsm`. By default `X` if it has at most 50 variables, and otherwise "X_pca".
    metric
        The distance between cells.
    random_state
        Fixes which few neighbours a large search misses.
    key_added
        Stores the graph under this key, for `neighbors_key`.
    copy
        Returns a changed copy, and leaves `adata` as it is.
    threads
        The most threads to use; one for each core by default.
    progress
        As for `consensuscluster.find`.

    Returns
    -------
    None, or the copy. It sets what scanpy's does:

    `obsp["distances"]`, `obsp["connectivities"]`
        The distances to each cell's neighbours, and the graph with UMAP's weights.
    `uns["neighbors"]`
        Those keys and `params`, and `recall`: the estimated share of the true neighbours that were found.
    """
    from scipy.sparse import csr_matrix

    _cells.check(adata)
    key, points = _cells.representation(adata, use_rep, n_pcs)
    options = {"neighbours": n_neighbors, "metric": metric, "seed": random_state, "threads": threads}
    found = ask({"call": "neighbours", "options": _options.to_request(options), "vertices": adata.n_obs,
                 "points": points.to_request()}, progress)

    shape, graph = (adata.n_obs, adata.n_obs), found["graph"]
    others = len(found["neighbours"]) // adata.n_obs
    starts = np.arange(adata.n_obs + 1) * others
    prefix = "" if key_added is None else f"{key_added}_"
    params = {"n_neighbors": others + 1, "method": "umap", "metric": metric, "random_state": random_state,
              "use_rep": key, **({} if n_pcs is None else {"n_pcs": n_pcs})}
    adata = adata.copy() if copy else adata
    adata.obsp[f"{prefix}distances"] = csr_matrix((found["distances"], found["neighbours"], starts), shape)
    adata.obsp[f"{prefix}connectivities"] = csr_matrix((graph["values"], graph["targets"], graph["starts"]), shape)
    adata.uns[key_added or "neighbors"] = {"connectivities_key": f"{prefix}connectivities",
                                           "distances_key": f"{prefix}distances", "params": params,
                                           "recall": float(found["recall"])}
    return adata if copy else None
