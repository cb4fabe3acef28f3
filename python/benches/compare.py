"""Times the whole Python call for 100 iterations beside another way to get them.

python python/benches/compare.py fa2 EDGES         needs `pip install fa2`
python python/benches/compare.py COMMAND EDGES     COMMAND is the path of `forcemap`

EDGES has two node numbers on each line.
"""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np
import scipy.sparse

from forcemap.fa2 import ForceAtlas2

ITERATIONS = 100
ROUNDS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main() -> None:
    peer, path = sys.argv[1:]
    ids, ends = np.unique(np.loadtxt(path, dtype=np.int64), return_inverse=True)
    rows, columns = ends.reshape(-1, 2).T
    entries = ((rows != columns).astype(float), (rows, columns))
    matrix = scipy.sparse.csr_matrix(entries, (len(ids), len(ids)))
    matrix = matrix.maximum(matrix.T)

    def ours() -> object:
        return ForceAtlas2(verbose=False).forceatlas2(matrix, iterations=ITERATIONS)

    def theirs() -> object:
        if peer != "fa2":
            command = [peer, "layout", path, "--quiet", f"--iterations={ITERATIONS}"]
            return subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        import fa2

        return fa2.ForceAtlas2(verbose=False).forceatlas2(matrix, iterations=ITERATIONS)

    rounds = [(seconds(ours), seconds(theirs)) for _ in range(ROUNDS)]
    own, other = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(
        f"forcemap from Python {own:.3f} s, {peer} {other:.3f} s: {other / own:.2f} times as fast"
    )


if __name__ == "__main__":
    main()
