"""The library's tables, as arrays and as data frames."""
from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Union

import numpy as np
import numpy.typing as npt

from ._kinds import Codes

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Text:
    """A column of text, as positions in `levels`. A negative one is missing."""

    codes: Codes
    levels: list[str]

    def to_array(self) -> npt.NDArray[np.object_]:
        texts: npt.NDArray[np.object_] = np.array([*self.levels, None], object)[self.codes]
        return texts

    def to_categorical(self) -> Any:
        """With the levels that occur, each once."""
        import pandas

        position = {level: i for i, level in enumerate(dict.fromkeys(self.levels))}
        codes = np.array([*map(position.get, self.levels), -1])[self.codes]
        return pandas.Categorical.from_codes(codes, list(position)).remove_unused_categories()


Columns = dict[str, Union[npt.NDArray[Any], Text]]


def read_table(table: dict[str, Any], reorder: Callable[[Any], Any] = lambda values: values) -> dict[str, Any]:
    """Whole numbers keep -1 for a missing value, and real ones NaN."""
    return {column["name"]: Text(reorder(column["values"]), column["levels"]) if column["kind"] == "text"
            else reorder(column["values"]) for column in table["columns"]}


def to_frame(columns: Columns, index: Any = None) -> pandas.DataFrame:
    import pandas

    return pandas.DataFrame({name: column.to_categorical() if isinstance(column, Text) else column
                             for name, column in columns.items()}, index)


def index_of(ids: Any) -> Any:
    import pandas

    return pandas.Index(ids, name="vertex", tupleize_cols=False)
