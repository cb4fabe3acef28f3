from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import forcemap

EDGES = [(0, 1, 2.0), (0, 2, 1.0), (1, 2, 0.5), (2, 3, 3.0)]
OPTIONS = {"iterations": 20, "init": "random"}


def karate():
    return nx.karate_club_graph()


def test_every_kind_of_input_gives_the_same_positions_in_its_own_form(tmp_path):
    graph = nx.Graph()
    graph.add_weighted_edges_from(EDGES)
    path = tmp_path / "graph.txt"
    nx.write_weighted_edgelist(graph, path)
    table = pd.DataFrame(EDGES, columns=["Source", "Target", "Weight"])[
        ["Weight", "Target", "Source"]
    ]
    expected = forcemap.layout(np.array(EDGES), **OPTIONS)
    assert expected.shape == (4, 2)

    for matrix in [nx.to_numpy_array(graph), nx.to_scipy_sparse_array(graph, format="coo")]:
        assert np.array_equal(forcemap.layout(matrix, **OPTIONS), expected)
    for keyed, ids in [(graph, range(4)), (EDGES, range(4)), (path, "0123"), (str(path), "0123")]:
        positions = forcemap.layout(keyed, **OPTIONS)
        assert np.array_equal([positions[node] for node in ids], expected)
    as_igraph = forcemap.layout(igraph.Graph.from_networkx(graph), **OPTIONS)
    assert isinstance(as_igraph, igraph.Layout) and np.array_equal(as_igraph.coords, expected)
    assert np.array_equal(forcemap.layout(table, **OPTIONS).loc[range(4), ["x", "y"]], expected)
    assert not np.array_equal(forcemap.layout(np.array(EDGES), weight=None, **OPTIONS), expected)


def test_arrays_are_not_modified():
    matrix = scipy.sparse.csr_matrix(([1.0, 2.0, 0.0, 3.0], [2, 1, 1, 0], [0, 3, 4, 4]), (3, 3))
    start = np.zeros((3, 2), dtype=np.float32)
    before = [array.copy() for array in (matrix.data, matrix.indices, start)]
    assert forcemap.layout(matrix, positions=start, iterations=5).any()
    assert all(map(np.array_equal, before, (matrix.data, matrix.indices, start)))


@pytest.mark.parametrize(
    "model", ["forceatlas2", "neighbor-embedding", "spring", "fruchterman-reingold", "yifan-hu"]
)
@pytest.mark.parametrize("backend", ["cpu", "gpu", "reference"])
def test_every_model_runs_on_every_backend(model, backend):
    options = {"model": model, "backend": backend, "dimensions": 3, "init": "random"}
    positions = forcemap.layout(karate(), iterations=60, **options)
    assert positions[0].shape == (3,)
    other = options | {"model": "yifan-hu" if model == "spring" else "spring"}
    assert not np.array_equal(positions[0], forcemap.layout(karate(), iterations=60, **other)[0])
    assert forcemap.quality(karate(), positions)["noack"] > 1.5


def test_each_backend_is_another_device() -> None:
    backends = ["cpu", "gpu", "reference"]
    assert len({forcemap.Layout(EDGES, backend=backend).device for backend in backends}) == 3


def test_a_run_logs_what_it_ran_on(caplog):
    with caplog.at_level("INFO", "forcemap"):
        forcemap.layout(EDGES, backend="cpu", threads=2)
    assert caplog.messages == ["laid out on CPU, 2 threads"]


def test_given_and_fixed_positions_are_kept():
    positions = forcemap.layout(karate(), positions={0: (5, 6), 33: (50, 6)}, fixed=[0])
    assert positions[0].tolist() == [5, 6] and positions[33].tolist() != [50, 6]


def test_empty_graphs_give_empty_results():
    assert forcemap.layout(nx.Graph()) == forcemap.layout([]) == {}
    assert forcemap.layout(np.zeros((0, 2), dtype=int)).shape == (0, 2)


def test_self_loops_get_one_warning():
    with pytest.warns(UserWarning, match="2 self-loops") as caught:
        forcemap.layout([(0, 0), (1, 1), (0, 1)])
    assert len(caught) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "raised", "advice"),
    [
        (b"a b -1\n", ValueError, "weight=None ignores"),
        (b"from to\nto be\n", ValueError, "header=True"),
        (b"a\tb\t1,234\n", ValueError, "decimal="),
        (b"id,x,y\na,1,2\n", ValueError, "source="),
        (b"Target,Weight\nBo,1\nCy,2\nDi,3\nEd,4\n", ValueError, "target="),
        (b"Ann,Bo\nsource,target\na,b\n", UserWarning, "header=False"),
        (b"Zo\xeb Bo\n", UserWarning, "encoding="),
    ],
)
def test_a_doubtful_file_gets_advice_in_terms_of_python(
    tmp_path: Path, content: bytes, raised: type[Exception], advice: str
) -> None:
    path = tmp_path / "graph.txt"
    path.write_bytes(content)
    with pytest.raises(raised, match=advice) as caught:
        forcemap.layout(path)
    assert "--" not in str(caught.value).removeprefix(str(path))


@pytest.mark.parametrize(
    ("graph", "options", "error", "cause"),
    [
        (7, {}, TypeError, "no graph"),
        ([(1,)], {}, ValueError, "no edge"),
        ([(0, 1, -1)], {}, ValueError, "weight of edge 0 is -1"),
        ([(0, 1, "heavy")], {}, ValueError, "weights must be real numbers"),
        (np.array([[0, -1]]), {}, ValueError, "numbered from 0"),
        (np.array([[0, 2**31]]), {}, ValueError, "limit"),
        (np.array([[0, 1], [1, 0]]), {}, ValueError, "a matrix or two edges"),
        (np.ones((4, 5)), {}, ValueError, "square"),
        (np.full((4, 4), np.nan), {}, ValueError, "NaN"),
        (pd.DataFrame({"from": ["a", None], "to": ["b", "c"]}), {}, ValueError, "row 1"),
        ("missing.gexf", {}, FileNotFoundError, "missing.gexf"),
        (EDGES, {"gravity": -1}, ValueError, "gravity is -1"),
        (EDGES, {"gravity": "much"}, TypeError, "must be a number"),
        (EDGES, {"model": "spring", "lin_log": True}, TypeError, "no setting lin_log"),
        (EDGES, {"backend": "cuda"}, ValueError, "one of auto, gpu"),
        (EDGES, {"iterations": -1}, ValueError, "iterations"),
        (EDGES, {"dimensions": 99}, ValueError, "from 2 to 16"),
        (EDGES, {"positions": {0: (np.nan, 0)}}, ValueError, "position of node 0 is NaN"),
        (EDGES, {"positions": np.zeros(4)}, ValueError, "a point for each node"),
        (EDGES, {"sizes": [1, 2]}, ValueError, "2 entries for 4 nodes"),
        (EDGES, {"fixed": ["x"]}, ValueError, "no node 'x'"),
    ],
)
def test_bad_input_raises_with_its_cause(graph, options, error, cause):
    with pytest.raises(error, match=cause):
        forcemap.layout(graph, **options)
