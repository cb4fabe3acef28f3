"""The most readable map of a graph, in one call."""

from __future__ import annotations

import dataclasses
import html
import os
import warnings
from typing import TYPE_CHECKING, Any

from . import _native
from ._communities import Communities
from ._drawing import UsualLabels, draw
from ._job import finish, prepare
from ._layout import Layout
from ._options import MapOptions, Watcher
from ._picture import Picture
from ._source import Drawn

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A notebook keeps what it shows, and grows slow to save and open.
_MOST_INLINE = 30_000_000


@dataclasses.dataclass(frozen=True)
class Region:
    """One row of a map's table of regions."""

    #: "continent", "community" or "district".
    level: str
    #: It counts from 0 within the level, by falling size.
    number: int
    #: The number of the region that holds it at the level above, if the map has one.
    parent: int | None
    name: str
    nodes: int
    #: From 0, if as many links cross its border as in a graph without structure, to 1, if none do.
    firmness: float
    #: The median of its nodes' positions.
    x: float
    y: float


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
        usual: dict[str, Any] = dict(_native.usual_style())
        self.draw(**{**usual, "labels": UsualLabels(usual["labels"]), **style}).save(path)

    @property
    def regions(self) -> list[Region]:
        """The table of regions, from the continents down. `pandas.DataFrame` takes it as it is."""
        rows = self._named().regions()
        return [Region(*row[:5], round(row[5], 3), *row[6][:2]) for row in rows]

    def save_regions(self, path: str | os.PathLike[str]) -> None:
        """Writes the table of regions as CSV or TSV, as `forcemap map --regions` does."""
        self._named().save_regions(path)

    def _named(self) -> _native.Map:
        drawn = self._drawn()
        network, graph = drawn.source.network((), {}), drawn.source.graph
        return _native.Draft(network, graph, self.communities._native, False, {}).at(drawn.points)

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
    regions_by: Any = None,
    regions: str | os.PathLike[str] | None = None,
    seed: int | None = 1,
    weight: str | None = "weight",
    iterations: int | None = None,
    time_limit: float | None = None,
    progress: Watcher = False,
    **options: Unpack[MapOptions],
) -> Map:
    """Lays a graph out as `forcemap map` does: a neighbour embedding, with named communities.

    It takes the arguments of `layout`, and `resolution` as `communities` does. It warns if the
    communities are no more than chance would give.

    Args:
        regions_by: Your own groups, to take as the communities: a node attribute's name, or values
            for the nodes. `communities.firmness` then says how well the links bear them out.
        regions: A CSV or TSV file to write the table of regions to.
    """
    choices = {"resolution": resolution, "iterations": iterations, "time_limit": time_limit}
    given = {"seed": seed, "weight": weight, "regions_by": regions_by, **options}
    source, draft = prepare(graph, given, True, **choices)
    found = draft.communities()
    source = dataclasses.replace(source, communities=found)
    made = Map(finish(source, draft, progress), Communities(source, found))
    if regions is not None:
        made.save_regions(regions)
    return made
