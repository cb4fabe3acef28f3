// The edges, in compressed sparse rows. Each is in the rows of both its ends.

/** The bits of a link's arrowheads. */
export const AT_NODE = 1;
export const AT_NEIGHBOR = 2;

export class Links {
  /**
   * @param {import("./data.js").Facts} facts
   * @param {import("./bytes.js").Reader} edges
   * @param {import("./bytes.js").Reader} marks
   */
  constructor({ nodes, edges: pairs, hasArrows, hasWeights }, edges, marks) {
    /** @param {(node: number, later: number) => void} visit */
    const eachEdge = (visit) => {
      edges.at = 0;
      for (let node = 0; node < nodes; node++) {
        for (let left = edges.count(), later = node; left > 0; left--) {
          visit(node, (later += edges.count()));
        }
      }
    };
    const starts = new Uint32Array(nodes + 1);
    eachEdge((node, later) => {
      starts[node + 1]++;
      starts[later + 1]++;
    });
    for (let node = 0; node < nodes; node++) starts[node + 1] += starts[node];

    /** Where each node's row starts. */
    this.starts = starts;
    this.neighbors = new Uint32Array(2 * pairs);
    this.heads = new Uint8Array(hasArrows ? 2 * pairs : 0);
    this.weights = new Float32Array(hasWeights ? 2 * pairs : 0);
    this.widths = new Float32Array(this.weights.length);
    const next = starts.slice();
    eachEdge((node, later) => {
      const out = next[node]++;
      const back = next[later]++;
      this.neighbors[out] = later;
      this.neighbors[back] = node;
      if (hasArrows) {
        const heads = marks.count();
        this.heads[out] = heads;
        this.heads[back] =
          (heads & AT_NODE ? AT_NEIGHBOR : 0) | (heads & AT_NEIGHBOR ? AT_NODE : 0);
      }
      if (hasWeights) {
        this.weights[out] = this.weights[back] = marks.real();
        this.widths[out] = this.widths[back] = marks.real();
      }
    });
  }

  /**
   * The places of a node's links.
   * @param {number} node
   */
  of(node) {
    const start = this.starts[node];
    return new Uint32Array(this.degree(node)).map((_, offset) => start + offset);
  }

  /** @param {number} node */
  degree(node) {
    return this.starts[node + 1] - this.starts[node];
  }

  /**
   * As a multiple of the usual width.
   * @param {number} link
   */
  width(link) {
    return this.widths.length > 0 ? this.widths[link] : 1;
  }
}
