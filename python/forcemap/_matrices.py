"""Adjacency matrices, and arrays of edges."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ._checks import Floats, floats
from ._source import Source, native_graph

# Two entries that differ by less than this share were equal before they were rounded.
ROUNDING = 1e-6


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def _as_array(ids: Sequence[Hashable], positions: Floats) -> Floats:
    return positions


def from_matrix(
    matrix: Any,
    is_weighted: bool = True,
    rule: str | None = None,
    drops_unit_diagonal: bool = False,
) -> Source:
    """An adjacency matrix, undirected if it is symmetric. `rule` is for negative weights."""
    if not is_sparse(matrix):
        matrix = floats(matrix, "the matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, and this one is {matrix.shape}; if its rows are "
            "points, link each to its nearest neighbours, as scikit-learn does in "
            "forcemap.map(kneighbors_graph(X, 10))"
        )
    if is_sparse(matrix):
        # scipy tidies a matrix in place when it compares it, so it gets a copy.
        matrix = matrix.tocsr(copy=True).astype(np.float64, copy=False)
        is_symmetric = not (abs(matrix - matrix.T) > ROUNDING * abs(matrix)).nnz
        entries = matrix.tocoo()
        rows, columns, weights = entries.row, entries.col, entries.data
    else:
        is_symmetric = np.allclose(matrix, matrix.T, rtol=ROUNDING, atol=0)
        rows, columns = matrix.nonzero()
        weights = matrix[rows, columns]
    kept = (weights != 0) & ((rows <= columns) | (not is_symmetric))
    if drops_unit_diagonal and np.allclose(matrix.diagonal(), 1):
        kept &= rows != columns
    edges = np.column_stack([rows[kept], columns[kept]])
    weights = weights[kept] if is_weighted else None
    graph = native_graph(range(matrix.shape[0]), edges, weights, is_symmetric, rule)
    return Source(graph, range(matrix.shape[0]), _as_array, is_numbered=True)


def from_array(array: Any, is_weighted: bool, rule: str | None, shape: str | None) -> Source:
    """A matrix, a row for each edge, or as PyTorch Geometric has it, a column for each."""
    is_whole = array.dtype.kind in "iu"
    if shape is None and is_whole and array.shape == (2, 2):
        raise ValueError(
            "a 2 x 2 array of integers may be a matrix or two edges: "
            'give a matrix as floats, or edges as a list of pairs, or say shape="edges"'
        )
    may_be_columns = shape is None and is_whole and array.shape == (2, 3)
    if may_be_columns and array[:, 2].max() <= array[:, :2].max() + 1:
        raise ValueError(
            "a 2 x 3 array of integers may be three edges in columns or two weighted ones in rows: "
            'give its transpose for the first, or say shape="edges" for the second'
        )
    fits_edges = array.shape[1] in (2, 3)
    is_square = array.shape[0] == array.shape[1]
    if shape != "matrix" and is_whole and array.shape[0] == 2 and not fits_edges:
        array = array.T
    elif shape == "matrix" or not fits_edges or (shape is None and is_square):
        return from_matrix(array, is_weighted, rule)
    ends = array[:, :2]
    is_number = (ends >= 0) & (ends < 2**32) & (ends == np.floor(ends))
    if not is_number.all():
        row = int(is_number.all(axis=1).argmin())
        raise ValueError(f"edge {row} is {ends[row].tolist()}, but nodes are numbered from 0")
    nodes = int(ends.max()) + 1 if len(ends) else 0
    weights = array[:, 2] if is_weighted and array.shape[1] == 3 else None
    graph = native_graph(range(nodes), ends, weights, False, rule)
    return Source(graph, range(nodes), _as_array, is_numbered=True)
