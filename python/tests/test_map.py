import collections
import copy
import json
import pickle
import signal
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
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


def test_the_membership_of_a_matrix_is_a_dictionary_and_an_array():
    found = forcemap.map(nx.to_scipy_sparse_array(nx.karate_club_graph())).communities
    assert type(found.membership) is dict and found.membership_array.dtype == np.int64
    assert found.membership_array.tolist() == [found.membership[row] for row in range(34)]


@pytest.mark.filterwarnings("ignore:.*chance")
def test_ctrl_c_stops_the_search_for_communities():
    edges = np.random.default_rng(0).integers(0, 300_000, (1_500_000, 2))
    places = collections.Counter()

    # A call that did not look for signals would let the handler run only once, after its end.
    def interrupt(_, frame):
        places[frame.f_code, frame.f_lasti] += 1
        if places[frame.f_code, frame.f_lasti] == 3:
            raise KeyboardInterrupt

    earlier = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.001, 0.001)
    try:
        with pytest.raises(KeyboardInterrupt) as stopped:
            forcemap.communities(edges)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, earlier)
    assert "_native.Draft(" in str(stopped.traceback[-2].statement)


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

    atlas.save(tmp_path / "a.html", title="Karate", page_attributes="all")
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "<title>Karate</title>" in page
    assert held(page) == ["label", "community", "degree", "club", "age"]
    with pytest.warns(UserWarning, match='and leaves out "club" and "age"; page_attributes="all"'):
        assert held(atlas.draw().html()) == ["label", "community", "degree"]
    assert held(atlas.draw(page_attributes=["age"]).html())[3:] == ["age"]
    assert held(atlas.draw(page_attributes=[], color="club").html())[3:] == ["club"]
    with pytest.raises(ValueError, match='no attribute "aeg"'):
        atlas.draw(page_attributes=["aeg"]).html()
    with pytest.raises(TypeError, match="no argument page_atributes"):
        atlas.save(tmp_path / "b.html", page_atributes=["age"])


def test_a_fixed_node_stays_where_its_file_puts_it(tmp_path):
    path = tmp_path / "a.gdf"
    path.write_text(
        "nodedef>name,x DOUBLE,y DOUBLE\na,5,7\nb,1,1\nc,2,3\nedgedef>node1,node2\na,b\nb,c\n"
    )
    assert list(forcemap.map(path, fixed=["a"], seed=None).positions["a"]) == [5, 7]


def test_a_graph_file_keeps_the_types_of_ids_and_attributes(tmp_path):
    graph = nx.Graph([(10, 20), (20, 30)])
    graph.nodes[10].update(age=31, postcode="2000", member=True)
    forcemap.map(graph).save(tmp_path / "a.json")
    first = json.loads((tmp_path / "a.json").read_text())["nodes"][0]
    assert (
        repr([first[key] for key in ("id", "age", "postcode", "member")])
        == "[10, 31, '2000', True]"
    )

    forcemap.map([("10", "20")]).save(tmp_path / "b.json")
    assert json.loads((tmp_path / "b.json").read_text())["nodes"][0]["id"] == "10"


def _as_file(graph, folder):
    nx.write_gexf(graph, folder / "in.gexf")
    return folder / "in.gexf"


KINDS = {
    "networkx": lambda graph, _: graph,
    "igraph": lambda graph, _: igraph.Graph.from_networkx(graph),
    "pandas": lambda graph, _: nx.to_pandas_edgelist(graph),
    "array": lambda graph, _: np.array(graph.edges),
    "pairs": lambda graph, _: list(graph.edges),
    "file": _as_file,
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_map_is_the_same_when_pickled_or_copied(tmp_path, kind):
    atlas = forcemap.map(KINDS[kind](nx.karate_club_graph(), tmp_path))
    (tmp_path / "in.gexf").unlink(missing_ok=True)
    twins = [pickle.loads(pickle.dumps(atlas)), copy.copy(atlas), copy.deepcopy(atlas)]

    def contents(one):
        one.save(tmp_path / "a.gexf")
        positions = getattr(one.positions, "coords", one.positions)
        found = pickle.loads(pickle.dumps(one.communities))
        files = (tmp_path / "a.gexf").read_text(), one.draw().html()
        return files, repr(positions), found.names, found.levels, found.modularity

    assert all(contents(twin) == contents(atlas) for twin in twins)


def test_a_pickled_map_opens_in_a_process_that_has_imported_nothing():
    atlas = forcemap.map(nx.to_pandas_edgelist(nx.karate_club_graph()))
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).positions.shape)"
    printed = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(atlas))
    assert printed.strip() == b"(34, 2)"


def test_a_map_can_be_made_of_a_layout_and_communities():
    graph = nx.karate_club_graph()
    running = forcemap.Layout(graph)
    atlas = forcemap.Map(running, forcemap.communities(graph))
    running.move(0, (5, 7))
    assert list(pickle.loads(pickle.dumps(atlas)).positions[0]) == [5, 7]


def test_the_order_of_the_rows_plays_no_part():
    edges = list(nx.les_miserables_graph().edges)
    one, other = forcemap.layout(edges), forcemap.layout(edges[::-1])
    assert all(np.array_equal(one[node], other[node]) for node in one)
    assert (
        forcemap.communities(edges).membership
        == forcemap.communities(edges[::-1]).membership
        == forcemap.map(edges[::-1]).communities.membership
    )


def test_a_seed_decides_the_result_for_nodes_that_print_as_addresses():
    graphs = [nx.relabel_nodes(nx.karate_club_graph(), lambda _: object()) for _ in range(2)]
    for draw in (forcemap.layout, lambda graph: forcemap.map(graph).positions):
        assert np.array_equal(*(list(draw(graph).values()) for graph in graphs))
