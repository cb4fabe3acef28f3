"""The classes of `fa2.forceatlas2`."""

import sys
import time
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

# These imports are absolute, since this file may be imported as a part of `fa2`.
from forcemap._checks import Floats, is_a, whole
from forcemap._inputs import load
from forcemap._layout import Layout
from forcemap._matrices import from_matrix
from forcemap._source import Source

Point = tuple[float, ...]


@dataclass(frozen=True)
class Node:
    """What a callback is told of one node."""

    pos: Point
    mass: float
    size: float

    @property
    def x(self) -> float:
        """The first coordinate."""
        return self.pos[0]

    @property
    def y(self) -> float:
        """The second coordinate."""
        return self.pos[1]


@dataclass(frozen=True)
class Edge:
    """An edge, between two places in the list of nodes."""

    node1: int
    node2: int
    weight: float


class Timer:
    """A stopwatch that adds up the seconds between each `start` and `stop`."""

    def __init__(self, name: str = "Timer") -> None:
        self.name = name
        self.start_time = 0.0
        self.total_time = 0.0
        self._is_running = False

    def start(self) -> None:
        """Starts a lap."""
        self.start_time, self._is_running = time.time(), True

    def stop(self) -> None:
        """Ends it, if one has started."""
        if self._is_running:
            self.total_time += time.time() - self.start_time
        self._is_running = False

    def display(self) -> None:
        """Prints the total."""
        print(f"{self.name} took {self.total_time:.2f} seconds")


Callback = Callable[[int, list[Node]], object]


@dataclass
class ForceAtlas2:
    """ForceAtlas2's settings under the names of `fa2.ForceAtlas2`, and its ways to run them.

    `multiThreaded` is accepted and changes nothing, since all cores are always used. `backend`
    also takes "gpu", "cpu" and "reference", and fa2's own choices all mean "cpu".
    """

    outboundAttractionDistribution: bool = False
    linLogMode: bool = False
    adjustSizes: bool = False
    edgeWeightInfluence: float = 1.0
    normalizeEdgeWeights: bool = False
    invertedEdgeWeightsMode: bool = False
    jitterTolerance: float = 1.0
    barnesHutOptimize: bool = True
    barnesHutTheta: float = 1.2
    multiThreaded: bool = False
    scalingRatio: float = 2.0
    strongGravityMode: bool = False
    gravity: float = 1.0
    dim: int = 2
    backend: str = "auto"
    seed: int | None = None
    verbose: bool = True

    def __post_init__(self) -> None:
        # A layout of nothing finds a bad setting now, and not at the first use.
        self._start(load([], None), None, None)

    @classmethod
    def inferSettings(cls, G: Any, **overrides: Any) -> "ForceAtlas2":
        """Settings that suit the size of a matrix, a networkx graph or an igraph graph."""
        is_graph = is_a(G, "networkx", "Graph") or is_a(G, "igraph", "Graph")
        nodes = (load(G, None) if is_graph else from_matrix(G, False)).graph.nodes
        inferred: dict[str, Any] = {"scalingRatio": 10.0 if nodes < 100 else 2.0}
        return cls(**(inferred | overrides))

    def init(self, G: Any, pos: Any = None, sizes: Any = None) -> tuple[list[Node], list[Edge]]:
        """The nodes and the edges of an adjacency matrix, as they are before the first step."""
        source = from_matrix(G)
        edges = [Edge(*edge) for edge in source.graph.edges()]
        return _nodes(self._start(source, pos, sizes), source, sizes), edges

    def forceatlas2(
        self,
        G: Any,
        pos: Any = None,
        iterations: int = 100,
        callbacks: Iterable[Callback] | None = None,
        sizes: Any = None,
    ) -> list[Point]:
        """Lays out a dense or sparse adjacency matrix, and gives a tuple for each row.

        Each callback is called after every step, as `callback(iteration, nodes)`.
        """
        return self._run(from_matrix(G), pos, iterations, callbacks, sizes)

    def forceatlas2_networkx_layout(
        self,
        G: Any,
        pos: Any = None,
        iterations: int = 100,
        weight_attr: str | None = None,
        callbacks: Iterable[Callback] | None = None,
        size_attr: str | None = None,
        store_pos_as: str | None = None,
    ) -> dict[Hashable, Point]:
        """Lays out a networkx graph, and gives a tuple for each node."""
        if not is_a(G, "networkx", "Graph"):
            raise TypeError(f"G is a {type(G).__name__}, but must be a networkx graph")
        points = self._run(load(G, weight_attr), pos, iterations, callbacks, size_attr)
        positions = dict(zip(G, points, strict=True))
        if store_pos_as is not None:
            sys.modules["networkx"].set_node_attributes(G, positions, store_pos_as)
        return positions

    def forceatlas2_igraph_layout(
        self,
        G: Any,
        pos: Any = None,
        iterations: int = 100,
        weight_attr: str | None = None,
        callbacks: Iterable[Callback] | None = None,
        size_attr: str | None = None,
        store_pos_as: str | None = None,
    ) -> Any:
        """Lays out an igraph graph, and gives an `igraph.Layout`."""
        if not is_a(G, "igraph", "Graph"):
            raise TypeError(f"G is a {type(G).__name__}, but must be an igraph graph")
        points = self._run(load(G, weight_attr), pos, iterations, callbacks, size_attr)
        if store_pos_as is not None:
            G.vs[store_pos_as] = points
        return sys.modules["igraph"].Layout(points, dim=self.dim)

    def _start(self, source: Source, pos: Any, sizes: Any) -> Layout:
        if pos is not None and len(pos):
            found = source.numeric(pos, "pos", axes=2)[0].shape[1]
            if found != self.dim:
                raise ValueError(f"pos has {found} coordinates a node, but dim is {self.dim}")
        return Layout(
            source,
            backend="cpu" if self.backend in ("cython", "vectorized", "loop") else self.backend,
            dimensions=self.dim,
            seed=self.seed,
            positions=pos,
            sizes=sizes,
            dissuade_hubs=bool(self.outboundAttractionDistribution),
            lin_log=bool(self.linLogMode),
            prevent_overlap=bool(self.adjustSizes),
            edge_weight_influence=self.edgeWeightInfluence,
            normalize_weights=bool(self.normalizeEdgeWeights),
            invert_weights=bool(self.invertedEdgeWeightsMode),
            # fa2 does not balance weights, so their unit sets its scale.
            raw_weights=True,
            jitter_tolerance=self.jitterTolerance,
            theta=self.barnesHutTheta if self.barnesHutOptimize else 0.0,
            scaling=self.scalingRatio,
            strong_gravity=bool(self.strongGravityMode),
            gravity=self.gravity,
        )

    def _run(
        self,
        source: Source,
        pos: Any,
        iterations: int,
        callbacks: Iterable[Callback] | None,
        sizes: Any,
    ) -> list[Point]:
        if isinstance(sizes, str) and source.attribute(sizes) is None:
            sizes = None
        running = self._start(source, pos, sizes)
        callbacks = list(callbacks or ())
        if not callbacks:
            running.run(whole(iterations, "iterations"), progress=bool(self.verbose))
            return _tuples(running._native.positions())

        for iteration in range(whole(iterations, "iterations")):
            running.step()
            nodes = _nodes(running, source, sizes)
            for callback in callbacks:
                callback(iteration, nodes)
        return _tuples(running._native.positions())


def _nodes(running: Layout, source: Source, sizes: Any) -> list[Node]:
    masses = [1.0 + degree for degree in source.graph.degrees()]
    radii = np.ones(len(masses)) if sizes is None else source.numeric(sizes, "sizes")[0]
    return list(map(Node, _tuples(running._native.positions()), masses, radii.tolist()))


def _tuples(positions: Floats) -> list[Point]:
    return list(zip(*positions.T.tolist(), strict=True))
