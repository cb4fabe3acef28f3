// The scale at which a drawing is about as large as d3 would make it.

/** In d3's drawings of small worlds, half the nodes lie within this many link distances, times √n... */
const MEDIAN_RADIUS = 0.47;
/** ...and the median link is stretched to this many. */
const MEDIAN_LINK = 2.5;
/** Meshes, trees and tight clusters have shorter links at that radius. d3 gives them up to this many radii. */
const MOST_ENLARGED = 2;
const SAMPLED = 500;

/**
 * Evenly spaced numbers below a count.
 * @param {number} count
 */
function sampleOf(count) {
  const length = Math.min(count, SAMPLED);
  return Array.from({ length }, (_, place) => Math.floor((place * count) / length));
}

/** @param {number[]} values */
function median(values) {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0;
}

/**
 * Gives the middle of a drawing, and the link distances to one of its units, unless it has no extent.
 * @param {Float32Array} positions
 * @param {number} dimensions
 * @param {number[]} edges
 */
export function fitted(positions, dimensions, edges) {
  const axes = [...Array(dimensions).keys()];
  const point = (/** @type {number} */ node) =>
    axes.map((axis) => positions[node * dimensions + axis]);
  const between = (/** @type {number[]} */ a, /** @type {number[]} */ b) =>
    Math.hypot(...axes.map((axis) => a[axis] - b[axis]));
  const nodes = positions.length / dimensions;
  const points = sampleOf(nodes).map(point);
  const middle = axes.map((axis) =>
    points.reduce((sum, own) => sum + own[axis] / points.length, 0),
  );
  const radius = median(points.map((own) => between(own, middle)));
  if (radius === 0) return { middle, scale: null };
  const byRadius = (MEDIAN_RADIUS * Math.sqrt(nodes)) / radius;
  const link = median(
    sampleOf(edges.length / 2).map((edge) =>
      between(point(edges[2 * edge]), point(edges[2 * edge + 1])),
    ),
  );
  const enlarged = Math.min(Math.max(Math.sqrt(MEDIAN_LINK / (byRadius * link)), 1), MOST_ENLARGED);
  return { middle, scale: byRadius * enlarged };
}
