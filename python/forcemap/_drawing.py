"""What can be made of a graph with positions: measures, routes and pictures."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any, Protocol, cast

import numpy as np

from ._checks import Floats, whole
from ._inputs import check_names, load
from ._job import finish, prepare, stored
from ._keyed import is_series
from ._layout import Layout
from ._looks import colors
from ._options import OF_LOOK, ReadOptions
from ._picture import Picture
from ._source import Drawn, Source, texts

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _ByNode(Protocol):
    """A mapping or a pandas Series."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


def _drawing(
    graph: Any, positions: Any, sizes: Any, weight: str | None, reading: ReadOptions
) -> tuple[Source, Floats]:
    check_names(reading)
    if not isinstance(graph, Layout | Drawn):
        source = load(graph, weight, reading)
        if positions is None and source.file is not None and source.file.holds_a_map():
            drawn = stored(source)
        elif positions is None:
            drawn = finish(*prepare(source, {}), progress=False)
        else:
            drawn = Drawn(source, positions)
    else:
        is_its_own = isinstance(graph, Layout) and weight == graph._weight
        if weight != "weight" and not is_its_own:
            raise TypeError("weight is for reading a graph: give it to `Layout` or `map` instead")
        drawn = graph._drawn() if isinstance(graph, Layout) else graph
    source = drawn.source
    sized = replace(source, graph=source.graph_with(size=source.column(sizes, "sizes")))
    return sized, drawn.points if positions is None else source.points(positions)


def quality(
    graph: Any,
    positions: Any = None,
    *,
    sizes: Any = None,
    seed: int = 1,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> dict[str, float | None]:
    """Measures a drawing: a graph with positions, or a `Layout` as it stands.

    Returns:
        `noack`, `distance_correlation`, `stress`, `neighborhood_preservation`, `crossings`,
        `overlaps`, `cohesion`, `coverage` and `adjacency`. One that is not defined for this
        drawing is None. Large graphs are sampled.
    """
    source, points = _drawing(graph, positions, sizes, weight, reading)
    regions = None if source.communities is None else source.communities.ranks()
    return dict(source.graph.quality(points, whole(seed, "seed"), regions))


def pack(
    graph: Any,
    positions: Any = None,
    *,
    sizes: Any = None,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> Any:
    """Moves the components of a drawing close round the largest, keeping their shapes and sizes.

    Returns:
        The positions, in the form that `layout` gives.
    """
    source, points = _drawing(graph, positions, sizes, weight, reading)
    return source.present(source.ids, source.graph.pack(points))


def route_edges(
    graph: Any,
    positions: Any = None,
    *,
    sizes: Any = None,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> dict[tuple[Hashable, Hashable], Floats]:
    """Gives three bend points for each edge that would cross a node, by the pair of its ends."""
    source, points = _drawing(graph, positions, sizes, weight, reading)
    bent = source.graph.route(points)
    return {(source.ids[a], source.ids[b]): np.array(bends, np.float32) for (a, b), bends in bent}


def draw(
    graph: Any,
    positions: Any = None,
    *,
    color: Any = "community",
    size: Any = "degree",
    sizes: Any = None,
    labels: int | _ByNode | None = None,
    legend: bool = True,
    background: str = "light",
    width: int = 1000,
    height: int | None = None,
    frame: str = "main",
    route_edges: bool = False,
    color_scale: str | None = None,
    arrows: bool = False,
    edge_widths: bool = False,
    title: str | None = None,
    page_attributes: str | Sequence[str] | None = None,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> Picture:
    """Draws a graph, laid out first unless it is a `Layout`, a stored map or has `positions`.

    Args:
        graph: Anything that `layout` takes, or a `Layout`.
        positions: What `layout` gave.
        color: "community", "degree", "none", a node attribute's name, or one colour, or values for
            the nodes: categories, numbers, or colours such as "red", "#ff8800" or rows of RGBA.
        size: "degree", "none", a node attribute's name, or numbers for the nodes. One number
            means "none", since sizes are relative. "layout" draws the radii that the layout uses.
        sizes: Those radii. Giving them, or routing edges, implies `size="layout"`.
        labels: The most labels to show, True for all that have room, or the labels of some nodes.
            The default is 40, or none on a map of more than 2,000 nodes.
        legend: Whether to explain the colours.
        background: "light", "dark" or "#rrggbb".
        width: In pixels.
        height: The default is the width.
        frame: "main" leaves far-off nodes out, so that they do not shrink the rest, and "all"
            takes them in.
        route_edges: Whether to bend edges round the nodes.
        color_scale: "categories" or "range", where the guess from the values is wrong.
        arrows: Whether directed edges end in arrowheads.
        edge_widths: Whether heavier edges are wider.
        title: The title of a web page.
        page_attributes: The node attributes that a web page holds, among which "id" names the
            ids, or "all". The labels, and what colour and size show, are always held. By default
            so are a map's `regions_by` and `name_by`, and nothing else.
        weight: The edge attribute or column of weights. None ignores them.
        **reading: What settles how a file or a table is read.
    """
    further = {name: value for name, value in reading.items() if name in OF_LOOK}
    reading = cast(ReadOptions, {name: own for name, own in reading.items() if name not in further})
    source, points = _drawing(graph, positions, sizes, weight, reading)
    attributes: dict[str, Sequence[Any]] = {}
    are_given = isinstance(labels, Mapping) or is_series(labels)
    if are_given:
        # An empty label would fall back to the id.
        attributes["label"] = [label or " " for label in texts(source.values(labels, "labels"))]
    most_labels = len(source.ids) if labels is True or are_given else labels

    def shown_by(given: Any, argument: str, words: tuple[str, ...]) -> str:
        if isinstance(given, str) and given in words:
            return given
        name = given if isinstance(given, str) and source.attribute(given) is not None else argument
        values = colors(source, given) if argument == "color" else source.values(given, argument)
        # A file's own attribute is there already, with its type.
        if source.file is None or texts(values) != source.attribute(name):
            attributes[name] = values
        return f"attribute:{name}"

    if sizes is not None or route_edges:
        size = "layout"
    elif isinstance(size, Real):
        size = "none"
    chosen = [page_attributes] if isinstance(page_attributes, str) else page_attributes
    look = {
        "color_by": shown_by(color, "color", ("community", "degree", "none")),
        "size_by": shown_by(size, "size", ("degree", "layout", "none")),
        "background": background,
        "width": whole(width, "width", 2**32),
        "height": whole(width if height is None else height, "height", 2**32),
        "labels": None if most_labels is None else whole(most_labels, "labels"),
        "legend": bool(legend),
        "frame": frame,
        "route_edges": bool(route_edges),
        "color_scale": color_scale,
        "arrows": bool(arrows),
        "edge_widths": bool(edge_widths),
        "title": title,
        "page_attributes": None if chosen is None else list(chosen),
    }
    return Picture(Drawn(source, points), look | further, attributes)
