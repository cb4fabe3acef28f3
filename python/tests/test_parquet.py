"""We read what pyarrow writes, and it reads what we write."""

import datetime
import os
import subprocess

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from test_tables import SOURCES, TARGETS, WEIGHTED, WEIGHTS, edges_of

import forcemap

TABLE = pa.table(
    {
        "day": [datetime.date(2024, 1, 5)] * 4,
        "tags": [["x"], [], None, ["y", "z"]],
        "src": pa.array(SOURCES).dictionary_encode(),
        "dst": pa.array(TARGETS, pa.large_string()),
        "weight": pa.array(WEIGHTS, pa.float32()),
    }
)


@pytest.mark.parametrize("compression", ["none", "snappy", "gzip", "zstd", "lz4"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_a_file_is_read_by_its_content(tmp_path, compression, version):
    path = tmp_path / "edges"
    pq.write_table(
        TABLE, path, compression=compression, data_page_version=version, row_group_size=3
    )
    assert edges_of(path) == WEIGHTED


def test_a_folder_of_parts(tmp_path):
    (tmp_path / "year=2024").mkdir()
    (tmp_path / "_SUCCESS").touch()
    pq.write_table(TABLE[:1], tmp_path / "part-0.parquet")
    pq.write_table(TABLE[1:], tmp_path / "year=2024/part-1.snappy.parquet")
    assert edges_of(tmp_path) == WEIGHTED
    pq.write_table(TABLE.drop(["weight"]), tmp_path / "part-2.parquet")
    with pytest.raises(ValueError, match="different columns"):
        forcemap.layout(tmp_path)


def test_faults_name_their_row_and_the_limits_hold(tmp_path):
    path = tmp_path / "edges.parquet"
    pq.write_table(pa.table({"source": [1, 2], "target": [2, None]}), path)
    with pytest.raises(ValueError, match="row 2: an edge needs"):
        forcemap.layout(path)
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ValueError, match="not a readable Parquet"):
        forcemap.layout(path)
    long = pa.DictionaryArray.from_arrays([0] * 1000, ["x" * 500_000])
    pq.write_table(pa.table({"source": range(1000), "target": range(1000), "note": long}), path)
    with pytest.raises(ValueError, match="more than the limit"):
        forcemap.layout(path)


def test_positions_are_written_with_their_types(tmp_path):
    ids = [2**60, 2**60 + 1]
    pq.write_table(pa.table({"source": ids[:1], "target": ids[1:]}), tmp_path / "edges.parquet")
    nodes = {"id": ids, "town": ["Århus", None], "age": [None, 3], "member": [True, False]}
    pq.write_table(pa.table(nodes), tmp_path / "nodes.parquet")
    arguments = ["layout", "edges.parquet", "--nodes", "nodes.parquet", "-o", "out.parquet"]
    subprocess.run([os.environ["FORCEMAP_COMMAND"], *arguments], cwd=tmp_path, check=True)
    found = pq.read_table(tmp_path / "out.parquet")
    assert found.drop(["x", "y"]).to_pydict() == nodes
    assert found["x"].type == pa.float32() and len(set(found["x"].to_pylist())) == 2
