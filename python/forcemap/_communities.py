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

    def __init__(self, source: Source, found: _native.Communities) -> None:
        self._source, self._native = source, found

    @cached_property
    def membership(self) -> dict[Hashable, int]:
        """Each node's community."""
        return dict(zip(self._source.ids, self._native.membership(), strict=True))

    @cached_property
    def names(self) -> list[str]:
        """For each community, the labels of its two most typical members."""
        network, graph = self._source.network((), {}), self._source.graph
        return _native.Draft(network, graph, self._native, False, {}).names()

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
    source = load(graph, weight, reading)
    choices = {"resolution": resolution, "seed": whole(seed, "seed")}
    return Communities(source, _native.Draft(None, source.graph, None, True, choices).communities())
