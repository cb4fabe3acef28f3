"""Every kind of graph that the package takes."""

import os
import sys
import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from . import _native
from ._checks import Floats, floats, is_a
from ._source import Source


def load(graph: Any, weight: str | None) -> Source:
    """Reads a graph of any kind. `weight` names the weights, and None ignores them."""
    if isinstance(graph, str | os.PathLike):
        return _from_file(graph, weight)
    if is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph, weight)
    if is_a(graph, "igraph", "Graph"):
        return _from_igraph(graph, weight)
    if is_a(graph, "pandas", "DataFrame"):
        return _from_table(graph, weight)
    if _is_sparse(graph):
        return from_matrix(graph, weight is not None)
    if isinstance(graph, np.ndarray):
        return _from_array(np.asarray(graph), weight is not None)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes | dict):
        return _from_pairs(graph, weight is not None)
    raise TypeError(
        f"a {type(graph).__name__} is no graph: give a networkx or igraph graph, a matrix, "
        "an array, table or list of edges, or a file's path"
    )


def split_edge(edge: Any) -> tuple[Hashable, Hashable, Any]:
    """The ends and the weight of a pair or a triple."""
    if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
        raise ValueError(f"{edge!r} is no edge: give (source, target) or (source, target, weight)")
    source, target, *weight = edge
    return source, target, weight[0] if weight else 1.0


def _is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(value)


def _graph(nodes: int, edges: Any, weights: Any, undirected: bool = False) -> _native.Graph:
    if weights is not None:
        weights = floats(weights, "the weights")
        if weights.ndim != 1:
            raise ValueError("each weight must be one number")
    pairs = np.asarray(edges, dtype=np.uint32).reshape(-1, 2)
    return _native.Graph(nodes, pairs, weights, undirected)


def _as_array(ids: Sequence[Hashable], positions: Floats) -> Floats:
    return positions


def _from_file(path: str | os.PathLike[str], weight: str | None) -> Source:
    # The usual name leaves the choice to the reader, which knows what each format calls them.
    file = _native.File(path, {None: "none", "weight": None}.get(weight, weight))
    for warning in file.warnings():
        warnings.warn(warning, stacklevel=4)
    return Source(file.graph(), file.ids(), attribute=file.attribute)


def _from_networkx(graph: Any, weight: str | None) -> Source:
    def attribute(name: str) -> Sequence[Any] | None:
        values = [graph.nodes.get(node, {}).get(name) for node in numbers]
        return values if any(value is not None for value in values) else None

    numbers = {node: number for number, node in enumerate(graph)}
    edges = [(numbers[source], numbers[target]) for source, target in graph.edges()]
    weights = None if weight is None else [edge[2] for edge in graph.edges(data=weight, default=1)]
    native = _graph(len(numbers), edges, weights, not graph.is_directed())
    return Source(native, list(numbers), attribute=attribute)


def _from_igraph(graph: Any, weight: str | None) -> Source:
    def present(ids: Sequence[Hashable], positions: Floats) -> Any:
        return sys.modules["igraph"].Layout(positions.tolist(), dim=positions.shape[1])

    def attribute(name: str) -> Sequence[Any] | None:
        return graph.vs[name] if name in graph.vertex_attributes() else None

    weights = None
    if weight in graph.edge_attributes():
        weights = [1 if value is None else value for value in graph.es[weight]]
    native = _graph(graph.vcount(), graph.get_edgelist(), weights, not graph.is_directed())
    return Source(native, range(graph.vcount()), present, attribute)


def _from_table(table: Any, weight: str | None) -> Source:
    def present(ids: Sequence[Hashable], positions: Floats) -> Any:
        count = positions.shape[1]
        axes = list("xyz"[:count]) if count <= 3 else [f"x{axis + 1}" for axis in range(count)]
        index = pandas.Index(ids, name="id", tupleize_cols=False)
        return pandas.DataFrame(positions, index=index, columns=axes)

    pandas = sys.modules["pandas"]
    places = {str(name).lower(): place for place, name in enumerate(table.columns)}
    named = [("source", "target"), ("from", "to"), ("src", "dst")]
    ends = next(([places[a], places[b]] for a, b in named if a in places and b in places), [0, 1])
    if table.shape[1] < 2:
        raise ValueError("an edge table needs two columns")
    if weight not in (None, "weight") and str(weight).lower() not in places:
        raise ValueError(f"the table has no column {weight!r}")
    numbers, ids = pandas.factorize(pandas.concat([table.iloc[:, end] for end in ends]))
    if (numbers < 0).any():
        row = table.index[numbers.argmin() % len(table)]
        raise ValueError(f"row {row} of the edge table lacks a source or a target")
    column = None if weight is None else places.get(weight.lower())
    weights = None if column is None else table.iloc[:, column]
    return Source(_graph(len(ids), numbers.reshape(2, -1).T, weights), ids.tolist(), present)


def from_matrix(matrix: Any, is_weighted: bool = True) -> Source:
    """An adjacency matrix, which is undirected if it is symmetric."""
    if not _is_sparse(matrix):
        matrix = floats(matrix, "the matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, and this one is {matrix.shape}")
    if _is_sparse(matrix):
        # scipy tidies a matrix in place when it compares it, so it gets a copy.
        matrix = matrix.tocsr(copy=True)
        is_symmetric = (matrix != matrix.T).nnz == 0
        entries = matrix.tocoo()
        rows, columns, weights = entries.row, entries.col, entries.data
    else:
        is_symmetric = np.array_equal(matrix, matrix.T)
        rows, columns = matrix.nonzero()
        weights = matrix[rows, columns]
    kept = (weights != 0) & ((rows <= columns) | (not is_symmetric))
    edges = np.column_stack([rows[kept], columns[kept]])
    native = _graph(matrix.shape[0], edges, weights[kept] if is_weighted else None, is_symmetric)
    return Source(native, range(matrix.shape[0]), _as_array)


def _from_array(array: Any, is_weighted: bool) -> Source:
    if array.ndim != 2:
        raise ValueError(f"an array of shape {array.shape} is neither a matrix nor edges")
    if array.dtype.kind not in "biuf":
        return _from_pairs(array.tolist(), is_weighted)
    if array.shape == (2, 2) and array.dtype.kind in "iu":
        raise ValueError(
            "a 2 x 2 array of integers may be a matrix or two edges: "
            "give a matrix as floats, or edges as a list of pairs"
        )
    if array.shape[0] == array.shape[1] or array.shape[1] not in (2, 3):
        return from_matrix(array, is_weighted)
    ends = array[:, :2]
    is_number = (ends >= 0) & (ends < 2**32) & (ends == np.floor(ends))
    if not is_number.all():
        row = int(is_number.all(axis=1).argmin())
        raise ValueError(f"edge {row} is {ends[row].tolist()}, but nodes are numbered from 0")
    nodes = int(ends.max()) + 1 if len(ends) else 0
    weights = array[:, 2] if is_weighted and array.shape[1] == 3 else None
    return Source(_graph(nodes, ends, weights), range(nodes), _as_array)


def _from_pairs(pairs: Iterable[Any], is_weighted: bool) -> Source:
    numbers: dict[Hashable, int] = {}
    edges = [split_edge(edge) for edge in pairs]
    ends = [numbers.setdefault(node, len(numbers)) for edge in edges for node in edge[:2]]
    weights = [edge[2] for edge in edges] if is_weighted else None
    return Source(_graph(len(numbers), ends, weights), list(numbers))
