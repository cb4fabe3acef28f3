"""From keyword arguments to the library's job."""

import logging
import math
import os
import secrets
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from . import _native
from ._checks import whole
from ._inputs import load
from ._nodes import with_labels
from ._options import OF_LAYOUT, Progress, Watcher, split
from ._source import Drawn, Source


def prepare(
    graph: Any, options: Mapping[str, Any], is_map: bool = False, **choices: Any
) -> tuple[Source, _native.Draft]:
    """`options` are arguments of `Layout`, and `choices` further fields of the recipe."""
    reading, settings = split(options)
    weight, seed = settings.pop("weight", "weight"), settings.pop("seed", 1)
    seed = secrets.randbits(64) if seed is None else whole(seed, "seed")
    keeps_own = not is_map or settings.get("init") == "auto"
    source = graph if isinstance(graph, Source) else load(graph, weight, reading, keeps_own)
    if (labels := settings.pop("labels", None)) is not None:
        source = with_labels(source, labels)
    positions = settings.pop("positions", None)
    start = None if positions is None else source.numeric(positions, "positions", axes=2)
    placed = source.graph_with(
        start,
        size=source.column(settings.pop("sizes", None), "sizes"),
        mass=source.column(settings.pop("masses", None), "masses"),
        fixed=source.flags(settings.pop("fixed", None)),
    )
    shown = {}
    for argument, unnamed in (("regions_by", "group"), ("name_by", "text")):
        if (given := settings.pop(argument, None)) is not None:
            choices[argument] = attribute = given if isinstance(given, str) else unnamed
            shown[attribute] = [_as_cell(one) for one in source.values(given, argument)]
    if (previous := settings.pop("previous", None)) is not None:
        choices["previous"] = _as_file(previous)
    known = source.with_lasting_ids() if previous is None else source
    has_names = is_map or shown or previous is not None
    network = known.network_to_name(shown) if has_names else known.network_of_ids()
    for name in ("model", *OF_LAYOUT):
        choices[name] = settings.pop(name, choices.get(name))
    if start is not None and choices["dimensions"] is None:
        choices["dimensions"] = start[0].shape[1]
    for name in ("dimensions", "threads", "iterations"):
        if choices.get(name) is not None:
            choices[name] = whole(choices[name], name)
    if choices["pack"] is not None:
        choices["pack"] = bool(choices["pack"])
    if start is not None or choices["init"] == "auto" or reading.get("nodes") is not None:
        choices["keep_positions"] = True
    # Outputs get their attributes when they are made.
    choices |= {"seed": seed, "settings": settings, "communities": False}
    choices["input_files"] = source.input_files
    source = replace(source, seed=seed, model={"model": choices["model"], "settings": settings})
    draft = _native.Draft(network, placed, None, is_map, choices)
    return replace(source, input_files=draft.input_files()), draft


def stored(source: Source) -> Drawn:
    """The map that the nodes' attributes hold, with its regions."""
    made = _native.Map.from_stored(source.whole_network())
    return Drawn(replace(source, communities=made.communities()), made.positions())


def _as_file(previous: Any) -> str | os.PathLike[str] | bytes:
    if isinstance(previous, str | os.PathLike):
        return previous
    if not hasattr(previous, "_as_table"):
        raise TypeError(f"previous is a {type(previous).__name__}, but must be a Map or a path")
    return bytes(previous._as_table())


def _as_cell(value: Any) -> Any:
    if isinstance(value, list | set):
        return "; ".join(sorted(map(str, value)))
    return None if isinstance(value, float) and math.isnan(value) else value


def finish(source: Source, draft: _native.Draft, progress: Watcher) -> Drawn:
    with watching(progress) as watch:
        made = draft.finish(watch)
    logging.getLogger("forcemap").info("laid out on %s", made.device())
    for warning in made.warnings():
        warnings.warn(warning, stacklevel=3)
    return Drawn(source, made.positions())


@contextmanager
def watching(progress: Watcher) -> Iterator[Callable[..., None] | None]:
    """Gives what the library is to call with the numbers of a `Progress`."""

    def watch(*numbers: Any) -> None:
        if callable(progress):
            progress(Progress(*numbers))
        else:
            print(f"\rforcemap: iteration {numbers[0]}", end="", file=sys.stderr, flush=True)

    try:
        yield watch if progress else None
    finally:
        if progress is True:
            print(file=sys.stderr)
