"""The real networkx and scanpy call us."""

import importlib
import sys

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
