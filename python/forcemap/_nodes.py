"""Gives any graph a node table, or other labels."""

import os
import warnings
from dataclasses import replace
from typing import Any

from . import _native
from ._frames import Table, library_of
from ._options import ReadOptions
from ._source import Source, texts, words_of
from ._tables import in_rows


def with_nodes(source: Source, nodes: Any, options: ReadOptions, keeps_positions: bool) -> Source:
    """Adds a table or a file of nodes. `keeps_positions` is for those that the graph has itself."""
    network = source.whole_network()
    words = words_of(options)
    if isinstance(nodes, str | os.PathLike):
        network, notes = network.with_nodes(nodes, None, words, keeps_positions)
        return _described_by(network, source, notes, [])
    library = library_of(nodes)
    if library is None:
        raise TypeError(f"nodes is a {type(nodes).__name__}, but must be a table or a file's path")
    table = Table(nodes, library)
    if options.get("node_key") is None and "id" not in (str(name).lower() for name in table.names):
        _add_ids(table, nodes, source)
    elif library == "pandas" and nodes.index.name not in (None, *table.names):
        table.add_index(nodes.index, is_first=False)
    try:
        text = table.as_csv(None, has_header=True)
        network, notes = network.with_nodes("nodes", text, words, keeps_positions)
    except ValueError as error:
        raise ValueError(in_rows(str(error), has_header=True)) from None
    has_new_ids = len(network.ids()) > len(source.ids)
    places = range(len(table.names) if has_new_ids else 0)
    numbers = [cell for place in places for cell in table.values(place) if isinstance(cell, int)]
    return _described_by(network, source, notes, numbers)


def _add_ids(table: Table, nodes: Any, source: Source) -> None:
    """The rows of a matrix go by position. Otherwise a pandas index may hold the ids."""
    index = nodes.index if table.library == "pandas" and nodes.index.nlevels == 1 else None
    has_own_index = index is not None and (index.name or list(index) != list(range(table.rows)))
    is_by_number = index is not None and set(index) <= set(source.ids)
    if source.is_numbered and table.rows == len(source.ids) and not is_by_number:
        if index is not None and has_own_index and "name" not in table.names:
            table.add_index(index.rename(index.name or "name"), is_first=False)
        table.add_row_numbers("id")
    elif index is not None and (has_own_index or source.is_numbered):
        table.add_index(index.rename(index.name or "id"), is_first=True)
    elif index is not None and is_by_number and not _has_ids(table, source):
        table.add_row_numbers("id")


def _has_ids(table: Table, source: Source) -> bool:
    names = (place for place, name in enumerate(table.names) if str(name).lower().endswith("id"))
    return any(not source.numbers.keys().isdisjoint(table.values(place)) for place in names)


def labelled_by(source: Source, attribute: str) -> Source:
    return _described_by(source.whole_network().labelled_by(attribute), source, [], [])


def with_labels(source: Source, labels: Any) -> Source:
    column = ("label", texts(source.values(labels, "labels")), True)
    return _described_by(source.whole_network().with_attributes([column]), source, [], [])


def _described_by(
    network: _native.Network, source: Source, notes: list[str], numbers: list[int]
) -> Source:
    """New ids that the table held as these `numbers` stay numbers."""
    for note in notes:
        warnings.warn(note, stacklevel=6)
    spellings = {str(number): number for number in numbers}
    added = [spellings.get(node, node) for node in network.ids()[len(source.ids) :]]
    return replace(
        source,
        graph=network.graph(),
        ids=[*source.ids, *added],
        attribute=network.attribute,
        attribute_names=network.attribute_names,
        file=network,
    )
