import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx
import scipy.sparse

import forcemap

pytestmark = pytest.mark.filterwarnings("ignore:.*was read as")

KARATE = nx.karate_club_graph()
SOURCES, TARGETS, WEIGHTS = ["a", "b", "c", "c"], ["b", "c", "a", "d"], [2.0, 1.0, 0.5, 3.0]
WEIGHTED = set(zip(SOURCES, TARGETS, WEIGHTS, strict=True))
PLAIN = {(source, target, 1.0) for source, target, _ in WEIGHTED}
LIBRARIES = [pd.DataFrame, pl.DataFrame, pa.table]


def edges_of(graph, **options):
    running = forcemap.Layout(graph, init="random", **options)
    ids = running.nodes
    return {(ids[a], ids[b], weight) for a, b, weight in running._native.graph().edges()}


def undirected(edges):
    return sorted((min(a, b), max(a, b), weight) for a, b, weight in edges)


@pytest.mark.parametrize("library", LIBRARIES)
@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"date": ["2024-01-05"] * 4, "sender": SOURCES, "recipient": TARGETS}, PLAIN),
        ({"id": range(4), "source_id": SOURCES, "target_id": TARGETS}, PLAIN),
        ({"weight": WEIGHTS, "u": SOURCES, "v": TARGETS}, WEIGHTED),
        ({"Unnamed: 0": range(4), "who": SOURCES, "whom": TARGETS}, PLAIN),
        ({"from": SOURCES, "to": TARGETS, "value": WEIGHTS}, WEIGHTED),
    ],
)
def test_a_table_is_read_as_its_file_is(tmp_path, library, columns, expected):
    pd.DataFrame(columns).to_csv(tmp_path / "table.csv", index=False)
    assert edges_of(library(columns)) == expected == edges_of(tmp_path / "table.csv")


@pytest.mark.parametrize("library", LIBRARIES)
def test_options_choose_the_columns_and_the_result_is_of_the_same_library(library):
    table = library({"sum": [-2.0, 1.0], "payee": ["a", "b"], "payer": ["b", "c"]})
    options = {"source": "payer", "target": "payee", "weight": "sum"}
    with pytest.raises(ValueError, match=r"row 0: .*negative_weights"):
        forcemap.layout(table, **options)
    assert edges_of(table, negative_weights="absolute", **options) == {("b", "a", 2), ("c", "b", 1)}
    assert edges_of(table, negative_weights="drop", **options) == {("c", "b", 1)}

    table = library({"source": SOURCES, "target": TARGETS})
    positions = forcemap.layout(table)
    assert type(positions) is type(table) and len(positions) == 4
    assert forcemap.quality(table, positions)["crossings"] == 0


def test_columns_without_names():
    triples = sorted(WEIGHTED)
    assert edges_of(pd.DataFrame(triples)) == WEIGHTED
    assert edges_of(pl.DataFrame(triples, orient="row")) == WEIGHTED
    assert edges_of(pd.DataFrame([(0, 1), (1, 2)]), source=1, target=0) == {(1, 0, 1), (2, 1, 1)}
    assert edges_of(pd.DataFrame([("a", "b", "knows")])) == {("a", "b", 1)}


def test_rows_past_the_sample_count_too():
    count = 1000
    table = pd.DataFrame({"source": range(count), "target": range(1, count + 1), "weight": 2.0})
    assert edges_of(table) == {(node, node + 1, 2) for node in range(count)}
    table.loc[900, "target"] = None
    with pytest.raises(ValueError, match="row 900"):
        forcemap.layout(table)


def test_a_table_may_be_a_matrix():
    assert undirected(edges_of(nx.to_pandas_adjacency(KARATE))) == undirected(edges_of(KARATE))
    correlations = pd.DataFrame({"p": [1, 2, 3], "q": [2, 4, 6], "r": [3, 2, 1]}).corr()
    with pytest.raises(ValueError, match="negative_weights"):
        forcemap.layout(correlations)
    assert edges_of(correlations, negative_weights="drop") == {("p", "q", 1)}
    assert edges_of(pl.DataFrame({"name": ["p", "q"], "p": [0, 0], "q": [3, 0]})) == {("p", "q", 3)}


def test_large_ids_of_two_types_stay_apart():
    ids = [2**60 + node for node in range(4)]
    table = pd.DataFrame({"source": np.array(ids[:2]), "target": np.array(ids[2:], np.uint64)})
    assert forcemap.Layout(table).nodes == ids


def test_a_matrix_that_is_symmetric_but_for_rounding_is_undirected():
    matrix = np.array([[0, 0.1 + 0.2], [0.3, 0]])
    assert len(edges_of(scipy.sparse.csr_array(matrix))) == len(edges_of(matrix)) == 1


def test_views_of_edges_and_graphs_of_rustworkx():
    expected, multi = edges_of(KARATE), nx.MultiGraph(KARATE)
    views = [multi.edges, multi.edges(data=True, keys=True), multi.edges(data="weight")]
    assert all(edges_of(view) == expected for view in [*views, KARATE.edges(data=True)])
    assert {edge[2] for edge in edges_of(multi.edges(0, keys=True))} == {1}

    graph = rx.PyDiGraph()
    graph.add_nodes_from("abcd")
    graph.add_edges_from([(1, 2, 2.5), (2, 3, {"weight": 4}), (3, 1, None)])
    graph.remove_node(0)
    assert edges_of(graph) == {(1, 2, 2.5), (2, 3, 4), (3, 1, 1)}


def test_an_array_may_have_a_column_for_each_edge():
    assert edges_of(np.array([[0, 1, 2, 3], [1, 2, 3, 0]])) == {
        (n, (n + 1) % 4, 1) for n in range(4)
    }
    doubtful = np.array([[0, 1, 2], [1, 2, 3]])
    with pytest.raises(ValueError, match="2 x 3"):
        forcemap.layout(doubtful)
    assert edges_of(doubtful, shape="edges") == {(0, 1, 2), (1, 2, 3)}
