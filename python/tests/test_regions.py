"""Firmness, levels, the table of regions, and the user's own groups."""

import pickle

import networkx as nx
import pandas as pd
import pytest

import forcemap


def nested():
    """Four continents of ten communities of 50."""
    same = [[(a == b) + (a // 10 == b // 10) for b in range(40)] for a in range(40)]
    chances = [[(0.0002, 0.004, 0.25)[level] for level in row] for row in same]
    return nx.stochastic_block_model([50] * 40, chances, seed=1)


def test_noise_is_called_chance():
    noise = nx.gnm_random_graph(500, 2000, seed=1)
    with pytest.warns(UserWarning, match="chance"):
        made = forcemap.map(noise)
    assert made.communities.are_chance and made.communities.firmness < 0.05
    assert "chance" in made.draw().svg()
    for call in (forcemap.communities, forcemap.draw):
        with pytest.warns(UserWarning, match="chance"):
            call(noise)


def test_the_table_has_the_levels_and_survives_pickling(tmp_path):
    made = forcemap.map(nested(), regions=tmp_path / "regions.csv")
    table, written = pd.DataFrame(made.regions), pd.read_csv(tmp_path / "regions.csv")
    pd.testing.assert_frame_equal(table.loc[:, :"y"], written.loc[:, :"y"], atol=1e-3)
    assert list(table.members.map(", ".join)) == list(written.members)
    assert table.level.value_counts().to_dict() == {"community": 40, "continent": 4}
    assert len(set(made.communities.continents.values())) == 4
    assert made.communities.districts is None
    assert pickle.loads(pickle.dumps(made)).regions == made.regions


def test_own_groups_are_the_regions():
    club = nx.karate_club_graph()
    made = forcemap.map(club, regions_by="club")
    assert sorted(made.communities.names) == ["Mr. Hi", "Officer"]
    assert 0.6 < made.communities.firmness < 0.9
    assert ">Officer<" in made.draw().svg()
    with pytest.warns(UserWarning, match="chance"):
        forcemap.map(nested(), regions_by=[node % 3 for node in range(2000)])
    with pytest.raises(ValueError, match="no attribute 'team'"):
        forcemap.map(club, regions_by="team")


def test_a_picture_reads_the_weights_as_its_layout_did():
    pairs = [(a, b) for b in range(24) for a in range(b)]
    layout = forcemap.Layout([(a, b, 1 if a // 8 == b // 8 else 9) for a, b in pairs])
    layout.configure(invert_weights=True)
    assert forcemap.draw(layout).svg().count(" (8)<") == 3


def test_modularity_leaves_self_loops_out():
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
    assert forcemap.communities([*edges, (0, 0)]).modularity == pytest.approx(5 / 14)
