"""Graphs from tables. The reader of files says what their columns mean."""

import logging
import re
import warnings
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from . import _native
from ._frames import Table, is_list, spelled
from ._matrices import from_matrix
from ._options import ReadOptions
from ._source import Source, native_graph, open_file

# The reader is shown the first rows, and runs of rows from all over, as it would take of a file.
FIRST_ROWS, RUNS, RUN = 256, 128, 16


def from_table(given: Any, library: str, weight: str | None, options: ReadOptions) -> Source:
    table = Table(given, library, is_matrix=options.get("shape") == "matrix")
    rule = options.get("negative_weights")
    choices = ("shape", "source", "target", "two_mode", "split", "co_occurrence")
    is_open = all(options.get(name) is None or options.get(name) is False for name in choices)
    is_one_mode_matrix = options.get("shape") == "matrix" and not options.get("two_mode")
    if (is_open or is_one_mode_matrix) and table.names_its_rows_as_its_columns():
        matrix = given.loc[table.names].fillna(0).to_numpy()
        graph = from_matrix(matrix, weight is not None, rule, drops_unit_diagonal=True).graph
        return Source(graph, table.names, table.present, is_numbered=not table.has_names())

    # groupby leaves the ends in the index, and so does set_index with one of them.
    if library == "pandas" and options.get("shape") != "matrix":
        levels = given.index.nlevels
        names_ends = any(options.get(end) is not None for end in ("source", "target"))
        if levels > 1 or (given.index.name is not None and table.has_names()):
            is_first = levels > 1 or len(table.names) == 1
            table.add_index(given.index, is_first and not names_ends)
    if len(table.names) < 2 and options.get("co_occurrence") is None:
        raise ValueError("an edge table needs two columns")

    options = _with_numbered_columns(table, options)
    is_bare = is_open and not table.has_names() and table.rows > 0
    if is_bare and isinstance(table.values(-1, [0])[0], str):
        options["shape"] = "edges"
    rows = _sample(table.rows)
    sample = _read(table, rows, weight, options)
    ends, _, is_row_for_edge = sample.columns()
    if ends is not None and is_row_for_edge and (source := _as_it_stands(table, sample, rule)):
        review(sample, source.graph, _by_row(sample.warnings(), table, rows))
        return source

    whole = sample if rows is None else _read(table, None, weight, options)
    graph = whole.graph()
    review(whole, graph, _by_row(whole.warnings(), table, None))
    spellings = {spelled(value): value for value in (*(table.index or ()), *table.names)}
    for place in ends or range(len(table.names)):
        items = (cell if is_list(cell) else [cell] for cell in table.values(place))
        spellings.update((spelled(item), item) for cell in items for item in cell)
    ids = [spellings.get(node, node) for node in whole.ids()]
    return Source(graph, ids, table.present, whole.attribute, whole.attribute_names, whole)


def review(file: _native.Network, graph: _native.Graph, notes: Sequence[str]) -> None:
    """Logs what was read, and warns of what had to be assumed."""
    summary, doubts = file.review(graph)
    logging.getLogger("forcemap").info("read %s", summary)
    for warning in (*notes, *doubts):
        warnings.warn(warning, stacklevel=6)


def _sample(count: int) -> list[int] | None:
    """The rows to show the reader, or None for all."""
    if count <= FIRST_ROWS + RUNS * RUN:
        return None
    starts = (FIRST_ROWS + run * (count - FIRST_ROWS) // RUNS for run in range(RUNS))
    return [*range(FIRST_ROWS), *(start + step for start in starts for step in range(RUN))]


def _as_it_stands(table: Table, sample: _native.Network, rule: str | None) -> Source | None:
    """The graph straight from the columns, which is far quicker than by way of text."""
    ends, place, _ = sample.columns()
    (sources, source_ids), (targets, target_ids) = map(table.factorize, ends or ())
    numbers = {node: number for number, node in enumerate(dict.fromkeys(source_ids + target_ids))}
    weights = _weights(table, place)
    lacks_ends = min(sources.min(initial=0), targets.min(initial=0)) < 0
    has_text_weights = weights is not None and weights.dtype.kind not in "biuf"
    if lacks_ends or has_text_weights or not _are_plain(numbers):
        return None
    targets = np.array([numbers[node] for node in target_ids], dtype=np.int64)[targets]
    edges, ids = np.column_stack([sources, targets]), list(numbers)
    graph = native_graph(ids, edges, weights, sample.graph().is_undirected, rule)
    return Source(graph, ids, table.present)


def _are_plain(ids: Collection[Any]) -> bool:
    """Whether the reader has nothing to say of them, as it has of `NA`, or of 1 beside "1"."""
    if set(map(type, ids)) <= {int}:
        return True
    texts = list(map(spelled, ids))
    return len(set(map(str.lower, texts))) == len(texts) and _native.Network.are_plain_ids(texts)


def _with_numbered_columns(table: Table, options: ReadOptions) -> ReadOptions:
    """A column that pandas calls 0 is the first, where a file's first column is number 1."""
    options = options.copy()
    for name in ("source", "target", "co_occurrence"):
        if options.get(name) in table.names and not isinstance(options.get(name), str):
            options[name] = table.names.index(options.get(name)) + 1
    return options


def _read(
    table: Table, rows: Sequence[int] | None, weight: str | None, options: ReadOptions
) -> _native.Network:
    has_own_index = table.index is not None and table.index != list(range(table.rows))
    index = table.index if has_own_index and options.get("shape") == "matrix" else None
    has_header = table.has_names() or index is not None
    dialect: ReadOptions = {"format": "csv", "delimiter": ",", "header": has_header}
    try:
        text = table.as_csv(rows, has_header, index)
        return open_file(["the table"], text, weight, options | dialect)
    except ValueError as error:
        raise ValueError(in_rows(str(error), has_header, rows)) from None


def in_rows(message: str, has_header: bool, rows: Sequence[int] | None = None) -> str:
    """Puts the table's rows, counted from 0, in place of the lines of its text."""

    def row(line: re.Match[str]) -> str:
        number = int(line[2]) - 1 - has_header
        if number < 0:
            return ""
        return f"{line[1]} row {number if rows is None else rows[number]}"

    return re.sub(r"(,|:| is) (?:line|row) (\d+)", row, message, count=1)


def _by_row(notes: Sequence[str], table: Table, rows: Sequence[int] | None) -> list[str]:
    return [in_rows(note, table.has_names(), rows) for note in notes]


def _weights(table: Table, place: int | None) -> Any:
    """None if there are none, or else an array, which may not be of numbers."""
    if place is None or place >= len(table.names):
        return None
    weights = np.asarray(table.columns[place])
    # A missing weight is 1 in a file too.
    return np.where(np.isnan(weights), 1, weights) if weights.dtype.kind in "biuf" else weights
