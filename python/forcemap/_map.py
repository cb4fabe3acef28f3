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
from ._inputs import load
from ._job import finish, prepare, stored
from ._layout import Layout
from ._options import MapOptions, ReadOptions, Watcher
from ._picture import Picture
from ._regions import Changes, Names, Region, name_rows, region_from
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

    @classmethod
    def open(
        cls, graph: Any, *, weight: str | None = "weight", **reading: Unpack[ReadOptions]
    ) -> Map:
        """Opens a map that was saved, with its positions, regions, names and colours.

        Args:
            graph: A graph file that holds the map, or any graph if `nodes=` gives the map's table.
            weight: The edge attribute or column of weights. None ignores them.
            **reading: What settles how a file or a table is read.
        """
        drawn = stored(load(graph, weight, reading))
        assert drawn.source.communities is not None
        return cls(drawn, Communities(drawn.source, drawn.source.communities))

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
        self.draw(**{"width": _native.usual_width(), **style}).save(path)

    @property
    def regions(self) -> list[Region]:
        """The table of regions, from the continents down. `pandas.DataFrame` takes it as it is."""
        return [region_from(row) for row in self._named().regions()]

    @property
    def changes(self) -> Changes | None:
        """What has changed since the `previous` map, if one was given."""
        counts = self.communities._native.changes()
        return None if counts is None else Changes(*counts)

    def _as_table(self) -> bytes:
        return self.draw()._with_attributes(()).content("csv")

    def rename(self, names: Names) -> None:
        """Gives regions your own names, which every output then has.

        Args:
            names: A mapping to names, from a community's number, a pair such as `("district", 3)`,
                or a `Region`. Or a function that is given each `Region`, with its `words` and
                `members`, and returns its name. Or the path of a table that `save_regions` wrote,
                and that you have edited. None, or an empty name, leaves a region as it is.
        """
        given = (
            names
            if isinstance(names, str | os.PathLike)
            else name_rows(names, lambda: self.regions)
        )
        draft, drawn = self._draft({"names": given}), self._drawn()
        for warning in set(draft.warnings()) - set(self._draft({}).warnings()):
            warnings.warn(warning, stacklevel=2)
        renamed, files = draft.communities(), draft.input_files()
        source = dataclasses.replace(drawn.source, communities=renamed, input_files=files)
        self._layout = Drawn(source, drawn.points)
        self.communities = Communities(source, renamed)

    def save_regions(self, path: str | os.PathLike[str]) -> None:
        """Writes the table of regions as CSV or TSV, as `forcemap map --regions` does."""
        self._named().save_regions(path)

    def _named(self) -> _native.Map:
        return self._draft({}).at(self._drawn().points)

    def _draft(self, choices: dict[str, Any]) -> _native.Draft:
        source, regions = self._drawn().source, self.communities._native
        choices = {**choices, "input_files": source.input_files}
        return _native.Draft(source.network_to_name({}), source.graph, regions, False, choices)

    def _repr_html_(self) -> str | None:
        try:
            whole = self.draw()._whole
            page, (contents, _) = whole.content("html").decode(), whole.page_contents()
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
            f"<p><small>{html.escape(contents[0].upper() + contents[1:])}.</small></p>"
        )

    def _repr_png_(self) -> bytes:
        return self.draw().png()


def map(
    graph: Any,
    *,
    labels: Any = None,
    resolution: float = 1.0,
    regions_by: Any = None,
    regions: str | os.PathLike[str] | None = None,
    name_by: Any = None,
    names: Names | None = None,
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
        labels: What the nodes are called, and so the regions: a sequence in node order, or a
            mapping from ids. `nodes=` takes a whole node table, and `label=` an attribute's name.
        regions_by: Your own groups, to take as the communities: a node attribute's name, or values
            for the nodes. `communities.firmness` then says how well the links bear them out.
        regions: A CSV or TSV file to write the table of regions to.
        name_by: The text whose words name the regions, in place of the labels: a node attribute's
            name, or values for the nodes.
        names: Your own names for regions, as `Map.rename` takes them.
        **options: Among them `previous`, an earlier `Map` or the path of any output with
            positions. The new map keeps its arrangement and its regions as far as the data allow.
    """
    choices = {"resolution": resolution, "iterations": iterations, "time_limit": time_limit}
    given = {
        "seed": seed,
        "weight": weight,
        "labels": labels,
        "regions_by": regions_by,
        "name_by": name_by,
        **options,
    }
    # A table that is of another map is refused before the layout.
    table = names if isinstance(names, str | os.PathLike) else None
    # So is one that would be written over, unless names that come later may settle that.
    early = regions if names is None or table is not None else None
    source, draft = prepare(graph, given, is_map=True, names=table, region_table=early, **choices)
    found = draft.communities()
    source = dataclasses.replace(source, communities=found)
    made = Map(finish(source, draft, progress), Communities(source, found))
    if names is not None and table is None:
        made.rename(names)
    if regions is not None:
        made.save_regions(regions)
    return made
