"""A graph as the caller gave it: the way from its ids to node numbers, and back."""

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, islice
from numbers import Integral
from typing import Any

import numpy as np

from . import _native
from ._checks import Flags, Floats, floats
from ._keyed import Rows, cells, is_series, is_table, series_rows, table_rows
from ._options import ReadOptions

# An entry for each node, and whether it counts.
Column = tuple[Floats, Flags]
Paths = Sequence[str | os.PathLike[str]]
# The attributes that say whose a text is, as in the library's `regions/naming.rs`.
_AUTHORS = ("author", "authors", "owner")
# The endings of the attributes that may label nodes.
_LABELS = ("label", "name", "title")


def bad_weight(source: Any, target: Any, weight: Any) -> ValueError:
    spelled = "NaN" if isinstance(weight, float) and np.isnan(weight) else repr(weight)
    return ValueError(
        f"the weight of the edge from {source!r} to {target!r} is {spelled}, "
        "but must be a finite number that is not negative"
    )


def native_graph(
    ids: Sequence[Hashable], edges: Any, weights: Any, undirected: bool, rule: str | None
) -> _native.Graph:
    """`rule` says what becomes of negative weights."""
    if rule not in (None, "absolute", "drop"):
        raise ValueError(f"negative_weights is {rule!r}, but must be 'absolute' or 'drop'")
    pairs = np.asarray(edges, dtype=np.uint32).reshape(-1, 2)
    if weights is None:
        return _native.Graph(len(ids), pairs, None, undirected)
    weights = floats(weights, "the weights")
    if weights.ndim != 1:
        raise ValueError("each weight must be one number")
    if len(weights) == len(pairs) and not np.isfinite(weights).all():
        edge = int(np.isfinite(weights).argmin())
        raise bad_weight(ids[pairs[edge, 0]], ids[pairs[edge, 1]], float(weights[edge]))
    is_negative = weights < 0
    if rule is None and is_negative.any():
        edge = int(is_negative.argmax())
        raise ValueError(
            f"the weight of edge {edge} is {weights[edge]:g}, but must not be negative; "
            'negative_weights="absolute" or "drop" settles it'
        )
    if rule == "drop":
        pairs, weights = pairs[~is_negative], weights[~is_negative]
    return _native.Graph(len(ids), pairs, np.abs(weights), undirected)


def words_of(options: ReadOptions) -> dict[str, str]:
    return {name: str(value) for name, value in options.items() if value is not None}


def open_file(
    paths: Paths, content: bytes | None, weight: str | None, options: ReadOptions
) -> _native.Network:
    """Reads files as one, or else `content` under the first name."""
    words = words_of(options)
    # The usual name leaves the choice to the reader, which knows what each format calls them.
    if weight != "weight":
        words["weight"] = "none" if weight is None else str(weight)
    return _native.Network(paths, content, words)


def as_dict(ids: Sequence[Hashable], positions: Floats) -> Any:
    return dict(zip(ids, positions, strict=True))


def texts(values: Sequence[Any]) -> list[str | None]:
    return [None if value is None else str(value) for value in values]


def _warn_if_unmatched(values: list[Any], keys: Iterable[Any], name: str) -> list[Any]:
    if all(value is None for value in values):
        for key in islice(keys, 1):
            warnings.warn(f"{name}: no key is a node's id; the first is {key!r}", stacklevel=5)
    return values


def _are_flags(values: Sequence[Any]) -> bool:
    kinds = {type(value) for value in values} - {type(None)}
    return bool(kinds) and kinds <= {bool, np.bool_}


def _without_data(node: Any) -> Any:
    """networkx's `nodes(data=True)` gives each id with a dictionary."""
    has_data = isinstance(node, tuple) and len(node) == 2 and isinstance(node[1], dict)
    return node[0] if has_data else node


def no_attribute(name: str) -> Sequence[Any] | None:
    return None


@dataclass
class Source:
    graph: _native.Graph
    ids: Sequence[Hashable]
    # Gives positions the form that suits the input.
    present: Callable[[Sequence[Hashable], Floats], Any] = as_dict
    attribute: Callable[[str], Sequence[Any] | None] = no_attribute
    # Lists the names that `attribute` knows. It may look at every node.
    attribute_names: Callable[[], Iterable[Any]] = list
    # All that a file holds, for as long as the graph is that file's.
    file: _native.Network | None = None
    # Those of a map, which its pictures name.
    communities: _native.Communities | None = None
    # That of its layout, which the communities in its pictures share.
    seed: int | None = None
    # Its layout's model and settings, by which those communities read the weights.
    model: Mapping[str, Any] = field(default_factory=dict)
    # Whether the nodes are just the rows of an array, which the caller may have other names for.
    is_numbered: bool = False
    # The files that it came from, and what each was read for. No output replaces one with less.
    input_files: Sequence[tuple[os.PathLike[str], str]] = ()

    def __getstate__(self) -> dict[str, Any]:
        """Takes the attributes along, in place of the caller's graph that they are looked up in."""
        if self.file is not None:
            return vars(replace(self))
        values = {name: self.attribute(name) for name in self.attribute_names()}
        return vars(replace(self, attribute=values.get, attribute_names=values.keys))

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {node: number for number, node in enumerate(self.ids)}

    def number(self, node: Hashable) -> int:
        if node not in self.numbers:
            raise ValueError(f"there is no node {node!r}")
        return self.numbers[node]

    def label_name(self) -> str:
        """The attribute that the library would label the nodes by, or else one that they lack."""
        if self.file is not None:
            return self.file.label_attribute() or "label"
        if self.attribute("label"):
            return "label"
        names = [name for name in self.attribute_names() if str(name).lower().endswith(_LABELS)]
        if names in ([], ["name"]):
            return "name"
        return self._described(self._attributes(names)).label_attribute() or "name"

    def _attributes(self, names: Iterable[Any]) -> dict[str, Sequence[Any]]:
        return {str(name): self.attribute(name) or () for name in names}

    def _described(self, columns: Mapping[str, Sequence[Any]]) -> _native.Network:
        network = self.file
        if network is None:
            # Ids such as 1 and "1" are the same as text, and a file then gets the nodes' numbers.
            are_distinct = len(set(map(str, self.ids))) == len(self.ids)
            nodes = self.ids if are_distinct else range(len(self.ids))
            are_numbers = all(isinstance(node, Integral) for node in nodes)
            network = _native.Network.of_graph(self.graph, list(map(str, nodes)), are_numbers)
        are_text = {name: any(isinstance(one, str) for one in columns[name]) for name in columns}
        return network.with_attributes([(n, texts(columns[n]), are_text[n]) for n in columns])

    def with_lasting_ids(self) -> "Source":
        """The ids decide a seed's result, so those that print as addresses give way to numbers."""
        objects = () if isinstance(self.ids, range) else self.ids
        is_address = (" at 0x" in str(node) for node in objects if not isinstance(node, str | int))
        return replace(self, ids=range(len(self.ids))) if any(is_address) else self

    def network_of_ids(self) -> _native.Network | None:
        """The ids alone, unless they are the nodes' numbers."""
        return None if isinstance(self.ids, range) else self._described({})

    def whole_network(self) -> _native.Network:
        """The ids and all attributes, as they are."""
        return self.file or self._described(self._attributes(self.attribute_names()))

    def network(self, names: Iterable[Any], shown: Mapping[str, Sequence[Any]]) -> _native.Network:
        """The ids and attributes for the library: a file's own, or else the labels and those named.

        What is `shown` comes on top of those.
        """
        if self.file is not None:
            return self._described(shown)
        # An id is no label for the odd node that lacks one, or a page would give it away.
        labels = texts(self.attribute(self.label_name()) or self.ids)
        return self._described({**self._attributes(names), "label": labels, **shown})

    def network_to_name(self, shown: Mapping[str, Sequence[Any]]) -> _native.Network:
        """As `network`, with the attributes that naming regions needs."""
        authors = (name for name in self.attribute_names() if str(name).lower() in _AUTHORS)
        return self.network(authors, shown)

    def values(self, given: Any, name: str, are_points: bool = False) -> Sequence[Any]:
        """One value or None for each node, from an attribute's name, or by id, or in node order."""
        if isinstance(given, str):
            values = self.attribute(given)
            if values is None:
                raise ValueError(f"{name}: the nodes have no attribute {given!r}")
            return values
        if type(given).__name__.endswith("DegreeView"):
            given = dict(given)
        if isinstance(given, Mapping):
            return _warn_if_unmatched([given.get(node) for node in self.ids], given, name)
        if is_series(given) or is_table(given):
            rows = self._rows(given, name, are_points)
            if not (self.is_numbered and rows.are_in_node_order(len(self.ids))):
                return _warn_if_unmatched(rows.by_node(len(self.ids), name), rows.keys, name)
            given = rows.values
        elif hasattr(given, "to_pylist"):
            given = cells(given)
        if not hasattr(given, "__len__"):
            raise TypeError(f"{name} must be a mapping, a sequence or an attribute's name")
        if len(given) != len(self.ids):
            raise ValueError(f"{name} has {len(given)} entries for {len(self.ids)} nodes")
        sequence: Sequence[Any] = given
        return sequence

    def _rows(self, given: Any, name: str, are_points: bool) -> Rows:
        def among(numbers: Mapping[Hashable, int]) -> Rows:
            if is_series(given):
                return series_rows(given, numbers)
            return table_rows(given, numbers, name, are_points, self.is_numbered)

        rows = among(self.numbers)
        # igraph numbers its vertices, and keeps what their user calls them in an attribute.
        if isinstance(self.ids, range) and not rows.name_a_node():
            names = {node: number for number, node in enumerate(self.attribute("name") or ())}
            if len(names) == len(self.ids):
                return among(names)
        return rows

    def numeric(self, given: Any, name: str, axes: int = 1) -> Column:
        """Numbers, or with two axes points, and which nodes have one. The others get ones."""
        values = self.values(given, name, are_points=axes == 2)
        if isinstance(values, np.ndarray) and values.dtype != object:
            array, has_one = floats(values, name), np.ones(len(values), dtype=bool)
        else:
            has_one = np.array([value is not None for value in values], dtype=bool)
            found = floats([value for value in values if value is not None], name)
            shape = found.shape[1:] if len(found) else (2,) * (axes - 1)
            array = np.ones((len(values), *shape), dtype=np.float32)
            array[has_one] = found.reshape(-1, *shape)
        if array.ndim != axes:
            what = "a point" if axes == 2 else "a number"
            raise ValueError(f"{name} must hold {what} for each node")
        if axes == 2 and np.isnan(array).any():
            node = self.ids[int(np.isnan(array).any(axis=1).argmax())]
            raise ValueError(f"{name}: the position of node {node!r} is NaN or lacks a coordinate")
        return array, has_one

    def points(self, given: Any) -> Floats:
        """Positions, which every node must have."""
        points, placed = self.numeric(given, "positions", axes=2)
        if not placed.all():
            raise ValueError(f"node {self.ids[int(placed.argmin())]!r} has no position")
        return points

    def column(self, given: Any, name: str) -> Column | None:
        """The numbers of an optional argument."""
        return None if given is None else self.numeric(given, name)

    def listed(self, nodes: Any, name: str) -> list[Hashable]:
        """Ids, from one or from many."""
        if nodes is None or isinstance(nodes, bool | np.bool_) or is_table(nodes):
            raise TypeError(f"{name} must be an id or several, and not a {type(nodes).__name__}")
        if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
            return [nodes]
        ids = [_without_data(node) for node in cells(nodes)]
        for node in ids:
            if not isinstance(node, Hashable):
                raise TypeError(f"{name}: {node!r} is no id, since it cannot be hashed")
        # A tuple may be one id, as in a grid.
        is_one = isinstance(nodes, tuple) and tuple(ids) in self.numbers
        return [nodes] if is_one and not all(node in self.numbers for node in ids) else ids

    def flags(self, nodes: Any) -> Column | None:
        """Ones and zeros, from the ids to set, or from booleans in node order or by id."""
        if nodes is None:
            return None
        if isinstance(nodes, Mapping):
            # One of positions, say, sets all its keys.
            is_mask = _are_flags(list(nodes.values()))
            chosen = [node for node in nodes if not is_mask or nodes[node]]
        else:
            chosen = self.listed(
                np.ravel(nodes) if isinstance(nodes, np.ndarray) else nodes, "fixed"
            )
            if _are_flags(chosen):
                chosen = self._flagged(nodes if is_series(nodes) else chosen)
        mask = np.zeros(len(self.ids), dtype=bool)
        mask[[self.number(node) for node in chosen]] = True
        return mask.astype(np.float32), np.ones_like(mask)

    def _flagged(self, flags: Any) -> list[Hashable]:
        if is_series(flags):
            rows = self._rows(flags, "fixed", False)
            if not (self.is_numbered and rows.are_in_node_order(len(self.ids))):
                keyed = zip(rows.keys, rows.owners, rows.values, strict=True)
                # A key that is no id is kept, to be refused.
                return [key if at is None else self.ids[at] for key, at, flag in keyed if flag]
        return list(compress(self.ids, self.values(flags, "fixed")))

    def graph_with(self, start: Column | None = None, **properties: Column | None) -> _native.Graph:
        """The graph with a start, and with properties of nodes under the library's names."""
        given = {name: column for name, column in properties.items() if column is not None}
        if not given and start is None:
            return self.graph
        return self.graph.with_properties(given, start)


@dataclass
class Drawn:
    """A graph with a position for each node."""

    source: Source
    points: Floats

    def present(self) -> Any:
        """The positions, in the form that suits the input."""
        return self.source.present(self.source.ids, self.points.copy())
