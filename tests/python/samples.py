"""Seeded inputs."""
import anndata
import numpy as np
import pandas as pd
from scipy import sparse

SIZE = 240


def planted(size=SIZE, groups=6, inside=0.6, degree=5, seed=0):
    """A weighted symmetric matrix in which vertex v belongs to group v % groups. By default runs on it differ."""
    random = np.random.default_rng(seed)
    u = np.repeat(np.arange(size), degree)
    v = random.integers(size, size=len(u))
    v = np.where(random.random(len(u)) < inside, (v - v % groups + u % groups) % size, v)
    u, v = u[u != v], v[u != v]
    matrix = sparse.csr_matrix((random.integers(1, 9, len(u)) / 4, (u, v)), shape=(size, size))
    return (matrix + matrix.T).tocsr()


def noisy_runs(size=SIZE, groups=6, count=6, noise=0.3, seed=0):
    """One row per vertex. So noisy that there are ties, and the numbering of the vertices shows in the result."""
    random = np.random.default_rng(seed)
    labels = np.repeat((np.arange(size) % groups)[:, None], count, axis=1)
    return np.where(random.random(labels.shape) < noise, random.integers(groups, size=labels.shape), labels)


def shuffled(values, seed=1):
    values = list(values)
    return [values[i] for i in np.random.default_rng(seed).permutation(len(values))]


def names(size=SIZE):
    return shuffled(f"{'cb'[i % 2]}{i}-1" for i in range(size))


def as_sets(ids, labels):
    clusters = {}
    for vertex, label in zip(ids, labels):
        clusters.setdefault(label, set()).add(vertex)
    return list(clusters.values())


def cells(ids=None, **graph):
    obs = pd.DataFrame({f"run_{i}": pd.Categorical(run.astype(str)) for i, run in enumerate(noisy_runs().T)})
    obs["kind"] = pd.Categorical([f"type {i % 6}" for i in range(SIZE)])
    obs.index = names() if ids is None else ids
    adata = anndata.AnnData(np.zeros((SIZE, 2), np.float32), obs=obs)
    adata.obsp["connectivities"] = planted(**graph).astype(np.float32)
    adata.uns["neighbors"] = {"connectivities_key": "connectivities"}
    return adata


def pair_distance(labels, runs):
    """The total distance, pair by pair."""
    joined = labels[:, None] == labels
    return sum(int((joined != (run[:, None] == run)).sum()) // 2 for run in runs.T)


def blobs(sizes=(150, 90, 60), features=6, seed=0):
    """Points of well-parted types, in mixed order, and the type of each: 0 for the most common."""
    random = np.random.default_rng(seed)
    kinds = random.permutation(np.repeat(np.arange(len(sizes)), sizes))
    return (random.normal(size=(len(kinds), features)) + 9 * np.eye(features)[kinds]).astype(np.float32), kinds


def codes(result):
    return [finding.code for finding in result.findings]
