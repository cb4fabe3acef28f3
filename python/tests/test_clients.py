"""The real networkx and scanpy call us."""

import importlib
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import forcemap


@pytest.fixture
def installed():
    forcemap.fa2.install()
    yield
    for name in [name for name in sys.modules if name.split(".")[0] in ("fa2", "fa2_modified")]:
        del sys.modules[name]


def test_networkx_dispatches_to_us():
    graph = nx.karate_club_graph()
    found = nx.forceatlas2_layout(graph, seed=3, store_pos_as="pos", backend="forcemap")
    ours = forcemap.forceatlas2_layout(graph, seed=np.random.RandomState(3))
    assert np.array_equal(list(found.values()), list(ours.values()))
    assert np.array_equal(graph.nodes[0]["pos"], ours[0])


@pytest.mark.filterwarnings("error")
def test_a_second_call_sees_the_graph_as_it_is_and_is_not_warned_of_a_cache():
    graph = nx.karate_club_graph()
    options = {"seed": 3, "weight": "weight", "backend": "forcemap"}
    first, second = (nx.forceatlas2_layout(graph, **options)[0].tolist() for _ in range(2))
    graph[0][1]["weight"] = 20
    assert first == second != nx.forceatlas2_layout(graph, **options)[0].tolist()


def test_networkx_lists_us_without_importing_us():
    script = (
        "import sys, networkx\n"
        "print('forcemap' in networkx.forceatlas2_layout.backends, 'forcemap' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-W", "error", "-c", script], text=True)
    assert printed.split() == ["True", "False"]
    assert "forcemap" in nx.forceatlas2_layout.__doc__


def test_fa2_has_a_version_and_the_manual_lists_what_it_lacks(installed):
    assert importlib.import_module("fa2").__version__ == "1.1.2"
    manual = (Path(__file__).parents[2] / "docs/python.md").read_text()
    for name in ("fa2.easy", "fa2.viz", "fa2.metrics", "fa2.fa2util"):
        assert f"`{name}`" in manual
        with pytest.raises(ModuleNotFoundError, match=name):
            importlib.import_module(name)


@pytest.mark.slow
def test_scanpy_draws_with_us(installed, monkeypatch):
    import scanpy

    results, lay_out = [], forcemap.fa2.ForceAtlas2.forceatlas2

    def spy(*args, **kwargs):
        results.append(lay_out(*args, **kwargs))
        return results[-1]

    monkeypatch.setattr(forcemap.fa2.ForceAtlas2, "forceatlas2", spy)
    data = scanpy.AnnData(np.zeros((34, 2), dtype=np.float32))
    scanpy.tl.draw_graph(data, adjacency=nx.to_scipy_sparse_array(nx.karate_club_graph()))
    assert np.array_equal(data.obsm["X_draw_graph_fa"], results[0])


def test_the_other_names_of_fa2(installed, monkeypatch):
    module = importlib.import_module("fa2.forceatlas2")
    timer = module.Timer("setting up")
    timer.start()
    monkeypatch.setitem(sys.modules, "networkx", None)
    nodes, edges = module.ForceAtlas2().init(np.array([[0, 2.0], [2, 0]]), np.eye(2))
    module.ForceAtlas2.inferSettings(np.eye(2))
    timer.stop()
    assert [(node.x, node.y, node.mass) for node in nodes] == [(1, 0, 2), (0, 1, 2)]
    assert edges == [module.Edge(node1=0, node2=1, weight=2)]
    assert timer.total_time > 0


def test_what_the_originals_accept():
    path = nx.path_graph(9)
    line = [point.item() for point in forcemap.forceatlas2_layout(path, dim=1, seed=1).values()]
    assert sorted(line) in (line, line[::-1])
    assert not np.array_equal(*(forcemap.layout(path, seed=None)[0] for _ in range(2)))
    atlas = forcemap.fa2.ForceAtlas2(verbose=False)
    assert len(atlas.forceatlas2_networkx_layout(path, size_attr="absent")) == 9
