"""A stand-in for networkx's function of the same name."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._checks import is_a, whole
from ._layout import layout


def _seed_from(seed: Any) -> int:
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**31))
    if seed is None or seed is np.random or isinstance(seed, np.random.RandomState):
        return int((seed or np.random).randint(2**31))
    return whole(seed, "seed")


def _along_widest_axis(points: Any) -> Any:
    centred = points - np.mean(points, axis=0)
    return centred @ np.linalg.svd(centred, full_matrices=False)[2][:1].T


def forceatlas2_layout(
    G: Any,
    pos: Mapping[Hashable, Any] | None = None,
    *,
    max_iter: int = 100,
    jitter_tolerance: float = 1.0,
    scaling_ratio: float = 2.0,
    gravity: float = 1.0,
    distributed_action: bool = False,
    strong_gravity: bool = False,
    node_mass: Mapping[Hashable, float] | None = None,
    node_size: Mapping[Hashable, float] | None = None,
    weight: str | None = None,
    dissuade_hubs: bool = False,
    linlog: bool = False,
    seed: Any = None,
    dim: int = 2,
    store_pos_as: str | None = None,
) -> dict[Hashable, NDArray[np.floating]]:
    """Lays out a networkx graph, with the arguments and result of `networkx.forceatlas2_layout`.

    Args:
        G: The graph.
        pos: Where some or all nodes start. It also sets the dimensions.
        max_iter: The number of steps.
        jitter_tolerance: How much swinging is tolerated.
        scaling_ratio: How strongly nodes repel.
        gravity: The pull towards the centre.
        distributed_action: Gephi's "dissuade hubs".
        strong_gravity: Whether gravity grows with the distance.
        node_mass: Masses, in place of one more than the degree.
        node_size: Radii. Giving any keeps the nodes from overlapping.
        weight: The edge attribute of weights.
        dissuade_hubs: The same as `distributed_action`. networkx 3.4 and 3.5 take both.
        linlog: Whether attraction is logarithmic.
        seed: An integer or a numpy generator. None draws from numpy's global one.
        dim: The number of dimensions. For 1, a drawing in the plane is projected onto a line.
        store_pos_as: A node attribute that also gets the positions.
    """
    if not is_a(G, "networkx", "Graph"):
        raise TypeError(f"G is a {type(G).__name__}, but must be a networkx graph")
    is_line = len(next(iter(pos.values()))) == 1 if pos else dim == 1
    if is_line:
        pos, dim = pos and {node: (point[0], 0) for node, point in pos.items()}, 2
    positions: dict[Hashable, NDArray[np.floating]] = layout(
        G,
        iterations=whole(max_iter, "max_iter"),
        positions=pos or None,
        dimensions=None if pos else dim,
        seed=_seed_from(seed),
        weight=weight,
        masses=node_mass,
        sizes=node_size,
        jitter_tolerance=jitter_tolerance,
        scaling=scaling_ratio,
        gravity=gravity,
        dissuade_hubs=bool(distributed_action or dissuade_hubs),
        strong_gravity=bool(strong_gravity),
        lin_log=bool(linlog),
        prevent_overlap=node_size is not None,
    )
    if is_line and positions:
        positions = dict(zip(positions, _along_widest_axis(list(positions.values())), strict=True))
    if store_pos_as is not None:
        for node, point in positions.items():
            G.nodes[node][store_pos_as] = point
    return positions
