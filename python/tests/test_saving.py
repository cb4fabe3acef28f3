"""Nothing is lost and nothing leaks, and a stored map opens whole."""

import base64
import html
import pickle
import random
import re
import shutil
import zlib
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest

import forcemap

DEPENDENCIES = Path(__file__).parents[2] / "data" / "dependencies.csv"


@pytest.fixture(autouse=True)
def edges(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(shutil.copy(DEPENDENCIES, tmp_path / "d.csv"))


def unpacked(page):
    sections = re.findall(r'octet-stream"[^>]*>([^<]*)', page)
    return page + "".join(
        zlib.decompress(base64.b64decode(own)).decode("latin-1") for own in sections
    )


def staff():
    graph = nx.relabel_nodes(nx.ring_of_cliques(4, 8), lambda node: f"qzid{node}")
    for number, values in enumerate(graph.nodes.values()):
        values |= {"project": "zxqv" + "abcd"[number // 8] * 3, "salary": 771000 + number}
        values |= {"name": f"Person {number}"} if number else {}
    return graph


def test_no_call_writes_over_the_edges(edges):
    atlas, edited = forcemap.map("d.csv"), forcemap.Layout(edges)
    edited.add(edges=[("a", "b")])
    for call in (
        atlas.save,
        atlas.save_regions,
        atlas.draw().save,
        pickle.loads(pickle.dumps(atlas)).save,
        edited.save,
        forcemap.draw(edges).save,
        lambda path: forcemap.map(edges, regions=path),
    ):
        with pytest.raises(ValueError, match="is the input, whose edges would be lost"):
            call("./d.csv")
    assert edges.read_bytes() == DEPENDENCIES.read_bytes()


def test_a_node_table_of_any_graph_is_guarded_too():
    Path("geo.csv").write_text("id,x,y\n0,2.35,48.86\n1,13.4,52.52\n")
    with pytest.raises(ValueError, match="its x and y"):
        forcemap.map(nx.path_graph(3), nodes="geo.csv").save("geo.csv")


@pytest.mark.filterwarnings("ignore")
def test_random_calls_lose_nothing_that_was_typed(edges):
    atlas = forcemap.map(edges, names={0: "typedName"}, regions="r.csv")
    atlas.save("m.csv")
    pd.read_csv("m.csv").assign(note="typedNote").to_csv("m.csv", index=False)
    files, draws, replaced = ["d.csv", "m.csv", "r.csv"], random.Random(1), 0
    for _ in range(40):
        before = {name: Path(name).read_text() for name in files}
        options = {draws.choice(["previous", "nodes"]): "m.csv"}
        name = draws.choice(files)
        calls = [lambda: forcemap.Layout(edges, **options).save(name)] if name != "r.csv" else []  # noqa: B023
        calls += [
            lambda: forcemap.map(edges, names="r.csv", **options).save(name),  # noqa: B023
            lambda: forcemap.map(edges, **options).save_regions(name),  # noqa: B023
        ]
        try:
            draws.choice(calls)()
            replaced += 1
        except ValueError:
            assert Path(name).read_text() == before[name]
        for word in re.findall(r"typed\w+", before[name]):
            assert word in Path(name).read_text()
    assert edges.read_bytes() == DEPENDENCIES.read_bytes()
    assert 5 < replaced < 35


def test_a_stored_map_opens_whole_after_pandas_and_igraph(edges):
    atlas = forcemap.map(edges, seed=4, names={1: "Ours"})
    for name in ("m.csv", "m.graphml", "m.gexf"):
        atlas.save(name)
    pd.read_csv("m.csv").astype({"community": float}).sort_values("id").to_csv("pandas.csv")
    igraph.read("m.graphml").write("igraph.graphml")
    picture = atlas.draw().svg()
    for opened in (forcemap.Map.open("m.gexf"), forcemap.Map.open(edges, nodes="pandas.csv")):
        assert opened.regions == atlas.regions
        assert opened.changes is None
        assert opened.draw().svg() == picture
        assert pickle.loads(pickle.dumps(opened)).draw().svg() == picture
    assert forcemap.draw("m.gexf").svg() == picture
    assert forcemap.Map.open("igraph.graphml").communities.names == atlas.communities.names
    opened.rename({0: "Theirs"})
    opened.save("again.csv")
    again = forcemap.Map.open(edges, nodes="again.csv")
    assert again.communities.names[:2] == ["Theirs", "Ours"]


def test_a_page_and_a_notebook_hold_only_what_was_asked_for():
    atlas = forcemap.map(staff())
    with pytest.warns(UserWarning) as told:
        atlas.save("a.html")
    assert 'leaves out the ids, "project" and "salary"; page_attributes="all"' in str(
        told[-1].message
    )
    shown = html.unescape(atlas._repr_html_())
    assert "leaves out the ids" in shown
    for page in (Path("a.html").read_text(), shown):
        assert not re.search("zxqv|qzid|771013", unpacked(page))
    whole = unpacked(atlas.draw(page_attributes="all").html())
    assert all(text in whole for text in ("zxqv", "qzid", "771013"))


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("option", ["name_by", "regions_by"])
def test_an_update_does_not_carry_a_hidden_attribute_into_a_page(option):
    first = forcemap.map(staff(), **{option: "project"})
    assert "zxqv" in unpacked(first.draw().html()).lower()
    first.save_regions("r.csv")
    for later in (
        {"previous": first},
        {"previous": pickle.loads(pickle.dumps(first))},
        {"names": "r.csv"},
    ):
        assert "zxqv" not in unpacked(forcemap.map(staff(), **later).draw().html()).lower()
