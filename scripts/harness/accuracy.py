"""Scores of a clustering against known labels. Items whose known label is `NA`, empty or None are left out."""
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_matrix

UNLABELLED = ["NA", "", "None", "nan"]


def contingency(truth: Iterable[object], found: Iterable[object]) -> Any:
    """A sparse table of the items in each true type (row) and cluster (column)."""
    types, clusters = (np.array([str(label) for label in labels]) for labels in (truth, found))
    if len(types) != len(clusters):
        raise ValueError(f"{len(types)} known labels cannot score {len(clusters)} found ones")
    known = ~np.isin(types, UNLABELLED)
    rows, columns = (np.unique(labels[known], return_inverse=True)[1] for labels in (types, clusters))
    return coo_matrix((np.ones(len(rows)), (rows, columns))).tocsr()


def ari(truth: Iterable[object], found: Iterable[object]) -> float:
    """The adjusted Rand index: 1 for the same partition, and about 0 by chance."""
    def pairs(sizes: Any) -> float:
        return float(np.multiply(sizes, sizes - 1).sum() / 2)

    table = contingency(truth, found)
    in_types, in_clusters = pairs(table.sum(axis=0)), pairs(table.sum(axis=1))
    by_chance = in_types * in_clusters / max(1, pairs(table.sum()))
    most = (in_types + in_clusters) / 2
    return 1.0 if most == by_chance else (pairs(table.data) - by_chance) / (most - by_chance)


def matched_f1(truth: Iterable[object], found: Iterable[object]) -> float:
    """The mean F1 of the true types, each matched to a cluster of its own. A type that gets none scores 0."""
    table = contingency(truth, found).toarray()
    scores = 2 * table / np.add.outer(table.sum(axis=1), table.sum(axis=0))
    return float(scores[linear_sum_assignment(scores, maximize=True)].sum() / len(scores))
