"""Tables of pandas, polars and pyarrow. The reader of files says what their columns mean."""

import csv
import io
import re
import sys
import warnings
from collections.abc import Hashable, Sequence
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._checks import Floats, is_a
from ._matrices import from_matrix
from ._options import ReadOptions
from ._source import Source, native_graph, open_file

# The reader tells a table's shape from fewer rows than this.
SAMPLE = 256


def library_of(value: object) -> str | None:
    """The library whose table this is, if it is one."""
    kinds = [("pandas", "DataFrame"), ("polars", "DataFrame"), ("pyarrow", "Table")]
    return next((library for library, name in kinds if is_a(value, library, name)), None)


class Table:
    """The few things that are needed of a table, whichever library's it is."""

    def __init__(self, table: Any, library: str) -> None:
        self.library = library
        self.present = partial(_as_table, library)
        self.rows = len(table)
        self.index: list[Any] | None = None
        if self.library == "pandas":
            self.names = list(table.columns)
            self.columns = [table.iloc[:, place] for place in range(len(self.names))]
            if self.rows <= 4096 or self.rows == len(self.names):
                self.index = table.index.tolist()
        elif self.library == "polars":
            self.names, self.columns = table.columns, table.get_columns()
        else:
            self.names, self.columns = table.column_names, table.columns

    def values(self, place: int, most: int | None = None) -> list[Any]:
        """A column's first values, with None for those that are missing."""
        column = self.columns[place]
        if self.library == "pandas":
            column = column.iloc[:most]
            return list(column.astype(object).where(column.notna(), None))
        values = column[:most].to_pylist() if self.library == "pyarrow" else column[:most].to_list()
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

    def as_csv(self, most: int | None, has_header: bool, index: list[Any] | None) -> bytes:
        columns = [self.values(place, most) for place in range(len(self.names))]
        names = self.names if index is None else ["", *self.names]
        rows = zip(*(columns if index is None else [index, *columns]), strict=False)
        text = io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL, lineterminator="\n")
        writer.writerows([names] if has_header else [])
        writer.writerows([_spelled(value) for value in row] for row in rows)
        return text.getvalue().encode(errors="replace")


def _as_table(name: str, ids: Sequence[Hashable], positions: Floats) -> Any:
    count, library = positions.shape[1], import_module(name)
    axes = list("xyz"[:count]) if count <= 3 else [f"x{axis + 1}" for axis in range(count)]
    if name == "pandas":
        index = library.Index(ids, name="id", tupleize_cols=False)
        return library.DataFrame(positions, index=index, columns=axes)
    columns = {"id": list(ids), **dict(zip(axes, np.ascontiguousarray(positions.T), strict=True))}
    return library.DataFrame(columns) if name == "polars" else library.table(columns)


def _spelled(value: Any) -> str:
    """A value as a file would have it. Whole floats are ids that a missing value made floats."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = "" if value is None else str(value)
    return text.replace("\n", " ").replace("\r", " ").replace("\0", " ")


def from_table(given: Any, library: str, weight: str | None, options: ReadOptions) -> Source:
    table, rule = Table(given, library), options.get("negative_weights")
    if len(table.names) < 2:
        raise ValueError("an edge table needs two columns")
    is_open = all(options.get(name) is None for name in ("shape", "source", "target"))
    if (is_open or options.get("shape") == "matrix") and table.names_its_rows_as_its_columns():
        matrix = given.loc[table.names].fillna(0).to_numpy()
        graph = from_matrix(matrix, weight is not None, rule, drops_unit_diagonal=True).graph
        return Source(graph, table.names, table.present)

    options = _with_numbered_columns(table, options)
    is_bare = is_open and not table.has_names()
    if is_bare and any(isinstance(value, str) for value in table.values(-1, 1)):
        options["shape"] = "edges"
    sample = _read(table, SAMPLE, weight, options)
    ends, weights = sample.columns()
    if ends is not None:
        (sources, source_ids), (targets, target_ids) = map(table.factorize, ends)
        if min(sources.min(initial=0), targets.min(initial=0)) >= 0:
            numbered = enumerate(dict.fromkeys(source_ids + target_ids))
            numbers = {node: number for number, node in numbered}
            targets = np.array([numbers[node] for node in target_ids], dtype=np.int64)[targets]
            edges = np.column_stack([sources, targets])
            is_undirected = sample.graph().is_undirected
            graph = native_graph(len(numbers), edges, _weights(table, weights), is_undirected, rule)
            _warn(sample)
            return Source(graph, list(numbers), table.present)

    whole = sample if table.rows <= SAMPLE else _read(table, None, weight, options)
    _warn(whole)
    named = [*(table.index or ()), *table.names]
    cells = (value for place in range(len(table.names)) for value in table.factorize(place)[1])
    spellings = {_spelled(value): value for value in (*named, *cells)}
    ids = [spellings.get(node, node) for node in whole.ids()]
    return Source(whole.graph(), ids, table.present, whole.attribute, whole.attribute_names, whole)


def _with_numbered_columns(table: Table, options: ReadOptions) -> ReadOptions:
    """A column that pandas calls 0 is the first, where a file's first column is number 1."""
    options = options.copy()
    for end in ("source", "target"):
        if options.get(end) in table.names and not isinstance(options.get(end), str):
            options[end] = table.names.index(options.get(end)) + 1
    return options


def _read(
    table: Table, most: int | None, weight: str | None, options: ReadOptions
) -> _native.Network:
    has_own_index = table.index is not None and table.index != list(range(table.rows))
    index = table.index if has_own_index and options.get("shape") == "matrix" else None
    has_header = table.has_names() or index is not None
    dialect: ReadOptions = {"format": "csv", "delimiter": ",", "header": has_header}
    try:
        text = table.as_csv(most, has_header, index)
        return open_file("the table", text, weight, options | dialect)
    except ValueError as error:

        def row(line: re.Match[str]) -> str:
            number = int(line[1]) - 1 - has_header
            return f", row {number}" if number >= 0 else ""

        raise ValueError(re.sub(r", line (\d+)", row, str(error), count=1)) from None


def _weights(table: Table, place: int | None) -> Any:
    if place is None or place >= len(table.names):
        return None
    weights = np.asarray(table.columns[place])
    if weights.dtype.kind not in "biuf":
        return [1 if weight is None else weight for weight in table.values(place)]
    # An empty cell weighs 1 in a file too.
    return np.where(np.isnan(weights), 1, weights)


def _warn(file: _native.Network) -> None:
    for warning in file.warnings():
        warnings.warn(warning, stacklevel=5)
