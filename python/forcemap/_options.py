"""The keyword arguments, as types that editors and mypy can check."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypedDict, cast

from . import _native

#: The library's options: for reading, for the layout and its regions, and for the look.
OF_READING, OF_LAYOUT, OF_LOOK = _native.option_names()


@dataclass(frozen=True)
class Progress:
    """How a layout is doing, as of its last step."""

    iteration: int
    swing: float
    traction: float
    speed: float
    #: The mean distance that a free node moved.
    movement: float


class ReadOptions(TypedDict, total=False):
    """What settles how a file or a table is read. Each means what the command's flag does."""

    source: str | int | None
    target: str | int | None
    shape: Literal["edges", "matrix", "adjacency-list"] | None
    negative_weights: Literal["absolute", "drop"] | None
    header: bool | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    format: str | None
    two_mode: bool | None
    split: str | None
    co_occurrence: str | int | None
    skip_incomplete: bool | None
    sheet: str | int | None
    #: A node table or its file's path. It serves every kind of graph, as the next two do.
    nodes: Any
    node_key: str | int | None
    label: str | None


class Settings(TypedDict, total=False):
    """The settings of all models. One that the chosen model lacks is an error."""

    # Of several models.
    theta: float
    gravity: float
    edge_length: float
    cooling: float
    fit_to_fixed: bool
    edge_weight_influence: float
    invert_weights: bool
    prevent_overlap: bool
    # ForceAtlas2.
    scaling: float | None
    jitter_tolerance: float
    strong_gravity: bool
    lin_log: bool
    dissuade_hubs: bool
    normalize_weights: bool
    raw_weights: bool
    fixed_speed: float | None
    # The neighbour embedding.
    exaggeration: float
    # The spring embedder.
    stiffness: float
    repulsion: float | None
    step_size: float
    oscillation_sensitivity: float
    rotation_sensitivity: float
    rotation_damping: float
    shake: float
    final_temperature: float
    move_by_rounds: bool | None
    # Fruchterman-Reingold, and Yifan Hu.
    temperature: float
    relative_strength: float


class SettingsAndReadOptions(Settings, ReadOptions, total=False):
    """What `Layout` takes beside its named arguments."""


class MapOptions(SettingsAndReadOptions, total=False):
    """The arguments of `Layout` that `map` passes on."""

    model: str
    backend: str
    dimensions: int | None
    init: str
    threads: int | None
    max_iterations: int
    positions: Any
    previous: Any
    sizes: Any
    masses: Any
    fixed: Any
    pack: bool | None


class LayoutOptions(MapOptions, total=False):
    """All arguments of `Layout`."""

    seed: int | None
    weight: str | None


Watcher = bool | Callable[[Progress], object]


class CallOptions(LayoutOptions, total=False):
    """All arguments of `layout`."""

    iterations: int | None
    time_limit: float | None
    progress: Watcher


def split(options: Mapping[str, Any]) -> tuple[ReadOptions, dict[str, Any]]:
    """Those for reading, and the others."""
    rest = dict(options)
    reading = {name: rest.pop(name) for name in OF_READING if name in rest and name != "weight"}
    return cast(ReadOptions, reading), rest
