"""The names and parameters of every release are still accepted."""

import functools
import inspect
from pathlib import Path
from typing import Any

import pytest

import forcemap

FROZEN = Path(__file__).parents[2] / "tests/release"
LISTED = [
    line
    for name in ("python.txt", "second/python.txt")
    for line in (FROZEN / name).read_text().splitlines()
]
SETTINGS = {
    "forceatlas2": {
        "scaling": 1.0,
        "gravity": 1.0,
        "edge_weight_influence": 1.0,
        "jitter_tolerance": 1.0,
        "theta": 1.2,
        "strong_gravity": True,
        "lin_log": True,
        "dissuade_hubs": True,
        "prevent_overlap": True,
        "invert_weights": True,
        "normalize_weights": True,
        "fixed_speed": 1.0,
    },
    "spring": {
        "stiffness": 1.0,
        "edge_length": 8.0,
        "repulsion": 1.0,
        "step_size": 1.0,
        "oscillation_sensitivity": 0.3,
        "rotation_sensitivity": 0.3,
        "rotation_damping": 0.05,
        "gravity": 0.0001,
        "shake": 0.25,
        "final_temperature": 0.002,
        "move_by_rounds": True,
        "theta": 1.2,
    },
    "fruchterman-reingold": {
        "edge_length": 10.0,
        "temperature": 1.0,
        "cooling": 0.99,
        "theta": 1.2,
    },
    "yifan-hu": {"edge_length": 10.0, "relative_strength": 0.2, "cooling": 0.9, "theta": 1.2},
}
SECOND_SETTINGS = {
    "forceatlas2": {
        "raw_weights": True,
        "fit_to_fixed": True,
        "scaling": None,
        "fixed_speed": None,
    },
    "spring": {"fit_to_fixed": True, "repulsion": None, "move_by_rounds": None},
    "fruchterman-reingold": {"fit_to_fixed": True},
    "yifan-hu": {"fit_to_fixed": True},
    "neighbor-embedding": {"exaggeration": 1.0, "theta": 1.2, "fit_to_fixed": True},
}
READ_OPTIONS = {
    "source": "payer",
    "target": 3,
    "shape": "edges",
    "negative_weights": "drop",
    "header": True,
    "delimiter": ";",
    "decimal": "comma",
    "encoding": "latin1",
    "format": "csv",
}


def find(name: str) -> Any:
    *path, last = name.split(".")
    owner = functools.reduce(getattr, path, forcemap)
    # A dataclass has no attribute for a field without a default.
    return getattr(owner, "__dataclass_fields__", {}).get(last) or getattr(owner, last)


@pytest.mark.parametrize("line", LISTED, ids=lambda line: line.partition("(")[0])
def test_a_released_name_takes_the_same_calls(line: str) -> None:
    name, is_called, parameters = line.partition("(")
    found = find(name)
    assert found is not None
    if not is_called:
        return
    released = inspect.signature(eval(f"lambda {parameters.removesuffix(')')}: None")).parameters
    current = inspect.signature(found).parameters
    for place, old in enumerate(released.values()):
        assert (current[old.name].kind, current[old.name].default) == (old.kind, old.default)
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(current)[place] == old.name
    for new in (current[name] for name in current.keys() - released.keys()):
        assert new.default is not new.empty or new.kind in (new.VAR_KEYWORD, new.VAR_POSITIONAL)


@pytest.mark.parametrize(("model", "settings"), [*SETTINGS.items(), *SECOND_SETTINGS.items()])
def test_the_released_settings_are_keyword_arguments(model: str, settings: dict[str, Any]) -> None:
    assert list(forcemap.layout([("a", "b")], model=model, iterations=1, **settings)) == ["a", "b"]
    assert settings.keys() <= forcemap.Settings.__annotations__.keys()


def test_the_released_read_options_are_keyword_arguments(tmp_path: Path) -> None:
    path = tmp_path / "payments.txt"
    path.write_text("weight;payer;payee\n1,5;Zoë;Bo\n2,5;Bo;Cy\n", encoding="latin1")
    assert list(forcemap.layout(path, iterations=1, **READ_OPTIONS)) == ["Zoë", "Bo", "Cy"]
    assert READ_OPTIONS.keys() <= forcemap.ReadOptions.__annotations__.keys()


def test_the_released_attributes_of_instances_remain() -> None:
    edges = [("a", "b")]
    running, found = forcemap.Layout(edges, pack=False), forcemap.communities(edges)
    running.positions = {"a": (1, 2), "b": (3, 4)}
    atlas = forcemap.Map(running, found)
    assert atlas.communities is found
    assert list(atlas.positions["b"]) == [3, 4]

    timer = forcemap.fa2.Timer("a")
    assert (timer.name, timer.start_time, timer.total_time) == ("a", 0, 0)
