// What the stand-ins for graphology-layout-forceatlas2 and its worker share.

import { fromGraphology, isGraphology } from "./graph.js";
import { splitOptions } from "./options.js";

/** @typedef {import("./graph.js").Attributes} Attributes */

/**
 * @typedef {object} ForceAtlas2Settings
 * @property {boolean} [linLogMode]
 * @property {boolean} [outboundAttractionDistribution]
 * @property {boolean} [adjustSizes]
 * @property {number} [edgeWeightInfluence]
 * @property {number} [scalingRatio]
 * @property {boolean} [strongGravityMode]
 * @property {number} [gravity]
 * @property {number} [slowDown] Has no effect, since the speed adapts itself.
 * @property {boolean} [barnesHutOptimize] Has no effect.
 * @property {number} [barnesHutTheta] Has no effect.
 */

/**
 * @template {Attributes} [N=any]
 * @template {Attributes} [E=any]
 * @typedef {object} ForceAtlas2Parameters
 * @property {ForceAtlas2Settings} [settings]
 * @property {string | keyof E | ((edge: string, attributes: E, source: string, target: string, sourceAttributes: N, targetAttributes: N, undirected: boolean) => number) | null} [getEdgeWeight]
 * @property {(key: string, attributes: any) => any} [outputReducer]
 */

/**
 * @typedef {object} Writable
 * @property {(update: (key: string, attributes: any) => any, hints?: any) => void} updateEachNodeAttributes
 */

/** @typedef {import("./graph.js").GraphologyGraph & Writable} WritableGraph */

/** Each of graphology's settings that has an effect, with our name for it and its type. */
const SETTINGS = /** @type {const} */ ([
  ["linLogMode", "linLog", "boolean"],
  ["outboundAttractionDistribution", "dissuadeHubs", "boolean"],
  ["adjustSizes", "preventOverlap", "boolean"],
  ["edgeWeightInfluence", "edgeWeightInfluence", "number"],
  ["scalingRatio", "scaling", "number"],
  ["strongGravityMode", "strongGravity", "boolean"],
  ["gravity", "gravity", "number"],
]);

/**
 * Checks the arguments, and gives the settings under our names.
 * @param {unknown} graph
 * @param {ForceAtlas2Parameters} [parameters]
 */
export function translated(graph, { settings = {} } = {}) {
  if (!isGraphology(graph)) throw new TypeError("the graph is not one of graphology's");
  /** @type {Record<string, unknown>} */
  const ours = { scaling: 1 };
  for (const [name, ourName, type] of SETTINGS) {
    const value = settings[name];
    if (value === undefined || value === null) continue;
    if (typeof value !== type) throw new TypeError(`the setting ${name} must be a ${type}`);
    ours[ourName] = value;
  }
  return splitOptions(ours);
}

/**
 * The same error, in which the settings have graphology's names.
 * @param {unknown} error
 */
export function inTheirWords(error) {
  if (!(error instanceof Error)) return error;
  for (const [name, ourName] of SETTINGS) {
    error.message = error.message.replace(new RegExp(`\\b${ourName}\\b`), name);
  }
  return error;
}

/**
 * What the engine is to build, and the nodes' keys. It reads the graph as the original does: a weight
 * that is no number is 1, an edge of weight 0 is none, and direction counts only for hubs.
 * @param {import("./graph.js").GraphologyGraph} input
 * @param {ReturnType<typeof translated>} options
 * @param {ForceAtlas2Parameters["getEdgeWeight"]} getEdgeWeight
 */
export function orderOf(input, { choices, settings }, getEdgeWeight = "weight") {
  /** @type {import("./graph.js").EdgeMapper<number>} */
  const weigh = (...edge) => {
    if (getEdgeWeight === null) return 1;
    const weight =
      typeof getEdgeWeight === "function" ? getEdgeWeight(...edge) : edge[1][getEdgeWeight];
    return typeof weight === "number" && !Number.isNaN(weight) ? weight : 1;
  };
  const { graph, keys } = fromGraphology(input, weigh, choices.dimensions);
  const weights = graph.weights ?? new Float32Array();
  graph.ends = graph.ends.filter((_, end) => weights[end >> 1] > 0);
  graph.weights = weights.filter((weight) => weight > 0);
  graph.undirected ||= !settings.dissuadeHubs;
  if (!settings.preventOverlap) graph.properties.size = undefined;
  return { order: { graph, choices, settings }, keys };
}

/**
 * Moves the nodes that have a number. Any others were added since the layout was built.
 * @param {WritableGraph} graph
 * @param {Map<string, number>} numbers
 * @param {Float32Array} positions
 * @param {ForceAtlas2Parameters} parameters
 */
export function assignPositions(graph, numbers, positions, { outputReducer }) {
  /** @type {(key: string, attributes: Attributes) => unknown} */
  const update = (key, attributes) => {
    const node = numbers.get(key);
    if (node === undefined) return attributes;
    // A fixed node keeps all the digits of its position.
    if (!attributes.fixed || attributes.x === undefined) {
      [attributes.x, attributes.y] = [positions[2 * node], positions[2 * node + 1]];
    }
    return outputReducer ? outputReducer(key, attributes) : attributes;
  };
  graph.updateEachNodeAttributes(update, outputReducer ? undefined : { attributes: ["x", "y"] });
}

/** @param {string[]} keys */
export function numbered(keys) {
  return new Map(keys.map((key, node) => [key, node]));
}
