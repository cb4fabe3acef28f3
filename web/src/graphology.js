// Stands in for graphology-layout-forceatlas2. Like it, this works in the caller's thread.

import { fromGraphology, whole } from "./graph.js";
import { assignPositions, translated } from "./graphology-settings.js";
import { splitOptions } from "./options.js";
import { engine, load, queue, serveNow } from "./session.js";

await load(false);

/** @typedef {import("./graphology-settings.js").ForceAtlas2Settings} ForceAtlas2Settings */
/** @typedef {number | (import("./graphology-settings.js").ForceAtlas2Parameters & {iterations: number})} Steps */

/**
 * @param {import("./graph.js").GraphologyGraph} input
 * @param {Steps} steps
 */
function run(input, steps) {
  const parameters = typeof steps === "number" ? { iterations: steps } : steps;
  const iterations = whole(parameters?.iterations, "iterations");
  const { choices, weight, settings } = splitOptions(translated(input, parameters));
  const { graph, keys } = fromGraphology(input, weight, choices.dimensions);
  try {
    queue("build", { graph, choices, settings }, undefined, () => {});
    serveNow();
    queue("run", iterations, false, Infinity);
    serveNow();
    queue("positions");
    return { keys, parameters, positions: /** @type {Float32Array} */ (serveNow()) };
  } finally {
    engine.close();
  }
}

/**
 * @param {import("./graph.js").GraphologyGraph} graph
 * @param {Steps} steps
 * @returns {Record<string, {x: number, y: number}>}
 */
function forceAtlas2(graph, steps) {
  const { keys, positions } = run(graph, steps);
  return Object.fromEntries(
    keys.map((key, node) => [key, { x: positions[2 * node], y: positions[2 * node + 1] }]),
  );
}

/**
 * @param {import("./graphology-settings.js").WritableGraph} graph
 * @param {Steps} steps
 */
export function assign(graph, steps) {
  const { positions, parameters } = run(graph, steps);
  assignPositions(graph, positions, parameters);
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
