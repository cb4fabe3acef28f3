"""Values for nodes in a Series or a table."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import forcemap

pytestmark = pytest.mark.filterwarnings("error")
libraries = pytest.mark.parametrize("library", [pd.DataFrame, pl.DataFrame, pa.table])

PATH = nx.path_graph(3)
MATRIX = nx.to_scipy_sparse_array(PATH)
POINTS = [[1, 4], [2, 5], [3, 7]]
BACKWARDS = {"x": [3, 2, 1], "y": [7, 5, 4]}
CELLS = ["AAC", "GGT", "CTA"]


def start(graph, positions):
    found = forcemap.Layout(graph, positions=positions).positions
    return np.array(list(found.values()) if isinstance(found, dict) else found).tolist()


def picture(graph, **style):
    return forcemap.draw(graph, POINTS, **style).svg()


@libraries
@pytest.mark.parametrize("graph", [PATH, MATRIX, nx.path_graph("012")])
@pytest.mark.parametrize("ids", [[2, 1, 0], ["2", "1", "0"], [2.0, 1.0, 0.0]])
def test_columns_are_chosen_by_name_and_ids_match_as_numbers_or_text(library, graph, ids):
    columns = {"community": [0, 0, 1], "y": [7, 5, 4], "label": CELLS, "id": ids, "x": [3, 2, 1]}
    assert start(graph, library(columns)) == POINTS


@libraries
@pytest.mark.parametrize("axes", ["x y z", "X Y", "x1 x2 x3 x4", "x0 x1 x2"])
def test_the_columns_set_the_dimensions(library, axes):
    points = np.arange(3.0 * len(axes.split())).reshape(3, -1)
    columns = dict(reversed(list(zip(axes.split(), points.T.copy(), strict=True))))
    assert start(PATH, library({**columns, "Id": [0, 1, 2], "size": [9] * 3})) == points.tolist()


@libraries
def test_tables_without_the_usual_names(library):
    assert start(PATH, library({"node": [2, 1, 0], **BACKWARDS})) == POINTS
    assert start(PATH, library({"id": [2, 1, 0], "a": [3, 2, 1], "b": [7, 5, 4]})) == POINTS
    assert start(PATH, library(BACKWARDS)) == POINTS[::-1]


def test_the_index_may_hold_the_ids():
    assert start(PATH, pd.DataFrame(POINTS)) == POINTS
    assert start(PATH, pd.DataFrame({"group": [1, 1, 0], **BACKWARDS})) == POINTS[::-1]
    assert start(PATH, pd.DataFrame(BACKWARDS, index=["2", "1", "0"])) == POINTS
    assert start(PATH, pd.DataFrame({"id": CELLS, **BACKWARDS}, index=[2, 1, 0])) == POINTS
    assert start(MATRIX, pd.DataFrame(POINTS, index=CELLS)) == POINTS


@pytest.mark.parametrize("read", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize("name", [int, str, "{:03}".format, lambda node: (node, 0)])
def test_our_own_csv_gives_its_positions_back(tmp_path, read, name):
    graph = nx.relabel_nodes(nx.karate_club_graph(), name)
    atlas = forcemap.map(graph)
    atlas.save(tmp_path / "map.csv")
    found = start(graph, read(tmp_path / "map.csv")[::-1])
    assert np.allclose(found, list(atlas.positions.values()), atol=0.01)


@libraries
@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"id": [0], "x": [1], "community": [1]}, "positions: the table has no column 'y'"),
        ({"id": [0], "x": [1], "y": ["far"]}, "positions: the column 'y' must be real numbers"),
        ({"id": [0, 0], "x": [1, 2], "y": [1, 2]}, "positions has two different entries for 0"),
        ({"id": [0, 1], "x": [1, 2], "y": [1, 2]}, "node 2 has no position"),
        ({"id": [0]}, "no column of values"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(library, columns, message):
    with pytest.raises(ValueError, match=message):
        forcemap.quality(PATH, library(columns))


@libraries
def test_an_empty_cell_is_named_by_its_id_and_an_empty_table_places_nothing(library):
    with pytest.raises(ValueError, match=r"node 'b' .* lacks a coordinate"):
        start([("a", "b")], library({"id": ["b", "a"], "x": [None, 2], "y": [1, 2]}))
    assert start(PATH, library({})) == start(PATH, {})


@pytest.mark.parametrize("index", [CELLS, ["A", "A", "B"], ["2", "0", "1"], [1, 2, 5], [0, 0, 1]])
@pytest.mark.parametrize("graph", [MATRIX, MATRIX.toarray()])
def test_a_series_goes_by_position_for_a_matrix(graph, index):
    kinds, numbers = ["T", "B", "B"], [1.0, 2.0, 9.0]
    as_series = {
        "color": pd.Series(kinds, index, dtype="category"),
        "size": pd.Series(numbers, index),
        "labels": pd.Series(CELLS, index),
    }
    expected = picture(graph, color=kinds, size=numbers, labels=dict(enumerate(CELLS)))
    assert picture(graph, **as_series) == expected

    def moved(wrap):
        given = {"masses": wrap(numbers), "fixed": wrap([False, False, True])}
        return forcemap.layout(graph, positions=POINTS, iterations=3, **given).tolist()

    assert moved(lambda values: pd.Series(values, index)) == moved(list)


@pytest.mark.parametrize("graph", [MATRIX, PATH])
@pytest.mark.parametrize(
    "colors", [{2: "red"}, {2: "red", 0: "blue", 1: None}, {1: "red", 9: "blue"}]
)
def test_labels_that_are_ids_are_followed(graph, colors):
    assert picture(graph, color=pd.Series(colors)) == picture(graph, color=colors)


def test_a_series_never_goes_by_position_for_a_graph():
    with pytest.warns(UserWarning, match="color: no key is a node's id; the first is 'AAC'"):
        assert "ff0000" not in picture(PATH, color=pd.Series(["red"] * 3, CELLS))
    with pytest.raises(ValueError, match="no node 'AAC'"):
        forcemap.layout(PATH, fixed=pd.Series([True, False, False], CELLS))


def test_igraphs_vertices_are_found_by_name():
    graph = igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"name": CELLS})
    colors = ["red", "blue", "teal"]
    assert picture(graph, color=pd.Series(colors, CELLS)[::-1]) == picture(graph, color=colors)


def test_names_for_too_few_rows_of_a_matrix_are_refused():
    with pytest.raises(ValueError, match="color has 2 entries for 3 nodes"):
        picture(MATRIX, color=pd.Series(["T", "B"], CELLS[:2]))


@libraries
def test_a_table_gives_other_values_too(library):
    table = library({"kind": ["B", "B", "T"], "id": [2, 1, 0]})
    assert picture(PATH, color=table) == picture(PATH, color=["T", "B", "B"])
