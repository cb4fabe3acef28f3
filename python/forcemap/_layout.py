"""Laying a graph out, in one call or step by step."""

from __future__ import annotations

import copy
import dataclasses
import math
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, overload

import numpy as np

from ._assignment import moving
from ._checks import Floats, floats, whole
from ._inputs import split_edge, without_keys
from ._job import finish, prepare, watching
from ._keyed import is_table
from ._options import (
    CallOptions,
    LayoutOptions,
    Progress,
    Settings,
    SettingsAndReadOptions,
    Watcher,
)
from ._picture import Picture
from ._source import Drawn, bad_weight

if TYPE_CHECKING:
    from typing_extensions import Unpack

# One id, or many.
Nodes = Hashable | Iterable[Any]


class Layout:
    """A graph being laid out, which can be changed between steps.

    It takes the whole graph in its own order, so it ends elsewhere than `layout` does, as another
    seed would.

    Args:
        graph: A networkx, igraph or rustworkx graph, a scipy or numpy matrix, an array of edges, a
            pandas, polars or pyarrow table, a list of pairs or triples, or a file's path. It is
            not modified.
        model: "forceatlas2", "spring", "fruchterman-reingold", "yifan-hu" or
            "neighbor-embedding".
        backend: "auto", "gpu", "cpu" or "reference".
        dimensions: From 2 to 16. The default is that of `positions`, or else 2.
        seed: The seed of everything random. None draws one.
        init: Where nodes without a position start: "auto", "random" or "multilevel". Unlike the
            command's --init, it keeps the positions that a file gives.
        threads: The number of CPU threads. The default is all cores.
        weight: The edge attribute or column of weights. None ignores them.
        positions: Where nodes start. Like `sizes` and `masses`, it is a mapping from some or all
            ids, a pandas Series, a table with the column `id`, a sequence in node order, or the
            name of a node attribute. A table's coordinates are `x`, `y` and `z`, or `x1`, `x2`...
        previous: An earlier `Map`, or the path of an output with positions, for the drawing to
            resemble.
        sizes: Radii, for `prevent_overlap`.
        masses: Masses. The default is one more than the degree.
        fixed: The ids of the nodes that stay where they start, or booleans in node order or by id.
        pack: Whether to make a compact map, with the components packed round the largest. By
            default a run until settled does, unless nodes are fixed.
        **settings: The model's settings, such as `scaling=10` or `lin_log=True`, and what
            settles how a file or a table is read, such as `source="payer"`. `help()` on
            `forcemap.Settings` and `forcemap.ReadOptions` lists them.

    Raises:
        ValueError, TypeError: For bad input, with its cause.
        OSError: If a file cannot be read.
        RuntimeError: If the GPU was asked for and failed.
    """

    def __init__(
        self,
        graph: Any,
        *,
        model: str = "forceatlas2",
        backend: str = "auto",
        dimensions: int | None = None,
        seed: int | None = 1,
        init: str = "auto",
        threads: int | None = None,
        weight: str | None = "weight",
        positions: Any = None,
        previous: Any = None,
        sizes: Any = None,
        masses: Any = None,
        fixed: Any = None,
        pack: bool | None = None,
        **settings: Unpack[SettingsAndReadOptions],
    ) -> None:
        options: dict[str, Any] = {"model": model, "backend": backend, "dimensions": dimensions}
        options |= {"seed": seed, "init": init, "threads": threads, "weight": weight, "pack": pack}
        options |= {"positions": positions, "sizes": sizes, "masses": masses, "fixed": fixed}
        self._source, draft = prepare(graph, {**options, "previous": previous, **settings})
        for warning in draft.warnings():
            warnings.warn(warning, stacklevel=2)
        self._native = draft.layout()
        self._weight = weight
        self._warned_of: set[str] = set()

    def __copy__(self) -> Layout:
        """An independent layout that goes on from the same state."""
        twin = object.__new__(type(self))
        twin._source, twin._native = self._source, self._native.copy()
        twin._weight, twin._warned_of = self._weight, copy.copy(self._warned_of)
        return twin

    def __deepcopy__(self, memo: object) -> Layout:
        return self.__copy__()

    def step(self, count: int = 1) -> None:
        """Takes exactly `count` steps."""
        self.run(whole(count, "count"))

    def run(
        self,
        iterations: int | None = None,
        *,
        time_limit: float | None = None,
        progress: Watcher = False,
    ) -> str:
        """Runs until the drawing has settled, or for exactly `iterations` steps.

        Other threads run meanwhile, and Ctrl-C stops it with the layout still usable.

        Args:
            iterations: The number of steps.
            time_limit: Stop after so many seconds.
            progress: True to count on standard error, or a function to call with a `Progress`
                about twenty times a second.

        Returns:
            "settled", "iteration limit", "time limit", "oscillating" or "frozen". A warning says
            what keeps a run from settling, and which setting helps.

        Raises:
            ValueError: If the layout diverges. It cannot be saved or drawn until it has recovered.
        """
        count = None if iterations is None else whole(iterations, "iterations")
        with watching(progress) as watch:
            outcome = self._native.run(count, time_limit, watch)
        for warning in self._native.warnings():
            if warning not in self._warned_of:
                self._warned_of.add(warning)
                warnings.warn(warning, stacklevel=2)
        return outcome

    @property
    def positions(self) -> Any:
        """A copy of where the nodes are, in the form that `forcemap.layout` gives.

        Assigning to it moves all nodes, and `positions[node] = point` moves one.
        """
        plain = self._source.present(self._source.ids, self._native.positions())
        return moving(plain, self.move, self._source.ids)

    @positions.setter
    def positions(self, positions: Any) -> None:
        self._native.set_positions(self._source.points(positions))

    @property
    def nodes(self) -> list[Hashable]:
        """The nodes' ids, in the order of the positions."""
        return list(self._source.ids)

    @property
    def progress(self) -> Progress:
        """How the layout is doing."""
        return Progress(*self._native.progress())

    @property
    def device(self) -> str:
        """The name of the device at work."""
        return self._native.device()

    def configure(self, model: str | None = None, **settings: Unpack[Settings]) -> None:
        """Changes settings. Naming a model starts from its defaults."""
        self._native.configure(model, settings)
        before: dict[str, Any] = dict(self._source.model) if model is None else {"model": model}
        chosen = {**before, "settings": {**before.get("settings", {}), **settings}}
        self._source = dataclasses.replace(self._source, model=chosen)

    def reheat(self) -> None:
        """Gives a model that cools its starting temperature back."""
        self._native.reheat()

    def move(self, node: Hashable, point: Sequence[float]) -> None:
        """Puts a node at a point."""
        self._native.move_node(self._source.number(node), floats(point, "point").ravel().tolist())

    def fix(self, node: Hashable, fixed: bool = True) -> None:
        """Holds a node where it is, or with `fixed=False` releases it."""
        self._native.set_property(self._source.number(node), "fixed", fixed)

    def set_size(self, node: Hashable, size: float) -> None:
        """Sets a node's radius."""
        self._native.set_property(self._source.number(node), "size", size)

    def set_mass(self, node: Hashable, mass: float | None) -> None:
        """Sets a node's mass. None goes back to one more than its degree."""
        self._native.set_property(self._source.number(node), "mass", mass)

    def set_weight(self, source: Hashable, target: Hashable, weight: float) -> None:
        """Sets an edge's weight."""
        self._native.set_weight(self._source.number(source), self._source.number(target), weight)
        self._source = dataclasses.replace(self._source, file=None)

    def add(self, nodes: Nodes = (), edges: Iterable[Any] = ()) -> None:
        """Adds nodes, and edges with any new ends. New nodes start near their neighbours.

        As in `remove` and `hide`, `nodes` is one id or many. An edge is a pair, or a triple that
        ends in a weight or in a dictionary of attributes.
        """
        numbers = dict(self._source.numbers)
        triples = _triples(edges)
        ends = (end for edge in triples for end in edge[:2])
        for node in [*self._source.listed(nodes, "nodes"), *ends]:
            numbers.setdefault(node, len(numbers))
        numbered = [(numbers[a], numbers[b], self._weigh(a, b, third)) for a, b, third in triples]
        self._native.add(len(numbers) - len(self._source.ids), numbered)
        self._rename(list(numbers))

    def remove(self, nodes: Nodes = (), edges: Iterable[Any] = ()) -> None:
        """Removes nodes and edges. The other nodes keep their ids and their order."""
        gone = self._numbers(nodes)
        self._native.remove(list(gone), self._numbered(edges))
        self._rename([node for number, node in enumerate(self._source.ids) if number not in gone])

    def hide(self, nodes: Nodes = (), edges: Iterable[Any] = ()) -> None:
        """Takes these out of the layout, edges in both directions, and shows all the others."""
        self._native.hide(self._numbers(nodes), set(self._numbered(edges)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a table, a graph file, a picture or a web page, as `forcemap layout -o` does."""
        Picture(self._drawn(), {}, {}).save(path)

    def _drawn(self) -> Drawn:
        self._native.check_positions()
        source = dataclasses.replace(self._source, graph=self._native.graph())
        return Drawn(source, self._native.positions())

    def _numbered(self, edges: Iterable[Any]) -> list[tuple[int, int]]:
        number = self._source.number
        return [(number(source), number(target)) for source, target, _ in _triples(edges)]

    def _numbers(self, nodes: Nodes) -> set[int]:
        return {self._source.number(node) for node in self._source.listed(nodes, "nodes")}

    def _weigh(self, source: Hashable, target: Hashable, third: Any) -> float:
        given = third.get(self._weight) if isinstance(third, Mapping) else third
        try:
            weight = 1.0 if given is None else float(given)
        except (TypeError, ValueError):
            weight = math.nan
        if not 0 <= weight < math.inf:
            raise bad_weight(source, target, given)
        return weight

    def _rename(self, ids: list[Hashable]) -> None:
        old = self._source

        def attribute(name: str) -> Sequence[Any] | None:
            values = old.attribute(name)
            return values and [values[old.numbers[n]] if n in old.numbers else None for n in ids]

        self._source = dataclasses.replace(old, ids=ids, attribute=attribute, file=None)


def _triples(edges: Any) -> list[tuple[Hashable, Hashable, Any]]:
    if isinstance(edges, str | bytes) or not isinstance(edges, Iterable) or is_table(edges):
        raise TypeError(f"edges must be pairs or triples, and not a {type(edges).__name__}")
    return [split_edge(edge) for edge in without_keys(edges)]


class _Sparse(Protocol):
    def tocsr(self) -> Any: ...


class _Keyed(Protocol):
    """A graph of networkx or rustworkx."""

    def has_node(self, node: Any, /) -> bool: ...


@overload
def layout(graph: str | os.PathLike[str], **options: Unpack[CallOptions]) -> dict[str, Floats]: ...


@overload
def layout(graph: np.ndarray[Any, Any] | _Sparse, **options: Unpack[CallOptions]) -> Floats: ...


@overload
def layout(graph: _Keyed | list[Any], **options: Unpack[CallOptions]) -> dict[Any, Floats]: ...


@overload
def layout(graph: object, **options: Unpack[CallOptions]) -> Any: ...


def layout(
    graph: Any,
    *,
    iterations: int | None = None,
    time_limit: float | None = None,
    progress: Watcher = False,
    **options: Unpack[LayoutOptions],
) -> Any:
    """Lays a graph out. It takes the arguments of `Layout` and of `Layout.run`.

    Returns:
        For a matrix or an array of edges, an array with a row for each node. For an igraph graph,
        an `igraph.Layout`. For a table, one of the same library with a row for each id. Otherwise
        a dictionary from id to point.
    """
    source, draft = prepare(graph, options, iterations=iterations, time_limit=time_limit)
    return finish(source, draft, progress).present()
