"""Turns arrays and data frames of measurements into the library's matrix of points."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from ._graphs import Source
from ._kinds import Ids, flat, ids_of, is_instance, is_sparse, named_columns, unmasked
from ._partitions import Labelling, Shape
from ._vertices import Vertices


@dataclass(frozen=True)
class Points:
    """A row for each point, and a column for each feature."""

    values: npt.NDArray[Any]
    features: list[str] | None = None
    ids: Ids | None = None
    text_columns: list[str] | None = None
    #: Where they were found, if the caller named only the graph that was made of them.
    behind: str | None = None

    def as_source(self) -> Source:
        is_named = self.ids is not None and self.ids != range(len(self.values))
        return Source(None, len(self.values), self.ids if is_named else None, numbered=False)

    def to_request(self, vertices: Vertices | None = None) -> dict[str, Any]:
        """With `vertices`, the rows are matched to those of a graph."""
        values = self.values
        if vertices is not None:
            rows = np.arange(len(values), dtype=np.int32)
            shape = Shape.ARRAY if self.ids is None else Shape.TABLE
            placed = vertices.place(Labelling("points", shape, rows, ids=self.ids), may_lack=False).codes
            values = values if placed is rows else values[placed]
        by_column = values.flags.f_contiguous
        return {"values": flat(values.T if by_column else values, np.float32 if values.itemsize <= 4 else np.float64),
                "columns": values.shape[1], "by_column": by_column, "features": self.features,
                "text_columns": self.text_columns, "behind": self.behind}


def open_points(points: Any) -> Points:
    if isinstance(points, Points):
        return points
    columns = named_columns(points)
    if columns is not None:
        return _from_table(columns, len(points), ids_of(points.index) if hasattr(points, "iloc") else None)
    if is_sparse(points):
        raise TypeError("The points must be dense. Give their first 30 to 50 principal components, or .toarray().")
    if is_instance(points, "anndata", "AnnData"):
        raise TypeError("For an AnnData object, use pp.neighbors and then tl.scan.")
    values = unmasked(points, np.nan)
    if values.dtype.kind not in "biuf":
        raise TypeError(f"The points must be an array or a DataFrame of real numbers, not {type(points).__name__} "
                        f"of {values.dtype}.")
    if values.ndim != 2:
        raise ValueError(f"The points need a row each and a column for each feature, not the shape {values.shape}.")
    return Points(values)


def _from_table(columns: list[tuple[str, Any]], rows: int, ids: Ids | None) -> Points:
    numeric = [(name, column) for name, column in columns if column.dtype.kind in "iuf"]
    values = np.empty((rows, len(numeric)), np.float64, order="F")
    for i, (_, column) in enumerate(numeric):
        values[:, i] = column.to_numpy(np.float64, na_value=np.nan) if hasattr(column, "iloc") else column
    others = [name for name, column in columns if column.dtype.kind not in "iuf"]
    return Points(values, [name for name, _ in numeric], ids, others)
