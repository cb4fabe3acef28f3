"""Tables of pandas, polars and pyarrow, behind one interface."""

import csv
import io
import json
import sys
from collections.abc import Hashable, Sequence
from decimal import MAX_PREC, Context, Decimal
from functools import partial
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checks import Floats, is_a


def library_of(value: object) -> str | None:
    """The library whose table this is, if it is one."""
    kinds = [("pandas", "DataFrame"), ("polars", "DataFrame"), ("pyarrow", "Table")]
    return next((library for library, name in kinds if is_a(value, library, name)), None)


def joined(tables: Sequence[Any], library: str) -> Any:
    """Tables of one library, with the same columns in any order, as one."""
    first, *others = (Table(table, library).names for table in tables)
    for number, names in enumerate(others, start=1):
        if odd := set(names) ^ set(first):
            column = min(odd, key=str)
            raise ValueError(f"tables 0 and {number} differ in the column {column!r}")
    module = sys.modules[library]
    if library == "pyarrow":
        return module.concat_tables(tables, promote_options="permissive")
    if library == "polars":
        return module.concat(tables, how="diagonal_relaxed")
    return module.concat(tables)


class Table:
    """The few things that are needed of a table, whichever library's it is."""

    def __init__(self, table: Any, library: str, is_matrix: bool = False) -> None:
        self.library = library
        self.present = partial(_as_table, library)
        self.rows = len(table)
        # That of a pandas table which is small, or may be a matrix.
        self.index: list[Any] | None = None
        if self.library == "pandas":
            self.names = list(table.columns)
            self.columns = [table.iloc[:, place] for place in range(len(self.names))]
            if is_matrix or self.rows <= 4096 or self.rows == len(self.names):
                self.index = table.index.tolist()
        elif self.library == "polars":
            self.names, self.columns = list(table.columns), table.get_columns()
        else:
            self.names, self.columns = table.column_names, table.columns

    def add_index(self, index: Any, is_first: bool) -> None:
        """Makes columns of the levels of a pandas index."""
        for level, name in enumerate(index.names):
            place = level if is_first else len(self.names)
            self.names.insert(place, f"level_{level}" if name is None else name)
            self.columns.insert(place, index.get_level_values(level).to_series())

    def add_row_numbers(self, name: str) -> None:
        library = sys.modules[self.library]
        column = library.array if self.library == "pyarrow" else library.Series
        self.names.insert(0, name)
        self.columns.insert(0, column(np.arange(self.rows)))

    def values(self, place: int, rows: Sequence[int] | None = None) -> list[Any]:
        """A column's values in these rows, with None for those that are missing."""
        column = self.columns[place]
        if rows is not None:
            picked = np.array(rows, dtype=np.int64)
            column = column.gather(picked) if self.library == "polars" else column.take(picked)
        if self.library == "pandas":
            return list(column.astype(object).where(column.notna(), None))
        values = column.to_pylist() if self.library == "pyarrow" else column.to_list()
        return [None if value != value else value for value in values]

    def factorize(self, place: int) -> tuple[NDArray[np.int64], list[Any]]:
        """Each row's number among a column's different values, or -1 if it has none, and those."""
        if self.library == "pandas":
            codes, values = sys.modules["pandas"].factorize(self.columns[place])
            return codes, values.tolist()
        seen: dict[Any, int] = {}
        codes = [
            -1 if value is None else seen.setdefault(value, len(seen))
            for value in self.values(place)
        ]
        return np.array(codes, dtype=np.int64), list(seen)

    def has_names(self) -> bool:
        """Whether the columns are called more than their library calls those of a bare array."""
        stems = ("", "column_", "f")
        numbered = ([f"{stem}{place}" for place in range(len(self.names))] for stem in stems)
        return [str(name) for name in self.names] not in numbered

    def names_its_rows_as_its_columns(self) -> bool:
        is_square = self.index is not None and self.rows == len(self.names) > 1
        is_alike = is_square and set(self.index or ()) == set(self.names)
        return is_alike and (self.has_names() or self.rows > 3)

    def as_csv(
        self, rows: Sequence[int] | None, has_header: bool, index: list[Any] | None = None
    ) -> bytes:
        columns = [self.values(place, rows) for place in range(len(self.names))]
        if index is not None:
            columns.insert(0, index if rows is None else [index[row] for row in rows])
        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
        names = self.names if index is None else ["", *self.names]
        if has_header:
            writer.writerow(map(spelled, names))
        writer.writerows(map(spelled, row) for row in zip(*columns, strict=True))
        return text.getvalue().encode(errors="replace")


def is_list(value: Any) -> bool:
    return isinstance(value, list | set | np.ndarray)


def spelled(value: Any) -> str:
    """A value as a file would have it. Whole floats are ids that a missing value made floats."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, Decimal):
        return f"{value.normalize(Context(prec=MAX_PREC)):f}"
    if is_list(value):
        items = [spelled(item) for item in value if item is not None]
        return json.dumps(sorted(items) if isinstance(value, set) else items, ensure_ascii=False)
    text = "" if value is None else str(value)
    return text.replace("\n", " ").replace("\r", " ").replace("\0", " ")


def _in_one_type(ids: Sequence[Any]) -> list[Any]:
    """polars and pyarrow hold one type in a column."""
    if len({type(node) for node in ids}) <= 1:
        return list(ids)
    if not all(isinstance(node, Real | Decimal) for node in ids):
        return [spelled(node) for node in ids]
    kind = int if all(float(node).is_integer() for node in ids) else float
    return [kind(node) for node in ids]


def _as_table(name: str, ids: Sequence[Hashable], positions: Floats) -> Any:
    library = import_module(name)
    count = positions.shape[1]
    axes = list("xyz"[:count]) if count <= 3 else [f"x{axis + 1}" for axis in range(count)]
    if name == "pandas":
        index = library.Index(ids, name="id", tupleize_cols=False)
        return library.DataFrame(positions, index=index, columns=axes)
    points = dict(zip(axes, np.ascontiguousarray(positions.T), strict=True))
    columns = {"id": _in_one_type(ids), **points}
    return library.DataFrame(columns) if name == "polars" else library.table(columns)
