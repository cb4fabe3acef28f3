// Tells which points a lasso holds.

/** @typedef {[number, number][]} Polygon */

/** A point is tried only against the edges that reach into its band of the height. */
const BANDS = 128;

/**
 * A loop that crosses itself holds all that it winds round.
 * @param {Polygon} polygon
 * @returns {(x: number, y: number) => boolean}
 */
export function enclosure(polygon) {
  const top = polygon.reduce((least, point) => Math.min(least, point[1]), Infinity);
  const bottom = polygon.reduce((most, point) => Math.max(most, point[1]), -Infinity);
  const bandOf = (/** @type {number} */ y) => Math.floor(((y - top) / (bottom - top)) * BANDS);
  const bands = Array.from({ length: BANDS + 1 }, () => /** @type {number[]} */ ([]));
  polygon.forEach(([x0, y0], at) => {
    const [x1, y1] = polygon[(at + 1) % polygon.length];
    for (let band = bandOf(Math.min(y0, y1)); band <= bandOf(Math.max(y0, y1)); band++) {
      bands[band].push(x0, y0, x1, y1);
    }
  });
  return (x, y) => {
    if (!(y >= top && y < bottom)) return false;
    const edges = bands[bandOf(y)];
    let winding = 0;
    for (let at = 0; at < edges.length; at += 4) {
      const y0 = edges[at + 1];
      const y1 = edges[at + 3];
      if (y0 <= y === y1 <= y) continue;
      const crossing = edges[at] + ((y - y0) / (y1 - y0)) * (edges[at + 2] - edges[at]);
      if (crossing > x) winding += y1 > y0 ? 1 : -1;
    }
    return winding !== 0;
  };
}
