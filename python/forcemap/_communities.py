"""Groups of nodes with more edges among them than chance would give."""

from __future__ import annotations

import warnings
from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._checks import whole
from ._inputs import load
from ._options import ReadOptions
from ._source import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Communities:
    """A graph's communities, numbered from 0 by falling size. `communities` finds them.

    In an updated map they keep their numbers instead, and one not in use has an empty name.
    """

    def __init__(self, source: Source, found: _native.Communities) -> None:
        self._source, self._native = source, found

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's community."""
        return self._by_id(self._native.membership())

    @property
    def membership_array(self) -> NDArray[np.int64]:
        """The same in node order, which for a matrix is that of its rows."""
        return np.array(self._native.membership(), dtype=np.int64)

    @cached_property
    def names(self) -> list[str]:
        """For each community, the words that set it apart, or else its best-known members."""
        network, graph = self._source.network_to_name({}), self._source.graph
        return _native.Draft(network, graph, self._native, False, {}).names()

    @property
    def modularity(self) -> float:
        """The modularity, at the resolution that they were found with."""
        return self._native.modularity()

    @property
    def firmness(self) -> float:
        """How well the links bear them out: from 0, as in a graph without structure, to 1."""
        return round(self._native.firmness(), 3)

    @property
    def are_chance(self) -> bool:
        """Whether they are no more than chance would give."""
        return bool(self._native.warnings())

    @cached_property
    def districts(self) -> dict[Hashable, int] | None:
        """Each node's district, or None if the links bear no districts out."""
        return self._at("district")

    @cached_property
    def continents(self) -> dict[Hashable, int] | None:
        """Each node's continent, or None if the links bear no continents out."""
        return self._at("continent")

    def _at(self, level: str) -> dict[Hashable, int] | None:
        regions = self._native.membership_at(level)
        return None if regions is None else self._by_id(regions)

    def _by_id(self, groups: list[int]) -> dict[Hashable, int]:
        return dict(zip(self._source.ids, groups, strict=True))

    @cached_property
    def levels(self) -> list[dict[Hashable, int]]:
        """Each node's group at every level of the hierarchy, from the finest to the communities."""
        return [self._by_id(level) for level in self._native.levels()]

    def __len__(self) -> int:
        return self._native.count()


def communities(
    graph: Any,
    *,
    resolution: float = 1.0,
    seed: int = 1,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> Communities:
    """Finds communities by the Leiden algorithm. Each is connected.

    Direction and self-loops are ignored. It warns if they are no more than chance would give.

    Args:
        graph: Anything that `layout` takes.
        resolution: More gives more and smaller communities.
        seed: The seed of the order in which nodes are visited.
        weight: The edge attribute or column of weights. None ignores them.
        **reading: What settles how a file or a table is read.
    """
    source = load(graph, weight, reading)
    choices = {"resolution": resolution, "seed": whole(seed, "seed")}
    network = source.with_lasting_ids().network_of_ids()
    found = _native.Draft(network, source.graph, None, True, choices).communities()
    for warning in found.warnings():
        warnings.warn(warning, stacklevel=2)
    return Communities(source, found)
