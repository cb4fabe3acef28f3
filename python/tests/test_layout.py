import copy
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
import pytest

import forcemap


def test_live_changes_go_by_id():
    running = forcemap.Layout([("a", "b"), ("b", "c")])
    running.add(["alone"], [("c", "d", 2.0)])
    running.remove(["a"])
    running.move("b", (1, 2))
    running.fix("b")
    running.set_weight("c", "d", 5)
    running.set_mass("d", 9)
    running.set_size("d", 2)
    running.configure(lin_log=True)
    running.hide(["alone"])
    before = running.positions
    running.step(10)
    after = running.positions
    assert running.nodes == ["b", "c", "alone", "d"] and running.progress.iteration == 10
    assert [node for node in after if np.array_equal(after[node], before[node])] == ["b", "alone"]
    assert after["b"].tolist() == [1, 2]

    running.positions = before
    assert np.array_equal(running.positions["d"], before["d"])
    with pytest.raises(ValueError, match="no edge"):
        running.remove(edges=[("b", "d")])


@pytest.mark.parametrize(
    ("change", "options"),
    [
        (lambda running: running.set_mass("b", 9), {"masses": {"b": 9}}),
        (lambda running: running.set_size("b", 9), {"sizes": {"b": 9}}),
        (lambda running: running.fix("b"), {"fixed": ["b"]}),
        (lambda running: running.configure(lin_log=True), {"lin_log": True}),
        (lambda running: running.set_weight("a", "b", 5), {"graph": [("a", "b", 5), ("b", "c")]}),
    ],
)
def test_a_live_change_acts_as_if_it_had_been_given_at_the_start(
    change: Callable[[forcemap.Layout], None], options: dict[str, Any]
) -> None:
    def stepped(running: forcemap.Layout) -> Any:
        running.step(3)
        return np.array(list(running.positions.values()))

    start = [(0, 0), (30, 5), (10, 40)]
    usual = {"graph": [("a", "b"), ("b", "c")], "positions": start, "prevent_overlap": True}
    changed = forcemap.Layout(**usual)
    change(changed)
    found = stepped(changed)
    assert np.allclose(found, stepped(forcemap.Layout(**(usual | options))))
    assert not np.allclose(found, stepped(forcemap.Layout(**usual)))


def edges_of(running):
    nodes = running.nodes
    return {(nodes[a], nodes[b]): weight for a, b, weight in running._native.graph().edges()}


@pytest.mark.parametrize("node", ["Zoe", b"Zoe", 7, 0, np.int64(7)])
def test_one_id_is_one_node(node):
    running = forcemap.Layout([("Z", "o"), ("o", "e")])
    running.add(nodes=node)
    assert running.nodes == ["Z", "o", "e", node]
    running.hide(node)
    before = running.positions
    running.step(3)
    assert [n for n in before if np.array_equal(before[n], running.positions[n])] == [node]
    running.remove(node)
    assert running.nodes == ["Z", "o", "e"]
    with pytest.raises(ValueError, match="there is no node"):
        running.remove(node)

    start = {"Z": (0, 0), node: (1, 2)}
    held = forcemap.layout([("Z", node)], positions=start, fixed=node, iterations=3)
    assert [tuple(held[n]) == start[n] for n in start] == [False, True]


def test_a_tuple_is_one_id_only_if_its_parts_are_not_ids():
    grid, mixed = forcemap.Layout(nx.grid_2d_graph(1, 2)), forcemap.Layout([(0, 1), (1, (0, 1))])
    grid.remove((0, 1))
    mixed.remove((0, 1))
    assert (grid.nodes, mixed.nodes) == ([(0, 0)], [(0, 1)])


@pytest.mark.parametrize(("weight", "expected"), [("weight", 2), ("cost", 3), (None, 1)])
def test_the_views_of_networkx_are_added_and_removed(weight, expected):
    graph = nx.Graph([("a", "b", {"weight": 2, "cost": 3}), ("b", "c", {})])
    graph.add_node("alone", age=3)
    running = copy.copy(forcemap.Layout([], weight=weight))
    running.add(graph.nodes(data=True), graph.edges(data=True))
    assert running.nodes == list(graph)
    assert edges_of(running) == {("a", "b"): expected, ("b", "c"): 1}
    running.remove(edges=graph.edges(data=True))
    assert edges_of(running) == {}


def test_the_key_of_a_multigraphs_edge_is_no_weight():
    graph = nx.MultiGraph([("a", "b", {"weight": 2})])
    for view in (graph.edges, graph.edges(keys=True, data=True)):
        running = forcemap.Layout([])
        running.add(edges=view)
        assert edges_of(running) == {("a", "b"): 2}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"edges": [("a", "z", {"weight": "much"})]}, "from 'a' to 'z' is 'much'"),
        ({"edges": [("a", "z", -1)]}, "from 'a' to 'z' is -1"),
        ({"edges": ("a", "z")}, "'a' is no edge"),
        ({"edges": "az"}, "edges must be pairs or triples"),
        ({"nodes": [["z"]]}, r"nodes: \['z'\] is no id"),
        ({"nodes": True}, "nodes must be an id or several"),
    ],
)
def test_a_bad_addition_is_named_and_changes_nothing(given, message):
    running = forcemap.Layout([("a", "b")])
    with pytest.raises((TypeError, ValueError), match=message):
        running.add(**given)
    assert running.nodes == ["a", "b"]


def test_a_run_reports_its_progress_and_its_end(capsys):
    running, seen = forcemap.Layout(nx.karate_club_graph()), []
    assert running.run(50, progress=seen.append) == "iteration limit"
    assert seen[-1].iteration == 50 and seen[-1].swing > 0
    assert running.run(progress=True) == "settled"
    assert "iteration" in capsys.readouterr().err
    assert running.run(10**12, time_limit=0.05) == "time limit"
    with pytest.raises(RuntimeError, match="is running"):
        running.run(1, progress=lambda _: running.step())


def test_another_thread_runs_and_its_ctrl_c_stops_the_layout():
    running = forcemap.Layout(nx.karate_club_graph())
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        running.run(10**12, time_limit=60)
    assert running.progress.iteration > 0 and len(running.positions) == 34


def _mesh(side):
    return forcemap.layout(nx.grid_2d_graph(side, side), iterations=3)[0, 0].tolist()


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_lays_out_as_its_parent_did():
    expected = _mesh(70)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(_mesh, [70]).get(timeout=120) == expected


def test_a_second_call_on_a_gpu_looks_for_no_device(monkeypatch):
    first = forcemap.layout(nx.path_graph(5), backend="gpu", iterations=3)
    monkeypatch.setenv("WGPU_ADAPTER_NAME", "no such adapter")
    second = forcemap.layout(nx.path_graph(5), backend="gpu", iterations=3)
    assert second[4].tolist() == first[4].tolist()


def test_quality_of_a_square():
    square = {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}
    measures = forcemap.quality(nx.cycle_graph(4), square, sizes=[0.6] * 4)
    assert measures["noack"] == pytest.approx((8 + 4 * 2**0.5) / 16)
    assert (measures["crossings"], measures["overlaps"]) == (0, 4)


def test_routes_go_round_a_node():
    graph = nx.Graph([("a", "c")])
    graph.add_node("b")
    row = {"a": (0, 0), "b": (10, 0), "c": (20, 0)}
    bends = forcemap.route_edges(graph, row, sizes={"b": 3})
    assert list(bends) == [("a", "c")] and abs(bends["a", "c"][1, 1]) > 3


def test_a_picture_shows_in_a_notebook_and_saves(tmp_path):
    picture = forcemap.draw(nx.karate_club_graph(), color="club", width=500)
    picture.save(tmp_path / "map.png")
    picture.save(tmp_path / "map.svg")
    assert picture._repr_png_() == (tmp_path / "map.png").read_bytes()
    assert picture.png().startswith(b"\x89PNG")
    assert "Officer (17)" in (tmp_path / "map.svg").read_text()
    with pytest.raises(ValueError, match="no attribute 'team'"):
        forcemap.draw(nx.karate_club_graph(), color="team")


def test_a_far_node_is_left_out_unless_all_are_framed(tmp_path):
    graph = nx.path_graph(20)
    graph.add_node("far")
    positions = {node: (node, node % 3) for node in range(20)} | {"far": (1e5, 0)}
    with pytest.warns(UserWarning, match='frame="all"'):
        forcemap.draw(graph, positions).save(tmp_path / "map.svg")
    assert forcemap.draw(graph, positions, frame="all", legend=False).svg().count("<circle") == 21
