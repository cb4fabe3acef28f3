"""Series and tables of values for nodes, and which of their rows is whose."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any

import numpy as np

from ._checks import floats, is_a
from ._frames import library_of


def is_series(value: object) -> bool:
    return is_a(value, "pandas", "Series")


def is_table(value: object) -> bool:
    return library_of(value) is not None


def cells(column: Any) -> list[Any]:
    """A column's values, with None for those that are missing. Among floats, NaN stays."""
    if not is_series(column):
        return list(column.to_pylist() if hasattr(column, "to_pylist") else column)
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return list(column.to_numpy())
    pairs = zip(column.array, column.isna(), strict=True)
    return [None if is_missing else value for value, is_missing in pairs]


@dataclass
class Rows:
    """Values under keys. `owners` has the number of the node that each key names, or None."""

    keys: Sequence[Any]
    owners: list[int | None]
    values: Sequence[Any]

    def name_a_node(self) -> bool:
        return any(owner is not None for owner in self.owners)

    def are_in_node_order(self, nodes: int) -> bool:
        """For nodes that have only numbers: whether the keys are something else, such as names."""
        if len(self.values) != nodes:
            return bool(self.values) and not self.name_a_node()
        return len(set(self.owners) - {None}) != nodes

    def by_node(self, nodes: int, name: str) -> list[Any]:
        values: list[Any] = [None] * nodes
        for key, owner, value in zip(self.keys, self.owners, self.values, strict=True):
            if owner is None:
                continue
            if values[owner] is not None and not np.array_equal(values[owner], value):
                raise ValueError(f"{name} has two different entries for {key!r}")
            values[owner] = value
        return values


def series_rows(series: Any, numbers: Mapping[Hashable, int]) -> Rows:
    # `Series.get` would take an integer for a position, in pandas 2.
    keys = series.index.tolist()
    return Rows(keys, [numbers.get(key) for key in keys], cells(series))


def table_rows(
    table: Any, numbers: Mapping[Hashable, int], name: str, are_points: bool, is_numbered: bool
) -> Rows:
    """The ids are in the column `id`, or else in the first column or the index."""
    if not len(table):
        return Rows([], [], [])
    titles, columns, index = _parts(table)
    # A column `X` stands in for `x` only if there is none.
    places = {str(title).lower(): place for place, title in enumerate(titles)}
    places |= {str(title): place for place, title in enumerate(titles)}
    axes = _axes(places, name) if are_points else []
    others = [place for place in range(len(titles)) if place not in axes]
    id_place = places.get("id", others[0] if others and index is None else None)

    held = [place for place in axes or others if place != id_place]
    if not held:
        raise ValueError(f"{name}: the table has no column of values")
    if are_points:
        numeric = [floats(columns[at], f"{name}: the column {titles[at]!r}") for at in held]
        values = list(np.column_stack(numeric))
    elif len(held) == 1:
        values = cells(columns[held[0]])
    else:
        values = list(zip(*(cells(columns[place]) for place in held), strict=True))

    def under(column: Any) -> Rows:
        keys = column.tolist() if hasattr(column, "tolist") else cells(column)
        return Rows(keys, _owners(keys, numbers), values)

    if index is None and id_place is None:
        if len(values) != len(numbers):
            raise ValueError(f"{name} has no ids, and {len(values)} rows for {len(numbers)} nodes")
        return under(numbers)
    has_own_index = index is not None and index.tolist() != list(range(len(values)))
    if id_place is not None:
        rows = under(columns[id_place])
        if rows.name_a_node() or not has_own_index:
            return rows
    elif axes and 0 in others and not has_own_index and columns[0].is_unique:
        rows = under(columns[0])
        are_most_known = 2 * rows.owners.count(None) < len(values)
        if are_most_known:
            return rows
    if is_numbered:
        # The names of a matrix's rows may be numerals that are no longer their numbers.
        return Rows(index.tolist(), [numbers.get(key) for key in index], values)
    return under(index)


def _parts(table: Any) -> tuple[list[Any], list[Any], Any]:
    """The columns' titles, the columns, and the index if its library has one."""
    if is_a(table, "pandas", "DataFrame"):
        return list(table.columns), [column for _, column in table.items()], table.index
    if is_a(table, "polars", "DataFrame"):
        return table.columns, table.get_columns(), None
    return table.column_names, table.columns, None


def _axes(places: Mapping[str, int], name: str) -> list[int]:
    """The columns whose titles say that they hold coordinates."""
    if "id" in places and ("x" in places) != ("y" in places):
        raise ValueError(f"{name}: the table has no column {'y' if 'x' in places else 'x'!r}")
    numbered = (f"x{axis}" for axis in count(0 if "x0" in places else 1))
    for titles in ("xyz", numbered):
        axes = [places[title] for title in takewhile(places.__contains__, titles)]
        if len(axes) >= 2:
            return axes
    return []


def _owners(keys: Sequence[Any], numbers: Mapping[Hashable, int]) -> list[int | None]:
    """A table that has been through a file may have numbers for text, or text for other ids."""
    if all(key in numbers for key in keys):
        return [numbers[key] for key in keys]
    alike: dict[Hashable, list[Hashable]] = {}
    for node in numbers:
        alike.setdefault(_as_read(node), []).append(node)

    def owner(key: Any) -> int | None:
        if key in numbers or key is None:
            return numbers.get(key)
        is_text = isinstance(key, str)
        nodes = [node for node in alike.get(_as_read(key), ()) if isinstance(node, str) != is_text]
        return numbers[nodes[0]] if len(nodes) == 1 else numbers.get(str(key))

    return [owner(key) for key in keys]


def _as_read(node: Hashable) -> Hashable:
    """What a reader of CSV makes of an id."""
    for kind in (int, float):
        with suppress(ValueError):
            return kind(str(node))
    return str(node)
