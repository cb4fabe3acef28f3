// What the stand-ins for graphology-layout-forceatlas2 and its worker share.

import { isGraphology } from "./graph.js";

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
 * @typedef {object} ForceAtlas2Parameters
 * @property {ForceAtlas2Settings} [settings]
 * @property {import("./graph.js").Weight} [getEdgeWeight]
 * @property {(key: string, attributes: any) => any} [outputReducer]
 */

/**
 * @typedef {object} Writable
 * @property {(update: (key: string, attributes: any) => any, hints?: {attributes?: string[]}) => void} updateEachNodeAttributes
 */

/** @typedef {import("./graph.js").GraphologyGraph & Writable} WritableGraph */

/**
 * @param {unknown} graph
 * @param {ForceAtlas2Parameters} parameters
 */
export function translated(graph, { settings = {}, getEdgeWeight = "weight" }) {
  if (!isGraphology(graph)) throw new TypeError("the graph is not one of graphology's");
  return {
    weight: getEdgeWeight,
    linLog: settings.linLogMode,
    dissuadeHubs: settings.outboundAttractionDistribution,
    preventOverlap: settings.adjustSizes,
    edgeWeightInfluence: settings.edgeWeightInfluence,
    scaling: settings.scalingRatio ?? 1,
    strongGravity: settings.strongGravityMode,
    gravity: settings.gravity,
  };
}

/**
 * @param {WritableGraph} graph
 * @param {Float32Array} positions
 * @param {ForceAtlas2Parameters} parameters
 */
export function assignPositions(graph, positions, { outputReducer }) {
  let node = 0;
  /** @type {(key: string, attributes: import("./graph.js").Attributes) => unknown} */
  const update = (key, attributes) => {
    // A fixed node keeps all the digits of its position.
    if (!attributes.fixed || attributes.x === undefined) {
      [attributes.x, attributes.y] = [positions[2 * node], positions[2 * node + 1]];
    }
    node++;
    return outputReducer ? outputReducer(key, attributes) : attributes;
  };
  graph.updateEachNodeAttributes(update, outputReducer ? undefined : { attributes: ["x", "y"] });
}
