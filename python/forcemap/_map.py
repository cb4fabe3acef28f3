"""The most readable map of a graph, in one call."""

from __future__ import annotations

import dataclasses
import os
from typing import TYPE_CHECKING, Any

from ._communities import Communities
from ._drawing import Picture, draw
from ._inputs import load
from ._layout import Layout
from ._options import MapOptions, Watcher, split

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Map:
    """A graph laid out with its communities as regions, as `map` gives it. A notebook shows it."""

    def __init__(self, layout: Layout, communities: Communities) -> None:
        self._layout = layout
        #: The communities, with their names.
        self.communities = communities

    @property
    def positions(self) -> Any:
        """Where the nodes are, in the form that `forcemap.layout` gives."""
        return self._layout._plain_positions()

    def draw(self, **style: Any) -> Picture:
        """Draws it as an atlas. It takes the keyword arguments of `forcemap.draw`."""
        return draw(self._layout, **style)

    def save(self, path: str | os.PathLike[str], **style: Any) -> None:
        """Writes a picture or a graph file, as `Picture.save` does, 2,048 pixels wide."""
        self.draw(**{"width": 2048, **style}).save(path)

    def _repr_png_(self) -> bytes:
        return self.draw().png()


def map(
    graph: Any,
    *,
    resolution: float = 1.0,
    seed: int = 1,
    weight: str | None = "weight",
    iterations: int | None = None,
    time_limit: float | None = None,
    progress: Watcher = False,
    **options: Unpack[MapOptions],
) -> Map:
    """Lays a graph out as `forcemap map` does: a neighbour embedding, with named communities.

    It takes the arguments of `layout`, and `resolution` as `communities` does.
    """
    reading, rest = split(options)
    source = load(graph, weight, reading)
    found = Communities(source, resolution, seed)
    source = dataclasses.replace(source, communities=found._native)
    rest = {"model": "neighbor-embedding", "init": "multilevel", **rest}
    if rest["init"] != "auto":
        source.graph = source.graph.without_start()
    running = Layout(source, seed=seed, **rest)
    running.run(iterations, time_limit=time_limit, progress=progress)
    return Map(running, found)
