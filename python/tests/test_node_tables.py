import json

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import forcemap

CLIQUES = nx.connected_caveman_graph(2, 8)
TITLES = [f"{'violin' if node < 8 else 'comet'} {node}" for node in range(16)]
GRAPHS = [CLIQUES, nx.to_scipy_sparse_array(CLIQUES), nx.to_pandas_edgelist(CLIQUES)]


def saved_nodes(made, folder):
    made.save(folder / "map.json")
    return {
        str(node["id"]): node for node in json.loads((folder / "map.json").read_text())["nodes"]
    }


def is_named_by_titles(made):
    return sorted(name.split()[0].strip(",") for name in made.communities.names) == [
        "comet",
        "violin",
    ]


@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_node_table_names_the_regions(graph, library, tmp_path):
    columns = {"id": list(range(16))[::-1], "paper_title": TITLES[::-1], "year": [2000] * 16}
    made = forcemap.map(graph, nodes=library(columns))
    assert is_named_by_titles(made)
    node = saved_nodes(made, tmp_path)["3"]
    assert (node["paper_title"], node["year"]) == ("violin 3", 2000)


def test_the_rows_of_a_matrix_go_by_position_and_other_nodes_by_the_index():
    cells = pd.DataFrame({"depth": range(16)}, index=TITLES)
    assert is_named_by_titles(forcemap.map(GRAPHS[1], nodes=cells))
    assert is_named_by_titles(forcemap.map(GRAPHS[1], nodes=pl.DataFrame({"title": TITLES})))
    assert is_named_by_titles(forcemap.map(CLIQUES, nodes=pd.DataFrame({"title": TITLES})[::-1]))


def test_labels_come_as_a_list_or_by_the_commands_rule():
    assert is_named_by_titles(forcemap.map(GRAPHS[1], labels=TITLES))
    assert is_named_by_titles(forcemap.map(GRAPHS[2], labels=dict(enumerate(TITLES))))
    graph = CLIQUES.copy()
    nx.set_node_attributes(graph, dict(enumerate(TITLES)), "about")
    assert not is_named_by_titles(forcemap.map(graph))
    assert is_named_by_titles(forcemap.map(graph, label="about"))
    nx.set_node_attributes(graph, dict(enumerate(TITLES)), "screen_name")
    assert is_named_by_titles(forcemap.map(graph))
    with pytest.raises(ValueError, match="labels has 2 entries for 16 nodes"):
        forcemap.map(graph, labels=["a", "b"])


def test_a_file_of_nodes_adds_nodes_and_positions(tmp_path):
    (tmp_path / "nodes.csv").write_text("code,x,y\na,1,2\nb,3,4\nc,5,6\n")
    with pytest.warns(UserWarning, match="1 of its ids are not in the graph"):
        made = forcemap.map(
            [("a", "b")], nodes=tmp_path / "nodes.csv", node_key="code", iterations=0
        )
    assert {node: point.tolist() for node, point in made.positions.items()} == {
        "a": [1, 2],
        "b": [3, 4],
        "c": [5, 6],
    }


def test_a_bad_node_table_names_its_row():
    with pytest.raises(ValueError, match='row 1: the size is "-1"'):
        forcemap.map(CLIQUES, nodes=pd.DataFrame({"id": [0, 1], "size": [1, -1]}))
    with pytest.raises(TypeError, match="must be a table"):
        forcemap.map(CLIQUES, nodes=TITLES)
