"""Groups of nodes with more edges among them than chance would give."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._checks import whole
from ._inputs import load
from ._options import ReadOptions
from ._source import Source

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Communities:
    """A graph's communities, numbered from 0 by falling size. `communities` finds them."""

    def __init__(self, source: Source, resolution: float, seed: int) -> None:
        self._source = source
        self._native = _native.Communities(source.graph, resolution, whole(seed, "seed"))

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's community."""
        return dict(zip(self._source.ids, self._native.membership(), strict=True))

    @cached_property
    def names(self) -> list[str]:
        """For each community, the labels of its two most typical members."""
        labels = self._source.labels()
        typical = self._native.typical_members()
        return [", ".join(labels[node] for node in members[:2]) for members in typical]

    @property
    def modularity(self) -> float:
        """The modularity, at the resolution that they were found with."""
        return self._native.modularity()

    @cached_property
    def levels(self) -> list[dict[Hashable, int]]:
        """Each node's group at every level of the hierarchy, from the finest to the communities."""
        return [dict(zip(self._source.ids, level, strict=True)) for level in self._native.levels()]

    def __len__(self) -> int:
        return len(self.names)


def communities(
    graph: Any,
    *,
    resolution: float = 1.0,
    seed: int = 1,
    weight: str | None = "weight",
    **reading: Unpack[ReadOptions],
) -> Communities:
    """Finds communities by the Leiden algorithm. Each is connected, and direction is ignored.

    Args:
        graph: Anything that `layout` takes.
        resolution: More gives more and smaller communities.
        seed: The seed of the order in which nodes are visited.
        weight: The edge attribute or column of weights. None ignores them.
        **reading: What settles how a file or a table is read.
    """
    return Communities(load(graph, weight, reading), resolution, seed)
