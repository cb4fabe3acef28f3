// Walks the links breadth first, whatever their directions.

import { STRETCH } from "./pacing.js";

/**
 * @typedef {object} Walk
 * @property {Uint32Array} reached The nodes from the start outwards.
 * @property {Int32Array} before For each of those, the node that it was reached from. Otherwise -1.
 * @property {Uint32Array} by And the link of that node.
 */

/**
 * @param {import("./links.js").Links} links
 * @param {number} start
 * @param {{steps?: number, goal?: number}} until
 * @returns {import("./pacing.js").Work<Walk>}
 */
export function* walk({ starts, neighbors }, start, { steps = Infinity, goal = -1 }) {
  const nodes = starts.length - 1;
  const [reached, by] = [new Uint32Array(nodes), new Uint32Array(nodes)];
  const before = new Int32Array(nodes).fill(-1);
  reached[0] = before[start] = start;
  let [next, count] = [0, 1];
  const isOver = () => goal >= 0 && before[goal] >= 0;
  // A generator's own loops are optimised late, so the work is done in a function.
  const advance = (/** @type {number} */ end) => {
    for (let work = 0; next < end && work < 4 * STRETCH && !isOver(); next++) {
      const node = reached[next];
      for (let link = starts[node]; link < starts[node + 1]; link++, work++) {
        if (before[neighbors[link]] >= 0) continue;
        before[neighbors[link]] = node;
        by[neighbors[link]] = link;
        reached[count++] = neighbors[link];
      }
    }
  };
  for (let step = 0; step < steps && next < count && !isOver(); step++) {
    for (const end = count; next < end && !isOver();) yield advance(end);
  }
  return { reached: reached.subarray(0, count), before, by };
}

/**
 * The nodes of a shortest path from the walk's start, or none if there is no path.
 * @param {Walk} walk
 * @param {number} goal
 */
export function pathTo({ before }, goal) {
  if (before[goal] < 0) return [];
  const path = [goal];
  for (let node = goal; before[node] !== node; node = before[node]) path.push(before[node]);
  return path.reverse();
}
