"""A map's regions, and the names that the user gives them."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ._checks import whole


@dataclass(frozen=True)
class Region:
    """One row of a map's table of regions."""

    #: "continent", "community" or "district".
    level: str
    #: It counts from 0 within the level, by falling size, unless it was kept from a previous map.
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
    #: Up to ten words and phrases that set it apart, the best first.
    words: tuple[str, ...] = ()
    #: The labels of up to six members, the best known first.
    members: tuple[str, ...] = ()
    #: In an update, how many more nodes it has than it had.
    growth: int | None = None
    #: In an update: "continued", "merged with 5 8", "split from 3" or "new".
    origin: str | None = None


def region_from(row: dict[str, Any]) -> Region:
    """From a row of `_native.Map.regions`."""
    texts = {name: tuple(row[name]) for name in ("words", "members")}
    return Region(**{**row, **texts, "firmness": round(row["firmness"], 3)})


@dataclass(frozen=True)
class Changes:
    """What has changed since the previous map."""

    #: The nodes that are new, that are gone, and that are in another community.
    came: int
    went: int
    moved: int
    #: The communities that are new, have split from another, have merged into one, or have ended.
    born: int
    split: int
    merged: int
    ended: int
    #: The nodes that the largest of the merged communities had.
    largest_merged: int = 0


Names = str | os.PathLike[str] | Mapping[Any, str | None] | Callable[[Region], str | None]


def name_rows(names: Names, regions: Callable[[], list[Region]]) -> list[tuple[str, int, str]]:
    """The level, number and new name of each region that a mapping or a function renames.

    Only a function needs the `regions`, which take long to list.
    """
    if isinstance(names, Mapping):
        pairs = list(names.items())
    elif callable(names):
        pairs = [(region, names(region)) for region in regions()]
    else:
        raise TypeError("names must be a table's path, a mapping or a function")
    return [_row(region, name) for region, name in pairs if name is not None]


def _row(region: Any, name: object) -> tuple[str, int, str]:
    if isinstance(region, Region):
        region = (region.level, region.number)
    level, number = region if isinstance(region, tuple) else ("community", region)
    if not isinstance(name, str):
        raise TypeError(f"the name of {level} {number} is {name!r}, but must be a text or None")
    return level, whole(number, "a region's number", 2**32), name
