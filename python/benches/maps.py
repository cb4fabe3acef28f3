"""Times `forcemap map` beside openTSNE, or our Leiden beside igraph's, on two threads.

python python/benches/maps.py tsne EDGES COMMAND    needs `pip install openTSNE`
python python/benches/maps.py leiden EDGES

COMMAND is the path of `forcemap`. EDGES has two node numbers on each line, and may have a header.
"""

import os
import statistics
import subprocess
import sys
import tempfile

import igraph
import numpy as np
import pandas as pd
import scipy.sparse
from compare import ROUNDS, seconds

import forcemap

THREADS = 2


def read(path: str) -> scipy.sparse.csr_matrix:
    """The graph without directions, weights, repeats or self-loops."""
    table = pd.read_csv(path, sep=r"[,\s]+", comment="#", header=None, engine="python", dtype=str)
    pairs = table[table[0].str.isdigit()][[0, 1]].to_numpy(dtype=np.int64)
    ids, ends = np.unique(pairs[pairs[:, 0] != pairs[:, 1]], return_inverse=True)
    rows, columns = ends.reshape(-1, 2).T
    matrix = scipy.sparse.csr_matrix((np.ones(len(rows)), (rows, columns)), (len(ids), len(ids)))
    return (matrix + matrix.T).sign()


def beside_tsne(path: str, command: str) -> None:
    """Graph t-SNE gets the matrix ready-made. Our time includes reading, and a CSV and a PNG."""
    import openTSNE

    matrix = read(path)
    shares = scipy.sparse.diags(1 / np.ravel(matrix.sum(axis=1))) @ matrix
    affinities = openTSNE.affinity.PrecomputedAffinities(shares + shares.T)
    tsne = openTSNE.TSNE(n_jobs=THREADS, initialization="spectral", random_state=1)
    with tempfile.TemporaryDirectory() as folder:
        outputs = ["-o", f"{folder}/map.csv", "-o", f"{folder}/map.png"]
        arguments = [command, "map", path, "--quiet", "--backend=cpu", *outputs]

        def ours() -> list[float]:
            return [seconds(lambda: subprocess.run(arguments, check=True)) for _ in range(ROUNDS)]

        before, other, after = ours(), seconds(lambda: tsne.fit(affinities=affinities)), ours()
    own = statistics.median(before + after)
    print(f"forcemap {own:.2f} s, openTSNE {other:.1f} s: {other / own:.1f} times as fast")


def beside_igraph(path: str) -> None:
    """Our time includes taking the matrix in."""
    matrix = read(path)
    graph = igraph.Graph(np.column_stack(scipy.sparse.triu(matrix).nonzero()))

    def ours() -> float:
        return forcemap.communities(matrix).modularity

    def theirs() -> float:
        return float(graph.community_leiden("modularity", n_iterations=2).quality)

    rounds = [(seconds(ours), seconds(theirs)) for _ in range(ROUNDS)]
    own, other = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"forcemap {own:.2f} s, igraph {other:.2f} s: {other / own:.1f} times as fast")
    print(f"modularity {ours():.4f} and {theirs():.4f}")


if __name__ == "__main__":
    os.environ["RAYON_NUM_THREADS"] = str(THREADS)
    if sys.argv[1] == "tsne":
        beside_tsne(*sys.argv[2:])
    else:
        beside_igraph(sys.argv[2])
