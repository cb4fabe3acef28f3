// Lets a page that holds this one in a frame move its nodes, to show a layout as it unfolds.
//
// It sends this document the event "forcemap:move", whose detail has the nodes' `ids` and their
// `positions`. Only a page of the same origin can.

/** This share of the nodes on each side may lie beyond the frame. */
const OUTLIERS = 0.002;
const FRAME_SAMPLE = 5000;

/** @param {import("./viewer.js").Viewer} viewer */
export function followMoves(viewer) {
  const { data } = viewer;
  /** @type {Promise<Uint32Array> | undefined} For each of the page's nodes, its place among the ids. */
  let sources;
  /** @param {string[]} ids */
  const match = async (ids) => {
    const own = (await data.column("id")) ?? data.labels;
    const places = new Map(ids.map((id, place) => [id, place]));
    return Uint32Array.from(data.x, (_, node) => places.get(own.text(node) ?? "") ?? 0);
  };
  document.addEventListener("forcemap:move", async (event) => {
    /** @type {{ids: string[], positions: Float32Array}} */
    const { ids, positions } = /** @type {CustomEvent} */ (event).detail;
    viewer.redraw();
    const [across, up] = [spanOf(positions, 0), spanOf(positions, 1)];
    const { side, extent } = data.facts;
    const scale = Math.min(extent[0] / across.length, extent[1] / up.length);
    (await (sources ??= match(ids))).forEach((source, node) => {
      data.x[node] = side / 2 + scale * (positions[2 * source] - across.middle);
      data.y[node] = side / 2 - scale * (positions[2 * source + 1] - up.middle);
    });
    // The land and the names belong to the old positions.
    data.facts.land = null;
    data.atlas.isSited = false;
    viewer.tiles.measure();
    viewer.restyle({});
  });
}

/**
 * @param {Float32Array} positions
 * @param {number} axis
 */
function spanOf(positions, axis) {
  const stride = 2 * Math.ceil(positions.length / 2 / FRAME_SAMPLE);
  const sample = positions.filter((_, place) => place % stride === axis).sort();
  const skipped = Math.floor(OUTLIERS * sample.length);
  const [low, high] = [sample[skipped], sample[sample.length - 1 - skipped]];
  return { middle: (low + high) / 2, length: high - low || 1 };
}
