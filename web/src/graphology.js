// Stands in for graphology-layout-forceatlas2. Like it, this works in the caller's thread.

import {
  assignPositions,
  inTheirWords,
  numbered,
  orderOf,
  translated,
} from "./graphology-settings.js";
import { Local } from "./local.js";

/** @typedef {import("./graph.js").Attributes} Attributes */
/** @typedef {import("./graphology-settings.js").ForceAtlas2Settings} ForceAtlas2Settings */

/**
 * @template {Attributes} [N=Attributes]
 * @template {Attributes} [E=Attributes]
 * @typedef {import("./graphology-settings.js").ForceAtlas2Parameters<N, E>} ForceAtlas2LayoutParameters
 */

/**
 * @template {Attributes} [N=Attributes]
 * @template {Attributes} [E=Attributes]
 * @typedef {ForceAtlas2LayoutParameters<N, E> & {iterations: number}} ForceAtlas2SynchronousLayoutParameters
 */

/**
 * @template {Attributes} [N=any]
 * @template {Attributes} [E=any]
 * @typedef {number | ForceAtlas2SynchronousLayoutParameters<N, E>} Steps
 */

/**
 * @param {import("./graph.js").GraphologyGraph} input
 * @param {Steps} steps
 */
function run(input, steps) {
  const parameters = typeof steps === "number" ? { iterations: steps } : steps;
  const options = translated(input, parameters);
  const iterations = parameters?.iterations;
  if (!Number.isSafeInteger(iterations) || iterations < 0) {
    throw new RangeError(`iterations is ${iterations}, but must be a positive whole number or 0`);
  }
  const { order, keys } = orderOf(input, options, parameters.getEdgeWeight);
  const local = new Local();
  try {
    local.callNow("build", order);
    local.callNow("run", iterations, false, Infinity);
    return {
      keys,
      parameters,
      positions: /** @type {Float32Array} */ (local.callNow("positions")),
    };
  } catch (error) {
    throw inTheirWords(error);
  } finally {
    local.close(null);
  }
}

/**
 * @template {Attributes} [N=any]
 * @template {Attributes} [E=any]
 * @param {import("./graph.js").GraphologyGraph} graph
 * @param {Steps<N, E>} steps
 * @returns {Record<string, {x: number, y: number}>}
 */
function forceAtlas2(graph, steps) {
  const { keys, positions } = run(graph, steps);
  return Object.fromEntries(
    keys.map((key, node) => [key, { x: positions[2 * node], y: positions[2 * node + 1] }]),
  );
}

/**
 * @template {Attributes} [N=any]
 * @template {Attributes} [E=any]
 * @param {import("./graphology-settings.js").WritableGraph} graph
 * @param {Steps<N, E>} steps
 */
export function assign(graph, steps) {
  const { keys, positions, parameters } = run(graph, steps);
  assignPositions(graph, numbered(keys), positions, parameters);
}

/**
 * The settings that graphology suggests.
 * @param {number | {order: number}} graph
 * @returns {ForceAtlas2Settings}
 */
export function inferSettings(graph) {
  const nodes = typeof graph === "number" ? graph : graph.order;
  const forces = { scalingRatio: 10, strongGravityMode: true, gravity: 0.05 };
  return { ...forces, barnesHutOptimize: nodes > 2000, slowDown: 1 + Math.log(nodes) };
}

export default Object.assign(forceAtlas2, { assign, inferSettings });
