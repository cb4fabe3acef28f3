"""ForceAtlas2 graph layout for millions of edges, on any GPU or on the CPU.

>>> import forcemap
>>> positions = forcemap.layout([("Ann", "Bo"), ("Bo", "Cy")])
>>> positions["Ann"].shape
(2,)
"""

from . import fa2
from ._drawing import Picture, draw, pack, quality, route_edges
from ._layout import Layout, Progress, layout
from ._native import VERSION as __version__
from ._networkx import forceatlas2_layout

__all__ = [
    "Layout",
    "Picture",
    "Progress",
    "__version__",
    "draw",
    "fa2",
    "forceatlas2_layout",
    "layout",
    "pack",
    "quality",
    "route_edges",
]
