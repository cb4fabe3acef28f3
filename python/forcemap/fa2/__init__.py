"""A stand-in for the `fa2` package: `from forcemap.fa2 import ForceAtlas2`."""

import sys

from . import forceatlas2
from .forceatlas2 import Edge, ForceAtlas2, Node, Timer

__all__ = ["Edge", "ForceAtlas2", "Node", "Timer", "forceatlas2", "install"]
# That of the fa2 whose interface this is, since programs test it for features.
__version__ = "1.1.2"


def install() -> None:
    """Makes code that imports `fa2` or `fa2_modified` from now on, such as scanpy, get this."""
    for name in ("fa2", "fa2_modified"):
        sys.modules[name] = sys.modules[__name__]
        sys.modules[f"{name}.forceatlas2"] = forceatlas2
