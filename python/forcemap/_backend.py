"""What networkx calls for `nx.forceatlas2_layout(G, backend="forcemap")`."""

from typing import Any

from ._networkx import forceatlas2_layout

__all__ = ["convert_from_nx", "convert_to_nx", "forceatlas2_layout"]


def convert_from_nx(graph: Any, *args: Any, **kwargs: Any) -> Any:
    """forcemap reads networkx's graphs as they are."""
    # networkx is about to keep the result in this cache, and would then warn that it may be stale.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("forcemap", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    """Its results are networkx's too."""
    return result
