import json
import uuid
from decimal import Decimal
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet
import pytest
import rustworkx as rx
import scipy.sparse
import sklearn.datasets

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


FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures" / "tables"


def test_the_index_of_a_grouped_table_holds_the_ends():
    log = pd.DataFrame({"a": SOURCES * 2, "b": TARGETS * 2, "amount": WEIGHTS * 2})
    twice = {(source, target, 2.0) for source, target, _ in PLAIN}
    groups = log.groupby(["a", "b"])
    assert edges_of(groups.amount.agg(["count", "sum"])) == twice == edges_of(groups.size())
    assert edges_of(groups.amount.agg(["count", "sum"]), source="a", target="b") == twice
    assert edges_of(groups.amount.mean()) == WEIGHTED
    assert edges_of(log[:4].set_index("a")[["b"]]) == PLAIN
    assert len(forcemap.map(pd.read_parquet(FIXTURES / "pandas-groupby.parquet")).positions) == 12


@pytest.mark.parametrize("read", [pd.read_parquet, pl.read_parquet, pyarrow.parquet.read_table])
@pytest.mark.parametrize("name", ["timestamp-first", "list-column", "decimal-ids"])
def test_typed_columns_are_read_as_in_their_file(read, name):
    table = read(FIXTURES / f"{name}.parquet")
    assert (len(forcemap.map(table).positions), len(edges_of(table))) == (12, 20)


def test_parquet_values_are_spelled_as_in_text(tmp_path):
    key = uuid.UUID(int=2**100 + 5)
    columns = {
        "source": pa.array([key.bytes], pa.uuid()),
        "target": pa.array([Decimal(10)], pa.decimal128(20, 0)),
        "seen": pa.array([1_600_000_000_123_456_789], pa.timestamp("ns")),
        "half": pa.array([np.float16(-1.5)]),
        "by": pa.array([{"name": "Ann", "age": 3}]),
        "tags": pa.array([['a"b', None, "c"]]),
    }
    pyarrow.parquet.write_table(pa.table(columns), tmp_path / "a.parquet")
    forcemap.Layout(tmp_path / "a.parquet").save(tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text())["edges"] == [
        {
            "source": str(key),
            "target": "10",
            "seen": "2020-09-13 12:26:40.123456789 +00:00",
            "half": -1.5,
            "by.name": "Ann",
            "by.age": 3,
            "tags": '["a\\"b", "c"]',
        }
    ]


@pytest.mark.parametrize("wrap", [pd.DataFrame, pl.DataFrame, np.array])
def test_points_are_refused_with_the_way_to_a_graph(wrap):
    with pytest.raises(ValueError, match=r"scikit-learn.*kneighbors_graph"):
        forcemap.map(wrap(sklearn.datasets.load_digits().data))


@pytest.mark.parametrize("library", LIBRARIES)
def test_ends_of_two_types_get_one(library):
    def ids(sources, targets):
        positions = forcemap.layout(library({"source": sources, "target": targets}))
        is_pandas = library is pd.DataFrame
        return list(positions.index) if is_pandas else np.asarray(positions["id"]).tolist()

    assert [str(node) for node in ids([1, 2], ["2", "x"])] == ["1", "2", "x"]
    assert [str(node) for node in ids([1, 2], ["a", "b"])] == ["1", "2", "a", "b"]
    assert ids([1, 2], [2.0, 2.5]) == [1, 2, 2.5]


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_weight_of_nan_is_missing_in_a_table_and_an_error_in_a_list(library):
    weights = [2.0, float("nan"), 0.5, 3.0]
    assert edges_of(library({"source": SOURCES, "target": TARGETS, "weight": weights})) == WEIGHTED
    texts = ["2", "NA", "0.5", "3"]
    assert edges_of(library({"source": SOURCES, "target": TARGETS, "weight": texts})) == WEIGHTED
    with pytest.raises(ValueError, match="from 'b' to 'c' is NaN"):
        forcemap.layout(list(zip(SOURCES, TARGETS, weights, strict=True)))


@pytest.mark.parametrize("library", LIBRARIES)
def test_marks_and_spellings_count_as_in_a_file(library):
    table = library({"source": ["a@x.org", "NA", "A@X.org"], "target": ["b@x.org"] * 3})
    with pytest.warns(UserWarning, match="row 1 lacks a source"):
        assert edges_of(table) == {("a@x.org", "b@x.org", 2.0)}
    with pytest.warns(UserWarning, match='differ only in case .* "Ann" and "ann"'):
        forcemap.layout(library({"source": ["Ann", "ann"], "target": ["bob", "bob"]}))


@pytest.mark.parametrize("library", LIBRARIES)
def test_several_tables_are_one(library):
    columns = {"source": SOURCES, "target": TARGETS, "weight": WEIGHTS}
    first = library({name: values[:2] for name, values in columns.items()})
    second = library({name: values[2:] for name, values in reversed(columns.items())})
    assert edges_of([first, second]) == WEIGHTED
    with pytest.raises(ValueError, match="tables 0 and 1 differ in the column 'weight'"):
        forcemap.layout([first, library({"source": SOURCES, "target": TARGETS})])


def test_several_files_are_one(tmp_path):
    (tmp_path / "a_1.csv").write_text("source,target,weight\na,b,2\nb,c,1\n")
    (tmp_path / "a_2.csv").write_text("source,target,weight\nc,a,0.5\nc,d,3\n")
    for files in (sorted(tmp_path.iterdir()), tmp_path.glob("*"), tmp_path / "a_*.csv"):
        assert edges_of(files) == WEIGHTED


def test_records_are_a_table():
    records = [{"id": 1}, {"id": 2, "boss": np.int64(1)}, {"id": 3, "boss": 1}]
    assert edges_of(records, source="id", target="boss") == {(2, 1, 1.0), (3, 1, 1.0)}


def test_the_only_column_of_names_labels_the_nodes():
    nodes = pd.DataFrame({"id": [1, 2, 3], "nombre": ["Ana", "Luz", "Sol"]})
    with pytest.warns(UserWarning, match='labelled by "nombre"'):
        drawn = forcemap.map([(1, 2), (2, 3)], nodes=nodes)
    assert "nombre&quot; as labels" in drawn._repr_html_()


@pytest.mark.parametrize("library", LIBRARIES)
def test_a_hidden_list_of_edges_is_found_or_refused(library):
    refused = 0
    for seed in range(40):
        random = np.random.default_rng(seed)
        nodes = int(random.choice([15, 100, 1500]))
        count = 3 * nodes
        sources = np.sort(random.integers(nodes, size=count))
        targets = (sources + random.integers(1, nodes, size=count)) % nodes
        ends = [end.tolist() if seed % 2 else [f"n{n}" for n in end] for end in (sources, targets)]
        columns = {
            "who": ends[0],
            "whom": ends[1],
            "aika": np.datetime64("2020-01-01", "us") + np.arange(count) * 10**9,
            "summa": random.random(count) * 100,
            "tunnus": np.arange(count),
            "luokka": random.choice(["a", "b", "c"], count).tolist(),
        }
        table = library({str(name): columns[name] for name in random.permutation(list(columns))})
        try:
            found = {frozenset(edge[:2]) for edge in edges_of(table)}
        except ValueError as error:
            assert "try source=" in str(error)
            refused += 1
        else:
            assert found == set(map(frozenset, zip(*ends, strict=True))), seed
    assert refused < 8


@pytest.mark.parametrize("library", LIBRARIES)
def test_networks_are_made_of_tables_too(library):
    papers = library({"year": [2001, 2002], "by": ["a; b", "a; b; c"]})
    assert edges_of(papers, co_occurrence="by") == {("a", "b", 2), ("a", "c", 1), ("b", "c", 1)}
    ratings = library({"user": [1, 1, 2], "film": [1, 2, 1]})
    assert len(forcemap.layout(ratings, two_mode=True)) == 4
    assert edges_of(library({"from": ["a"], "to": ["b|c"]}), split="|") == {
        ("a", "b", 1),
        ("a", "c", 1),
    }
    gap = library({"from": ["a", "b"], "to": ["b", None]})
    with pytest.raises(ValueError, match="skip_incomplete=True"):
        forcemap.layout(gap)
    with pytest.warns(UserWarning, match="row 1 lacks"):
        assert edges_of(gap, skip_incomplete=True) == {("a", "b", 1)}


def test_only_the_whole_table_is_judged_a_misreading(recwarn):
    count = 200_000
    order = np.random.default_rng(1).permutation(count)
    edges_of(pd.DataFrame({"source": order, "target": (order + 1) % count}))
    assert not recwarn
    with pytest.warns(UserWarning, match="loose pairs"):
        edges_of(pd.DataFrame({"source": order[:5000], "target": -1 - order[:5000]}))


@pytest.mark.parametrize("rows", [10, 5000])
def test_a_matrix_of_any_height_keeps_the_names_of_its_rows(rows):
    people, events = [f"person {row}" for row in range(rows)], ["fair", "ball", "race"]
    matrix = pd.DataFrame(1, index=people, columns=events)
    positions = forcemap.layout(matrix, shape="matrix", iterations=0)
    assert set(positions.index) == {*people, *events}
