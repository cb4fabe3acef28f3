"""A map that goes on from an earlier one."""

import pickle

import networkx as nx
import numpy as np
import pytest

import forcemap


def groups():
    return nx.planted_partition_graph(3, 40, 0.3, 0.003, seed=1)


@pytest.mark.parametrize("as_file", [False, True])
def test_regions_keep_their_numbers_and_names(tmp_path, as_file):
    graph = groups()
    old = forcemap.map(graph, names={1: "Ours"})
    old.save(tmp_path / "old.gexf")
    assert old.changes is None
    graph.remove_nodes_from(node for node, own in old.communities.membership.items() if own == 0)
    graph.update(nx.complete_graph(range(200, 260)))
    new = forcemap.map(graph, previous=tmp_path / "old.gexf" if as_file else old)
    new = pickle.loads(pickle.dumps(new))

    assert new.changes == forcemap.Changes(60, 40, 0, born=1, split=0, merged=0, ended=1)
    assert new.communities.membership == {n: old.communities.membership.get(n, 3) for n in graph}
    assert (len(new.communities), new.communities.names[:2]) == (3, ["", "Ours"])
    assert (new.regions[0].number, new.regions[0].growth, new.regions[0].origin) == (3, 60, "new")
    new.rename({3: "Theirs"})
    assert ">Theirs<" in new.draw().svg()


def test_a_layout_resembles_the_previous_one(tmp_path):
    old = forcemap.Layout(groups(), seed=1)
    old.run()
    forcemap.draw(old).save(tmp_path / "old.csv")
    new = forcemap.layout(groups(), seed=2, previous=tmp_path / "old.csv")
    before, after = (np.array(list(own.values())) for own in (old.positions, new))
    assert np.abs(after - before).mean() < 0.1 * before.std()
    with pytest.raises(TypeError, match="must be a Map or a path"):
        forcemap.layout(groups(), previous=3)
