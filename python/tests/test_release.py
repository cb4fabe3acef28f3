"""The names and parameters of version 0.1.0 are still accepted."""

import functools
import inspect
from pathlib import Path
from typing import Any

import pytest

import forcemap

LISTED = (Path(__file__).parents[2] / "tests/release/python.txt").read_text().splitlines()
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


@pytest.mark.parametrize("model", SETTINGS)
def test_the_released_settings_are_keyword_arguments(model: str) -> None:
    assert list(forcemap.layout([("a", "b")], model=model, iterations=1, **SETTINGS[model])) == [
        "a",
        "b",
    ]
