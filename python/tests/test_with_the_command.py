"""Python beside the command, whose path is FORCEMAP_COMMAND."""

import json
import os
import subprocess

import networkx as nx
import pytest

import forcemap

READERS = {
    "gexf": nx.read_gexf,
    "graphml": nx.read_graphml,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("written", READERS)
@pytest.mark.parametrize("given", ["gexf", "graphml"])
def test_networkx_gets_its_graph_back_with_positions(tmp_path, kind, written, given):
    graph = kind()
    graph.add_node('<Zoë> & "Co"', age=31, share=0.25, member=True, town="007")
    graph.add_edge('<Zoë> & "Co"', "b", weight=2.5, since=2019, note="=1+1")
    graph.add_edge("c", "b", weight=1.0)
    getattr(nx, f"write_{given}")(graph, tmp_path / f"in.{given}")
    arguments = ["layout", f"in.{given}", "-o", f"out.{written}", "-o", "-"]
    table = subprocess.check_output([os.environ["FORCEMAP_COMMAND"], *arguments], cwd=tmp_path)

    back = READERS[written](tmp_path / f"out.{written}")
    assert type(back) is kind and list(back) == list(graph) and back.size() == 2
    for ours, theirs in [(graph.nodes, back.nodes), (graph.edges, back.edges)]:
        for key, values in ours.items():
            assert repr({name: theirs[key][name] for name in values}) == repr(values)
    position = back.nodes["c"].get("viz", {}).get("position", back.nodes["c"])
    _, x, y, *_ = table.decode().splitlines()[-1].split(",")
    assert (position["x"], position["y"]) == (float(x), float(y))


@pytest.mark.parametrize("given", ["csv", "gexf", "json"])
@pytest.mark.parametrize("command", ["layout", "map"])
def test_python_writes_the_bytes_that_the_command_does(tmp_path, command, given):
    graph, path = nx.karate_club_graph(), tmp_path / f"in.{given}"
    for node, values in graph.nodes(data=True):
        values.update(x=node % 6, y=node // 6, title=f"member {node}", code=f"{node}")
    nx.set_edge_attributes(graph, "friend", "kind")
    if given == "csv":
        nx.to_pandas_edgelist(graph).to_csv(path, index=False)
    elif given == "gexf":
        nx.write_gexf(graph, path)
    else:
        path.write_text(json.dumps(nx.node_link_data(graph, edges="links")))
    names = [f"out.{extension}" for extension in ("csv", "gexf", "json", "png", "html")]
    arguments = [command, path, "--seed=7", *(f"--output={name}" for name in names)]
    subprocess.run([os.environ["FORCEMAP_COMMAND"], *arguments], cwd=tmp_path, check=True)

    if command == "map":
        result = forcemap.map(path, seed=7)
    else:
        result = forcemap.Layout(path, seed=7)
        result.positions = forcemap.layout(path, seed=7)
    for name in names:
        result.save(tmp_path / f"python-{name}")
        assert (tmp_path / f"python-{name}").read_bytes() == (tmp_path / name).read_bytes(), name
