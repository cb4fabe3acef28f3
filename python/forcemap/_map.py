"""The most readable map of a graph, in one call."""

from __future__ import annotations

import dataclasses
import html
import os
import warnings
from typing import TYPE_CHECKING, Any

from . import _native
from ._communities import Communities
from ._drawing import draw
from ._job import finish, prepare
from ._layout import Layout
from ._options import MapOptions, Watcher
from ._picture import Picture
from ._source import Drawn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A notebook keeps what it shows, and grows slow to save and open.
_MOST_INLINE = 30_000_000


class Map:
    """A graph laid out with its communities as regions, as `map` gives it. A notebook shows it.

    It can be copied and pickled.
    """

    def __init__(self, layout: Layout | Drawn, communities: Communities) -> None:
        self._layout = layout
        #: The communities, with their names.
        self.communities = communities

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_layout": self._drawn()}

    def _drawn(self) -> Drawn:
        return self._layout._drawn() if isinstance(self._layout, Layout) else self._layout

    @property
    def positions(self) -> Any:
        """Where the nodes are, in the form that `forcemap.layout` gives."""
        return self._drawn().present()

    def draw(self, **style: Any) -> Picture:
        """Draws it as an atlas. It takes the keyword arguments of `forcemap.draw`."""
        return draw(self._layout, **style)

    def save(self, path: str | os.PathLike[str], **style: Any) -> None:
        """Writes a picture, a web page, a table or a graph file, as `forcemap map -o` does."""
        self.draw(**dict(_native.usual_style(), **style)).save(path)

    def _repr_html_(self) -> str | None:
        try:
            page = self.draw().html()
        except ValueError as error:
            warnings.warn(f"showing a picture, since {error}", stacklevel=2)
            return None
        if len(page) > _MOST_INLINE:
            warnings.warn(
                'the page is too large for a notebook; use save("map.html")', stacklevel=2
            )
            return None
        # The sandbox keeps the page and the notebook from reaching into each other.
        return (
            '<iframe title="Network map" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(page)}"></iframe>'
        )

    def _repr_png_(self) -> bytes:
        return self.draw().png()


def map(
    graph: Any,
    *,
    resolution: float = 1.0,
    seed: int | None = 1,
    weight: str | None = "weight",
    iterations: int | None = None,
    time_limit: float | None = None,
    progress: Watcher = False,
    **options: Unpack[MapOptions],
) -> Map:
    """Lays a graph out as `forcemap map` does: a neighbour embedding, with named communities.

    It takes the arguments of `layout`, and `resolution` as `communities` does.
    """
    choices = {"resolution": resolution, "iterations": iterations, "time_limit": time_limit}
    source, draft = prepare(graph, {"seed": seed, "weight": weight, **options}, True, **choices)
    found = draft.communities()
    source = dataclasses.replace(source, communities=found)
    return Map(finish(source, draft, progress), Communities(source, found))
