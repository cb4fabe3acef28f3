"""Arguments in the forms that people give them."""

import copy
import pickle
import re
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import forcemap

PATH = nx.path_graph(3)
START = {0: (0, 0), 1: (1, 1), 2: (2, 0)}


@pytest.mark.parametrize(
    "fixed",
    [
        [False, False, True],
        pd.Series({2: True, 0: False}),
        {2: True, 1: False},
        {2},
        pd.Series([2]),
    ],
)
def test_fixed_nodes_by_id_or_by_mask(fixed):
    positions = forcemap.layout(PATH, positions=START, fixed=fixed, iterations=5)
    assert [tuple(positions[node]) == START[node] for node in PATH] == [False, False, True]


def test_names_that_match_nothing_are_pointed_out():
    with pytest.warns(UserWarning, match="wieght"):
        forcemap.layout(PATH, weight="wieght")
    with pytest.warns(UserWarning, match="positions: no key .* '0'"):
        forcemap.layout(PATH, positions={"0": (1, 2)})
    with pytest.warns(UserWarning, match="color: no key"):
        forcemap.draw(PATH, START, color={"0": "red"})
    with pytest.raises(TypeError, match="source is for a file or a table"):
        forcemap.layout(PATH, source="from")


@pytest.mark.parametrize(
    "call", [forcemap.draw, forcemap.quality, forcemap.pack, forcemap.route_edges]
)
def test_the_weights_of_a_drawing_can_be_chosen_or_ignored(call):
    def result(graph, **options):
        made = call(graph, sizes=[5] * 34, **options)
        return made.svg() if call is forcemap.draw else repr(made)

    weighted = nx.karate_club_graph()
    bare, odd = weighted.copy(), weighted.copy()
    for edge in weighted.edges:
        odd.edges[edge].update(cost=bare.edges[edge].pop("weight"), weight="high")
    assert result(odd, weight=None) == result(bare) != result(weighted)
    assert result(odd, weight="cost") == result(weighted)
    running = forcemap.Layout(odd, weight=None)
    assert result(running, weight=None) == result(running)
    with pytest.raises(TypeError, match="give it to `Layout`"):
        result(running, weight="cost")


def discs(**style):
    svg = forcemap.draw(PATH, START, legend=False, **style).svg()
    found = re.findall(r'<circle cx="([\d.]+)" \S+ r="([\d.]+)" fill="#(\w+)"', svg)
    return [disc[1:] for disc in sorted(found, key=lambda disc: float(disc[0]))]


@pytest.mark.parametrize(
    ("color", "expected"),
    [
        (["red", "red", "blue"], "ff0000 ff0000 0000ff"),
        ("teal", "008080 008080 008080"),
        ((1.0, 0.0, 0.0), "ff0000 ff0000 ff0000"),
        (np.eye(3, 4), "ff0000 00ff00 0000ff"),
    ],
)
def test_colours_are_drawn_as_given(color, expected):
    assert [fill for _, fill in discs(color=color)] == expected.split()


def test_sizes_and_labels():
    assert len({radius for radius, _ in discs(size=5)}) == 1
    first, middle, last = (float(radius) for radius, _ in discs(size=PATH.degree))
    assert first == last < middle

    def texts(labels):
        return sorted(
            re.findall(
                r">([^<]*)</text>", forcemap.draw(PATH, START, legend=False, labels=labels).svg()
            )
        )

    assert (texts(True), texts({2: "end"})) == (["0", "1", "2"], ["end"])


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
@pytest.mark.parametrize("backend", ["cpu", "gpu"])
def test_a_copy_is_independent_and_goes_on_alike(duplicate, backend):
    running = forcemap.Layout(nx.karate_club_graph(), backend=backend)
    running.hide([5])
    running.step(5)
    twin = duplicate(running)
    twin.step(5)
    assert (running.progress.iteration, twin.progress.iteration) == (5, 10)
    running.step(5)
    assert np.allclose(list(running.positions.values()), list(twin.positions.values()), atol=1e-3)


@pytest.mark.parametrize("graph", [PATH, np.array([[0, 1], [1, 2], [2, 3]])])
def test_assigning_to_one_position_moves_it_and_a_kept_copy_stays_a_copy(graph):
    running = forcemap.Layout(graph)
    running.positions[0] = (9, 9)
    kept = {"copy": running.positions}
    kept["copy"][0] = (1, 1)
    assert running.positions[0].tolist() == [9, 9]
    assert list(pickle.loads(pickle.dumps(running.positions))[0]) == [9, 9]


def test_every_setting_has_a_type():
    assert forcemap.Settings.__annotations__.keys() == set(forcemap._native.settings())


def test_mypy_knows_the_settings_and_the_results(tmp_path):
    (tmp_path / "user.py").write_text(
        "import forcemap\n"
        "reveal_type(forcemap.layout('graph.csv', lin_log=True))\n"
        "forcemap.Layout('graph.csv', gravity='much')\n"
    )
    command = [sys.executable, "-m", "mypy", "user.py"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.search(r"user.py:2: note: Revealed type is .*dict\[.*str, numpy.ndarray", report)
    assert re.search(r'user.py:3: error: Argument "gravity"', report)
