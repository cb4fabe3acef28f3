"""The names of regions, and the user's last word on them."""

import pickle

import networkx as nx
import pandas as pd
import pytest

import forcemap

TOPICS = ["black hole", "sourdough", "jazz"]


def papers():
    graph = nx.planted_partition_graph(3, 40, 0.3, 0.003, seed=1)
    for node in graph:
        graph.nodes[node]["about"] = f"w{node} on the {TOPICS[node // 40]}"
        graph.nodes[node]["tags"] = [["space", "bread", "music"][node // 40], "paper"]
    return graph


def test_any_text_names_the_regions_in_every_output(tmp_path):
    assert forcemap.map(papers()).communities.names == [f"community {n}" for n in range(3)]
    made = forcemap.map(papers(), name_by="about")
    assert sorted(made.communities.names) == sorted(TOPICS)
    assert ">black hole<" in made.draw(labels={0: "zero"}).svg()
    made.save(tmp_path / "map.csv")
    assert set(pd.read_csv(tmp_path / "map.csv").community_name) == set(TOPICS)
    tags = nx.get_node_attributes(papers(), "tags")
    assert set(forcemap.map(papers(), name_by=tags).communities.names) == {
        "space",
        "bread",
        "music",
    }


def test_a_function_is_given_each_regions_words_and_members():
    made, seen = forcemap.map(papers(), name_by="about"), []

    def ask(region):
        seen.append(region)
        return region.words[0].upper() if region.number else None

    first = made.communities.names[0]
    made.rename(ask)
    assert [len(region.members) for region in seen] == [6, 6, 6]
    assert made.communities.names == [first, seen[1].name.upper(), seen[2].name.upper()]
    assert pickle.loads(pickle.dumps(made)).regions == made.regions


def test_given_names_outlast_new_labels_and_come_back_from_a_table(tmp_path):
    made = forcemap.map(papers(), names={0: "Ants"})
    made.rename({("community", 1): "Bees", made.regions[2]: "Wasps"})
    assert ">Wasps<" in made.draw(labels={0: "zero"}).svg()
    made.save_regions(tmp_path / "regions.csv")
    pd.read_csv(tmp_path / "regions.csv").replace("Bees", "Flies").to_csv(tmp_path / "names.csv")
    again = forcemap.map(papers(), names=tmp_path / "names.csv")
    assert again.communities.names == ["Ants", "Flies", "Wasps"]
    with pytest.raises(ValueError, match="another map"):
        forcemap.map(nx.karate_club_graph(), names=tmp_path / "names.csv")


def test_a_bad_name_changes_nothing():
    made = forcemap.map(papers())
    with pytest.raises(ValueError, match="no community 7"):
        made.rename({0: "Ants", 7: "Bees"})
    with pytest.raises(TypeError, match="community 0 is 5"):
        made.rename(lambda region: 5)
    assert made.communities.names[0] == "community 0"
