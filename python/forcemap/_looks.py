"""The many ways in which colours are given, as one value for each node."""

from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._source import Source


def _is_rgb(value: Any) -> bool:
    is_row = isinstance(value, tuple | list | np.ndarray) and np.shape(value) in ((3,), (4,))
    return is_row and all(isinstance(part, Real) and 0 <= float(part) <= 255 for part in value)


def _hex(value: Any, scale: float = 255) -> str | None:
    """A colour's name or channels as `#rrggbb`, or None if it is no colour."""
    if isinstance(value, str):
        return _native.color(value)
    if not _is_rgb(value):
        return None
    return "#" + "".join(f"{round(scale * float(part)):02x}" for part in value[:3])


def _scale(values: Sequence[Any]) -> float:
    """Channels run to 1, or else to 255."""
    return 1 if any(_is_rgb(value) and max(value) > 1 for value in values) else 255


def colors(source: Source, given: Any) -> Sequence[Any]:
    count = len(source.ids)
    if isinstance(given, str) and source.attribute(given) is None and _hex(given):
        return [_hex(given)] * count
    if _is_rgb(given) and (len(given) != count or (isinstance(given, tuple) and max(given) <= 1)):
        return [_hex(given, _scale([given]))] * count
    values = source.values(given, "color")
    if all(value is None or _hex(value, 1) for value in values):
        scale = _scale(values)
        return [_hex(value, scale) for value in values]
    return values
