"""Makes `running.positions[node] = point` move the node.

The positions are a copy, which a program may keep and change as it likes. Only an assignment to a
copy that nothing else refers to can be meant for the layout. pandas tells its chained assignments
the same way.
"""

import sys
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

Mover = Callable[[Any, Any], None]


class _Probe:
    references = 0

    def __setitem__(self, key: int, value: int) -> None:
        _Probe.references = sys.getrefcount(self)


# How many references an unnamed object has during an assignment depends on Python's version.
_Probe()[0] = 0


class _Points(dict[Hashable, Any]):
    move: Mover

    def __setitem__(self, node: Hashable, point: Any) -> None:
        if sys.getrefcount(self) <= _Probe.references:
            self.move(node, point)
        dict.__setitem__(self, node, point)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class _Rows(np.ndarray[Any, Any]):
    # Views and the results of arithmetic have none.
    move: Mover | None = None

    def __setitem__(self, rows: Any, points: Any) -> None:
        if sys.getrefcount(self) <= _Probe.references and self.move is not None:
            self.move(rows, points)
        np.ndarray.__setitem__(self, rows, points)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def moving(positions: Any, move: Callable[[Hashable, Any], None], ids: Any) -> Any:
    """The same positions, on which such an assignment calls `move`."""
    if isinstance(positions, dict):
        points = _Points(positions)
        points.move = move
        return points
    if not isinstance(positions, np.ndarray):
        return positions

    def move_rows(rows: Any, points: Any) -> None:
        changed = positions.copy()
        changed[rows] = points
        for row in np.flatnonzero((changed != positions).any(axis=1)):
            move(ids[row], changed[row])

    array = positions.view(_Rows)
    array.move = move_rows
    return array
