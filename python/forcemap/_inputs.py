"""Every kind of graph that the package takes."""

import json
import os
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from numbers import Integral, Real
from typing import Any

import numpy as np

from . import _native
from ._checks import Floats, is_a
from ._frames import joined, library_of, spelled
from ._keyed import is_series
from ._matrices import from_array, from_matrix, is_sparse
from ._nodes import labelled_by, with_nodes
from ._options import OF_READING, ReadOptions
from ._source import Paths, Source, as_dict, native_graph, open_file
from ._tables import from_table, review


def check_names(options: ReadOptions) -> None:
    """`**reading` takes any keyword, so a misspelled one has to be refused here."""
    if unknown := options.keys() - set(OF_READING):
        raise TypeError(f"there is no argument {min(unknown)}")


def load(
    graph: Any, weight: str | None, options: ReadOptions | None = None, keeps_positions: bool = True
) -> Source:
    """Reads a graph of any kind. `weight` names the weights, and None ignores them.

    A node table's positions are always kept, and the graph's own if it `keeps_positions`.
    """
    options = (options or {}).copy()
    # `Path.glob` gives a generator.
    graph = list(graph) if isinstance(graph, Iterator) else graph
    check_names(options)
    nodes, label = options.pop("nodes", None), options.get("label")
    if label is not None and not isinstance(label, str):
        raise TypeError("label must be an attribute's name; map and draw take a list as labels=")
    of_nodes = options.copy()
    if not _paths(graph):
        options.pop("node_key", None)
        options.pop("label", None)
    source = _load_graph(graph, weight, options)
    if nodes is not None:
        source = with_nodes(source, nodes, of_nodes, keeps_positions)
    if source.file is not None:
        source = replace(source, input_files=source.file.input_files())
    return source if label is None else labelled_by(source, label)


def _paths(graph: Any) -> Paths:
    """The files that it names, if it is a path or a list of paths."""
    paths = graph if isinstance(graph, list | tuple) else [graph]
    return paths if all(isinstance(path, str | os.PathLike) for path in paths) else []


def _load_graph(graph: Any, weight: str | None, options: ReadOptions) -> Source:
    # What groupby gives for one column, or for its sizes.
    if is_series(graph) and graph.index.nlevels == 2:
        graph = graph.to_frame(weight if weight == graph.name and weight else "weight")
    if paths := _paths(graph):
        return _from_file(open_file(paths, None, weight, options))
    if isinstance(graph, list | tuple) and graph:
        if isinstance(graph[0], Mapping):
            return _from_records(graph, weight, options)
        if (library := library_of(graph[0])) and set(map(library_of, graph)) == {library}:
            graph = joined(graph, library)
    if library := library_of(graph):
        return from_table(graph, library, weight, options)

    rule, is_weighted = options.get("negative_weights"), weight is not None
    is_array = hasattr(graph, "__array__") and not is_series(graph)
    given = {name for name, value in options.items() if value is not None}
    fitting = {"negative_weights", "shape"} if is_array else {"negative_weights"}
    if unfit := given - fitting:
        kind = type(graph).__name__
        raise TypeError(f"{min(unfit)} is for a file or a table, and not for a {kind}")
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph, weight, rule)
    if is_a(graph, "igraph", "Graph"):
        return _from_igraph(graph, weight, rule)
    if is_a(graph, "rustworkx", "PyGraph") or is_a(graph, "rustworkx", "PyDiGraph"):
        return _from_rustworkx(graph, weight, rule)
    if is_sparse(graph):
        return from_matrix(graph, is_weighted, rule)
    if is_array:
        array = np.asarray(graph)
        if array.ndim == 2 and array.dtype.kind in "biuf":
            return from_array(array, is_weighted, rule, options.get("shape"))
        if array.ndim != 2 and isinstance(graph, np.ndarray):
            raise ValueError(f"an array of shape {array.shape} is neither a matrix nor edges")
        graph = array.tolist()
    if isinstance(graph, Iterable) and not isinstance(graph, bytes | dict):
        return _from_pairs(without_keys(graph), weight, rule)
    raise TypeError(
        f"a {type(graph).__name__} is no graph: give a networkx, igraph or rustworkx graph, "
        "a matrix, an array, table or list of edges, or a file's path"
    )


def split_edge(edge: Any) -> tuple[Hashable, Hashable, Any]:
    """The ends and the weight of a pair or a triple."""
    if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
        raise ValueError(f"{edge!r} is no edge: give (source, target) or (source, target, weight)")
    source, target, *weight = edge
    return source, target, weight[0] if weight else 1.0


def without_keys(edges: Any) -> Any:
    """The third of the triples in a view of a multigraph is a key, and no weight."""
    kind = type(edges)
    if not (kind.__module__.startswith("networkx") and "Multi" in kind.__name__):
        return edges
    if callable(edges):
        return edges(data=True)
    return [(*edge[:2], *edge[2 + bool(edges.keys) :]) for edge in edges]


def _weights(values: list[Any], name: str | None) -> list[Any] | None:
    """Edges without a value weigh 1. If all are without, the name may be misspelled."""
    if name not in (None, "weight") and values and all(value is None for value in values):
        warnings.warn(f"no edge has the attribute {name!r}, so all weigh 1", stacklevel=6)
    return None if name is None else [1 if value is None else value for value in values]


def _from_records(records: Sequence[Any], weight: str | None, options: ReadOptions) -> Source:
    def plain(value: Any) -> Any:
        return value.tolist() if isinstance(value, np.generic | np.ndarray) else spelled(value)

    content = json.dumps([dict(record) for record in records], default=plain).encode()
    source = _from_file(open_file(["the records"], content, weight, options))
    cells = (cell for record in records for cell in record.values())
    numbers: dict[str, Any] = {str(cell): cell for cell in cells if isinstance(cell, Integral)}
    return replace(source, ids=[numbers.get(str(node), node) for node in source.ids])


def _from_file(file: _native.Network) -> Source:
    graph = file.graph()
    review(file, graph, file.warnings())
    return Source(graph, file.ids(), as_dict, file.attribute, file.attribute_names, file)


def _keys(nodes: Iterable[Any]) -> Iterable[Any]:
    return dict.fromkeys(key for node in nodes if isinstance(node, Mapping) for key in node)


def _from_networkx(graph: Any, weight: str | None, rule: str | None) -> Source:
    def attribute(name: str) -> Sequence[Any] | None:
        values = [graph.nodes.get(node, {}).get(name) for node in numbers]
        return values if any(value is not None for value in values) else None

    numbers = {node: number for number, node in enumerate(graph)}
    edges = [(numbers[source], numbers[target]) for source, target in graph.edges()]
    values = [] if weight is None else [edge[2] for edge in graph.edges(data=weight)]
    weights = _weights(values, weight)
    ids = list(numbers)
    native = native_graph(ids, edges, weights, not graph.is_directed(), rule)
    return Source(native, ids, as_dict, attribute, lambda: _keys(graph.nodes.values()))


def _as_igraph_layout(ids: Sequence[Hashable], positions: Floats) -> Any:
    return import_module("igraph").Layout(positions.tolist(), dim=positions.shape[1])


def _from_igraph(graph: Any, weight: str | None, rule: str | None) -> Source:
    def attribute(name: str) -> Sequence[Any] | None:
        return graph.vs[name] if name in graph.vertex_attributes() else None

    values = graph.es[weight] if weight in graph.edge_attributes() else [None] * graph.ecount()
    weights = _weights(values, weight)
    ids = range(graph.vcount())
    native = native_graph(ids, graph.get_edgelist(), weights, not graph.is_directed(), rule)
    return Source(native, ids, _as_igraph_layout, attribute, graph.vertex_attributes)


def _from_rustworkx(graph: Any, weight: str | None, rule: str | None) -> Source:
    def attribute(name: str) -> Sequence[Any] | None:
        values = [node.get(name) if isinstance(node, Mapping) else None for node in graph.nodes()]
        return values if any(value is not None for value in values) else None

    def weight_of(payload: Any) -> Any:
        if isinstance(payload, Mapping):
            return payload.get(weight)
        return payload if isinstance(payload, Real) else None

    numbers = {node: number for number, node in enumerate(graph.node_indices())}
    triples = graph.weighted_edge_list()
    edges = [(numbers[source], numbers[target]) for source, target, _ in triples]
    weights = _weights([weight_of(edge[2]) for edge in triples], weight)
    ids = list(numbers)
    native = native_graph(ids, edges, weights, is_a(graph, "rustworkx", "PyGraph"), rule)
    return Source(native, ids, as_dict, attribute, lambda: _keys(graph.nodes()))


def _from_pairs(pairs: Iterable[Any], weight: str | None, rule: str | None) -> Source:
    numbers: dict[Hashable, int] = {}
    edges = [split_edge(edge) for edge in pairs]
    ends = [numbers.setdefault(node, len(numbers)) for edge in edges for node in edge[:2]]
    values = [third.get(weight) if isinstance(third, dict) else third for _, _, third in edges]
    ids = list(numbers)
    return Source(native_graph(ids, ends, _weights(values, weight), False, rule), ids)
