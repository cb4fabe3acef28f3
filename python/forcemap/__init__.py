"""ForceAtlas2 graph layout for millions of edges, on any GPU or on the CPU.

>>> import forcemap
>>> positions = forcemap.layout([("Ann", "Bo"), ("Bo", "Cy")])
>>> positions["Ann"].shape
(2,)
"""

from . import fa2
from ._communities import Communities, communities
from ._drawing import draw, pack, quality, route_edges
from ._layout import Layout, layout
from ._map import Map, map
from ._native import VERSION as __version__
from ._networkx import forceatlas2_layout
from ._options import Progress, ReadOptions, Settings
from ._picture import Picture
from ._regions import Changes, Region

__all__ = [
    "Changes",
    "Communities",
    "Layout",
    "Map",
    "Picture",
    "Progress",
    "ReadOptions",
    "Region",
    "Settings",
    "__version__",
    "communities",
    "draw",
    "fa2",
    "forceatlas2_layout",
    "layout",
    "map",
    "pack",
    "quality",
    "route_edges",
]
