import inspect
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pytest

import forcemap
from forcemap.fa2 import ForceAtlas2


def test_forceatlas2_layout_has_the_arguments_and_defaults_of_networkx():
    theirs = inspect.signature(nx.forceatlas2_layout).parameters
    ours = inspect.signature(forcemap.forceatlas2_layout).parameters
    # networkx's dispatcher adds these two to all its functions.
    assert [(p.name, p.kind, p.default) for p in ours.values() if p.name in theirs] == [
        (p.name, p.kind, p.default)
        for p in theirs.values()
        if p.name not in ("backend", "backend_kwargs")
    ]
    # Not every version of networkx has these.
    assert ours.keys() - theirs.keys() <= {"dissuade_hubs", "store_pos_as"}


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ({"jitter_tolerance": 0.1}, {"jitter_tolerance": 0.1}),
        ({"scaling_ratio": 7}, {"scaling": 7}),
        ({"gravity": 3}, {"gravity": 3}),
        ({"distributed_action": True}, {"dissuade_hubs": True}),
        ({"dissuade_hubs": True}, {"dissuade_hubs": True}),
        ({"strong_gravity": True}, {"strong_gravity": True}),
        ({"node_size": {0: 9}}, {"sizes": {0: 9}, "prevent_overlap": True}),
        ({"weight": "weight"}, {"weight": "weight"}),
        ({"linlog": True}, {"lin_log": True}),
    ],
)
def test_each_argument_of_networkx_reaches_its_setting(
    theirs: dict[str, Any], ours: dict[str, Any]
) -> None:
    graph, usual = nx.karate_club_graph(), {"iterations": 20, "scaling": 2, "weight": None}
    found = forcemap.forceatlas2_layout(graph, seed=1, max_iter=20, **theirs)[0].tolist()
    assert found == forcemap.layout(graph, **(usual | ours))[0].tolist()
    assert found != forcemap.layout(graph, **usual)[0].tolist()


def stepped(graph, steps, **options):
    running = forcemap.Layout(graph, **options)
    running.step(steps)
    return running.positions


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ({"outboundAttractionDistribution": True}, {"dissuade_hubs": True}),
        ({"linLogMode": True}, {"lin_log": True}),
        ({"adjustSizes": True}, {"prevent_overlap": True}),
        ({"edgeWeightInfluence": 2}, {"edge_weight_influence": 2}),
        ({"normalizeEdgeWeights": True}, {"normalize_weights": True}),
        ({"invertedEdgeWeightsMode": True}, {"invert_weights": True}),
        ({"jitterTolerance": 0.1}, {"jitter_tolerance": 0.1}),
        ({"barnesHutOptimize": False}, {"theta": 0}),
        ({"barnesHutTheta": 0.5}, {"theta": 0.5}),
        ({"scalingRatio": 7}, {"scaling": 7}),
        ({"strongGravityMode": True}, {"strong_gravity": True}),
        ({"gravity": 3}, {"gravity": 3}),
    ],
)
def test_each_setting_of_fa2_reaches_ours(theirs: dict[str, Any], ours: dict[str, Any]) -> None:
    # Large enough for the opening angle to matter.
    graph = nx.barabasi_albert_graph(600, 2, seed=1)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 3 for edge in graph.edges}, "weight")
    matrix, start = (
        nx.to_scipy_sparse_array(graph),
        np.random.default_rng(0).random((600, 2)) * 500,
    )
    usual = {"positions": start, "scaling": 2, "backend": "cpu"}
    found = ForceAtlas2(verbose=False, seed=1, backend="loop", **theirs).forceatlas2(
        matrix, start, 20
    )
    assert np.array_equal(found, stepped(matrix, 20, **(usual | ours)))
    assert not np.array_equal(found, stepped(matrix, 20, **usual))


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
    expected = stepped(adjacency, 200, positions=start, scaling=2)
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


# The spreads are those that fa2 1.1.2 gave from the same start.
@pytest.mark.parametrize(("weight", "spread"), [(1, 37.0), (10, 12.5), (100, 4.5)])
def test_weights_set_the_scale_as_in_fa2(weight, spread):
    matrix = weight * nx.to_numpy_array(nx.karate_club_graph(), weight=None)
    start = np.random.default_rng(0).random((34, 2))
    points = ForceAtlas2(verbose=False, seed=1).forceatlas2(matrix, start)
    assert np.var(points, axis=0).sum() ** 0.5 == pytest.approx(spread, rel=0.2)


def test_a_timer_counts_only_from_a_start_to_the_next_stop():
    timer = forcemap.fa2.Timer()
    timer.stop()
    assert timer.total_time == 0
    timer.start()
    timer.stop()
    lap = timer.total_time
    timer.stop()
    assert timer.total_time == lap < 60


def test_fa2_refuses_bad_input():
    with pytest.raises(ValueError, match="gravity"):
        ForceAtlas2(gravity=-1)
    with pytest.raises(ValueError, match="dim is 2"):
        ForceAtlas2().forceatlas2(np.zeros((3, 3)), pos=np.zeros((3, 3)))
