import json

import networkx as nx
import pytest

import forcemap


def test_communities_are_the_cliques_with_networkx_modularity():
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 6), lambda node: f"n{node}")
    found = forcemap.communities(graph)
    groups = nx.utils.groups(found.membership)
    cliques = [{f"n{6 * clique + node}" for node in range(6)} for clique in range(4)]
    assert len(found) == 4
    assert all(group in cliques for group in groups.values())
    assert found.modularity == pytest.approx(nx.community.modularity(graph, cliques))
    assert found.levels[-1] == found.membership
    for number, name in enumerate(found.names):
        assert set(name.split(", ")) < groups[number]


def test_a_bad_resolution_is_refused():
    with pytest.raises(ValueError, match="resolution"):
        forcemap.communities([(0, 1)], resolution=-1)


def test_a_map_has_positions_a_picture_and_files(tmp_path):
    graph = nx.les_miserables_graph()
    atlas = forcemap.map(graph)
    assert atlas.positions.keys() == set(graph)
    scores = forcemap.quality(graph, atlas.positions)
    assert scores["cohesion"] > 0.6
    assert 0 < scores["coverage"] < 1
    assert atlas._repr_png_().startswith(b"\x89PNG")

    atlas.save(tmp_path / "map.gexf")
    saved = nx.read_gexf(tmp_path / "map.gexf")
    assert dict(saved.nodes(data="community")) == atlas.communities.membership
    assert {"color", "size", "position"} <= saved.nodes["Valjean"]["viz"].keys()

    atlas.save(tmp_path / "map.graphml")
    assert nx.read_graphml(tmp_path / "map.graphml").number_of_edges() == graph.number_of_edges()


def test_a_map_takes_settings_and_tiny_graphs():
    edges = list(nx.karate_club_graph().edges)
    usual, tight = (forcemap.map(edges, exaggeration=value).positions[0] for value in (1, 3))
    assert list(usual) != list(tight)
    assert len(forcemap.map([("a", "b")]).communities) == 1


def test_a_page_holds_all_attributes_or_the_chosen_ones(tmp_path):
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, {node: 20 + node for node in graph}, "age")
    atlas = forcemap.map(graph)

    def held(page):
        facts = json.loads(page.split('id="facts">')[1].split("</script>")[0])
        return [column["name"] for column in facts["columns"]]

    atlas.save(tmp_path / "a.html", title="Karate")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<title>Karate</title>" in page
    assert held(page) == ["label", "community", "degree", "club", "age"]
    assert held(atlas.draw(page_attributes=["age"]).html())[3:] == ["age"]
    assert held(atlas.draw(page_attributes=[], color="club").html())[3:] == ["club"]
    with pytest.raises(ValueError, match="no attribute 'aeg'"):
        atlas.draw(page_attributes=["aeg"]).html()
    with pytest.raises(TypeError, match="no argument page_atributes"):
        atlas.save(tmp_path / "b.html", page_atributes=["age"])


def test_a_fixed_node_stays_where_its_file_puts_it(tmp_path):
    path = tmp_path / "a.gdf"
    path.write_text(
        "nodedef>name,x DOUBLE,y DOUBLE\na,5,7\nb,1,1\nc,2,3\nedgedef>node1,node2\na,b\nb,c\n"
    )
    assert list(forcemap.map(path, fixed=["a"], seed=None).positions["a"]) == [5, 7]
