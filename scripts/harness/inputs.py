"""Seeded inputs that several benchmarks make, with the standard library alone."""
import random
import struct
from array import array
from collections.abc import Iterable
from pathlib import Path

from .timing import time_command


def lfr_graph(consensus: str, prefix: Path, vertices: int, *options: object) -> tuple[Path, list[int]]:
    """An LFR graph, and each vertex's planted cluster."""
    time_command([consensus, "generate", "lfr", "--vertices", vertices, *options, "--output", prefix])
    planted = [0] * vertices
    with open(f"{prefix}.gt") as clusters:
        for cluster, line in enumerate(clusters):
            for vertex in line.split():
                planted[int(vertex)] = cluster
    return Path(f"{prefix}.mtx"), planted


def noisy_copies(path: Path, planted: list[int], copies: int, noise: float, source: random.Random) -> Path:
    """A table of copies of a partition, in each of which a share of the labels is drawn at random."""
    labels = [str(label) for label in range(max(planted) + 1)]
    draw, spread = source.random, len(labels) / noise
    with path.open("w") as table:
        print("vertex", *(f"run{copy}" for copy in range(copies)), sep=",", file=table)
        for vertex, label in enumerate(planted):
            row = [labels[int(x * spread) % len(labels) if (x := draw()) < noise else label] for _ in range(copies)]
            table.write(f"{vertex},{','.join(row)}\n")
    return path


def edge_list(path: Path, edges: Iterable[tuple[object, ...]]) -> Path:
    with path.open("w") as lines:
        lines.writelines(" ".join(map(str, edge)) + "\n" for edge in edges)
    return path


def gaussian_points(path: Path, count: int, features: int, types: int, source: random.Random) -> Path:
    """Points around a few centres, as a NumPy file."""
    centres = [[source.gauss(0, 4) for _ in range(features)] for _ in range(types)]
    values = array("f", (x + source.gauss(0, 1) for _ in range(count) for x in source.choice(centres)))
    header = f"{{'descr': '<f4', 'fortran_order': False, 'shape': ({count}, {features}), }}".ljust(117) + "\n"
    path.write_bytes(b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header.encode() + values.tobytes())
    return path
