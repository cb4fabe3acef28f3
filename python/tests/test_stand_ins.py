import inspect

import igraph
import networkx as nx
import numpy as np
import pytest

import forcemap
from forcemap.fa2 import ForceAtlas2


def test_forceatlas2_layout_has_the_arguments_and_defaults_of_networkx():
    theirs = dict(inspect.signature(nx.forceatlas2_layout).parameters)
    for dispatching in ("backend", "backend_kwargs", "dissuade_hubs"):
        theirs.pop(dispatching, None)
    ours = inspect.signature(forcemap.forceatlas2_layout).parameters
    assert [(p.name, p.kind, p.default) for p in ours.values()] == [
        (p.name, p.kind, p.default) for p in theirs.values()
    ]


def test_forceatlas2_layout_gives_and_stores_a_dictionary_of_arrays():
    graph = nx.florentine_families_graph()
    positions = forcemap.forceatlas2_layout(graph, seed=1, dim=3, store_pos_as="pos")
    assert list(positions) == list(graph) and positions["Medici"].shape == (3,)
    assert graph.nodes["Medici"]["pos"] is positions["Medici"]

    def medici(**options):
        return forcemap.forceatlas2_layout(graph, **options)["Medici"].tolist()

    assert medici(seed=np.random.RandomState(1)) == medici(seed=np.random.RandomState(1))
    assert medici() != medici()
    assert medici(seed=1) != medici(seed=1, node_mass={"Medici": 50})
    assert medici(pos={"Medici": (1, 2, 3)}, max_iter=0) == [1, 2, 3]
    assert forcemap.forceatlas2_layout(nx.Graph()) == {}


def test_the_call_that_scanpy_makes():
    adjacency = nx.to_scipy_sparse_array(nx.karate_club_graph())
    start = np.random.default_rng(0).random((34, 2))
    settings = ForceAtlas2(
        outboundAttractionDistribution=False,
        linLogMode=False,
        adjustSizes=False,
        edgeWeightInfluence=1.0,
        jitterTolerance=1.0,
        barnesHutOptimize=True,
        barnesHutTheta=1.2,
        multiThreaded=False,
        scalingRatio=2.0,
        strongGravityMode=False,
        gravity=1.0,
        verbose=False,
    )
    positions = settings.forceatlas2(adjacency, pos=start, iterations=200)
    expected = forcemap.layout(adjacency, positions=start, iterations=200, scaling=2)
    assert isinstance(positions[0], tuple) and np.array_equal(positions, expected)


def test_fa2_lays_out_networkx_and_igraph_with_callbacks():
    graph, calls = nx.path_graph("abc"), []
    settings = ForceAtlas2.inferSettings(graph, seed=3, verbose=False, multiThreaded=True)
    positions = settings.forceatlas2_networkx_layout(
        graph, iterations=4, callbacks=[lambda *call: calls.append(call)], store_pos_as="at"
    )
    assert [iteration for iteration, _ in calls] == [0, 1, 2, 3]
    middle = calls[-1][1][1]
    assert (middle.x, middle.y) == positions["b"] == graph.nodes["b"]["at"] and middle.mass == 3

    other = settings.forceatlas2_igraph_layout(igraph.Graph([(0, 1), (1, 2)]), iterations=4)
    assert isinstance(other, igraph.Layout) and np.array_equal(other, list(positions.values()))


def test_fa2_refuses_bad_input():
    with pytest.raises(ValueError, match="gravity"):
        ForceAtlas2(gravity=-1)
    with pytest.raises(ValueError, match="dim is 2"):
        ForceAtlas2().forceatlas2(np.zeros((3, 3)), pos=np.zeros((3, 3)))
