"""Turning arguments into numbers, with errors that name them."""

import operator
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Flags = NDArray[np.bool_]


def is_a(value: object, module: str, name: str) -> bool:
    """Whether a value is of a library's class, without importing a library that is not in use."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, getattr(library, name))


def whole(value: Any, name: str, below: int = 2**64) -> int:
    """An integer that is not negative."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} is {value!r}, but must be an integer") from None
    if not 0 <= number < below:
        raise ValueError(f"{name} is {number}, but must be from 0 to {below - 1}")
    return number


def floats(values: Any, name: str) -> Floats:
    """An array of 32-bit floats. What is too large becomes infinite, which the engine refuses."""
    try:
        array = np.asarray(values)
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        with np.errstate(over="ignore"):
            return array.astype(np.float32, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be real numbers: {error}") from None
