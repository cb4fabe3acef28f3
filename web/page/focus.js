// What is lit over the map for a chosen node: its neighbourhood, or the path that leads to it.

import { pathTo, walk } from "./walks.js";

/**
 * @typedef {object} Focus
 * @property {number | null} node
 * @property {1 | 2} steps How far its neighbourhood reaches.
 * @property {number | null} from The start of a path. While that is the node too, its end is awaited.
 */

/**
 * @typedef {object} Light
 * @property {[number, number][]} links Each is a node and one of its links.
 * @property {number[]} nodes Those to draw and label, the most important first.
 * @property {number[]} ringed
 * @property {number[] | null} path Empty if there is none.
 * @property {number} reached The nodes of the neighbourhood, lit or not.
 */

/** @type {Focus} */
export const NO_FOCUS = { node: null, steps: 1, from: null };
/** The most edges that are lit. They go to the nearest and the largest nodes. */
const MOST_LIT = 4000;

/**
 * @param {import("./links.js").Links} links
 * @param {import("./looks.js").Looks} looks
 * @param {number} node
 * @param {Focus} focus
 * @returns {import("./pacing.js").Work<Light>}
 */
export function* lightFor(links, looks, node, { steps, from }) {
  const isPath = from !== null && from !== node;
  const walked = yield* isPath ? walk(links, from, { goal: node }) : walk(links, node, { steps });
  /** @type {(end: number) => [number, number]} */
  const linkTo = (end) => [walked.before[end], walked.by[end]];
  if (isPath) {
    const path = pathTo(walked, node);
    const ringed = [...new Set([node, from, ...path])];
    return { links: path.slice(1).map(linkTo), nodes: ringed, ringed, path, reached: 0 };
  }
  const near = 1 + links.degree(node);
  const rings = [walked.reached.subarray(1, near), walked.reached.subarray(near)];
  const largest = rings.flatMap((ring) => [...looks.sort(ring).subarray(-MOST_LIT).reverse()]);
  const nodes = largest.slice(0, MOST_LIT);
  const reached = walked.reached.length - 1;
  return { links: nodes.map(linkTo), nodes: [node, ...nodes], ringed: [node], path: null, reached };
}
