"""Writes the made-up cells of this folder: cells.csv, and donor1.fcs and donor2.fcs. It needs only Python."""
import math
import random
import struct
from pathlib import Path

HERE = Path(__file__).parent
MARKERS = ["CD3", "CD4", "CD8", "CD19", "CD56", "CD14", "CD123", "HLA-DR"]
DETECTORS = ["FITC-A", "PE-A", "PerCP-A", "PE-Cy7-A", "APC-A", "APC-Cy7-A", "BV421-A", "BV510-A"]

# Each type's markers on the arcsinh scale, and its number of cells in the two donors.
TYPES = {
    "CD4 T": ({"CD3": 4.5, "CD4": 4.2}, (420, 300)),
    "CD8 T": ({"CD3": 4.3, "CD8": 4.8}, (200, 330)),
    "B": ({"CD19": 4.0, "HLA-DR": 4.4}, (130, 80)),
    "NK": ({"CD56": 3.8, "CD8": 1.2}, (80, 140)),
    "Monocyte": ({"CD14": 4.8, "CD4": 1.8, "HLA-DR": 3.8}, (150, 135)),
    "pDC": ({"CD123": 4.6, "CD4": 2.6, "HLA-DR": 4.0}, (20, 15)),
}

# Each dye spills into the next detector.
SPILLOVER = [[{0: 1, 1: 0.15}.get(seen - dye, 0) for seen in range(len(MARKERS))] for dye in range(len(MARKERS))]


def draw_cells(donor: int, rng: random.Random) -> list[tuple[str, list[float]]]:
    cells = [
        (name, [rng.gauss(levels.get(marker, 0.2), 0.4) for marker in MARKERS])
        for name, (levels, counts) in TYPES.items()
        for _ in range(counts[donor])
    ]
    rng.shuffle(cells)
    return cells


def write_table(path: Path, cells: list[tuple[str, list[float]]]) -> None:
    rows = [["cell", *MARKERS, "cell_type"]]
    rows += [[f"cell{i + 1}", *(f"{value:.2f}" for value in values), name] for i, (name, values) in enumerate(cells)]
    path.write_text("".join(",".join(row) + "\n" for row in rows))


def write_fcs(path: Path, cells: list[tuple[str, list[float]]], rng: random.Random) -> None:
    data = b""
    for tick, (name, values) in enumerate(cells):
        dyes = [150 * math.sinh(value) for value in values]
        seen = [sum(dye * row[at] for dye, row in zip(dyes, SPILLOVER)) for at in range(len(dyes))]
        size = 1.6 if name == "Monocyte" else 1
        event = [tick, rng.gauss(70_000 * size, 8_000), rng.gauss(25_000 * size**2, 5_000), *seen]
        data += struct.pack(f"<{len(event)}f", *(round(value) for value in event))
    channels = ["Time", "FSC-A", "SSC-A", *DETECTORS]
    first, last = 2048, 2048 + len(data) - 1
    keywords: dict[str, object] = {
        "$BEGINANALYSIS": 0, "$ENDANALYSIS": 0, "$BEGINSTEXT": 0, "$ENDSTEXT": 0, "$NEXTDATA": 0,
        "$BEGINDATA": first, "$ENDDATA": last, "$MODE": "L", "$DATATYPE": "F", "$BYTEORD": "1,2,3,4",
        "$PAR": len(channels), "$TOT": len(cells),
        "$SPILLOVER": ",".join(map(str, [len(DETECTORS), *DETECTORS, *(x for row in SPILLOVER for x in row)])),
    }
    for number, channel in enumerate(channels, 1):
        keywords |= {f"$P{number}N": channel, f"$P{number}B": 32, f"$P{number}E": "0,0", f"$P{number}R": 262144}
        if channel in DETECTORS:
            keywords[f"$P{number}S"] = MARKERS[DETECTORS.index(channel)]
    text = "|" + "".join(f"{keyword}|{value}|" for keyword, value in keywords.items())
    header = "FCS3.1    " + "".join(f"{offset:8}" for offset in (58, 57 + len(text), first, last, 0, 0))
    path.write_bytes((header + text).ljust(first).encode() + data + b"00000000")


def main() -> None:
    rng = random.Random(1)
    donors = [draw_cells(donor, rng) for donor in range(2)]
    write_table(HERE / "cells.csv", donors[0])
    for number, cells in enumerate(donors, 1):
        write_fcs(HERE / f"donor{number}.fcs", cells, rng)


if __name__ == "__main__":
    main()
