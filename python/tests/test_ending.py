import networkx as nx
import numpy as np
import pytest

import forcemap


def width(points):
    return np.ptp(np.array(list(points)), axis=0).max()


def test_components_are_packed_unless_switched_off_and_by_a_call():
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.path_graph(2))
    loose = forcemap.layout(graph, pack=False)
    for positions in (forcemap.layout(graph), forcemap.pack(graph, loose)):
        assert width(positions.values()) < width(loose.values()) / 2


def test_a_diverging_run_is_an_error_that_names_the_setting_and_saves_nothing(tmp_path):
    running = forcemap.Layout(nx.star_graph(40), fixed_speed=0.5)
    for call in (running.run, lambda: running.save(tmp_path / "a.csv")):
        with pytest.raises(ValueError, match="diverging; a lower fixed_speed= helps"):
            call()
    assert not list(tmp_path.iterdir())


def test_a_warning_names_the_setting_that_fits_the_forces_to_fixed_nodes():
    graph, pins = nx.path_graph(5), {0: (0, 0), 4: (1, 1)}
    with pytest.warns(UserWarning, match="fit_to_fixed=True"):
        forcemap.layout(graph, positions=pins, fixed=pins)
    positions = forcemap.layout(graph, positions=pins, fixed=pins, fit_to_fixed=True)
    assert np.allclose(positions[2], (0.5, 0.5), atol=0.1)


def test_one_call_fails_on_a_diverging_run_too():
    with pytest.raises(ValueError, match="diverging; a lower fixed_speed= helps"):
        forcemap.layout(nx.star_graph(40), fixed_speed=0.5)


def test_the_time_limit_counts_the_placement():
    graph = nx.grid_2d_graph(40, 40)
    placed = forcemap.layout(graph, iterations=0)
    cut_short = forcemap.layout(graph, iterations=0, time_limit=0)
    assert not np.array_equal(placed[0, 0], cut_short[0, 0])
