// The layout "forcemap" for Cytoscape.js.

import { Scaled } from "./scaled.js";

/**
 * @typedef {object} Options
 * @property {"forcemap"} name
 * @property {boolean} [randomize] With false, the nodes start where they are.
 * @property {number} [idealEdgeLength] Sets the scale, in pixels. The default is 70.
 * @property {boolean} [avoidOverlap] The default is true. It needs ForceAtlas2.
 * @property {number} [nodeSpacing] The least gap that it leaves. The default is 20 pixels.
 * @property {(edge: any) => number} [weight]
 * @property {number} [maxIterations] The default is 10,000.
 * @property {import("./scaled.js").Settings} [settings] The model and its settings.
 * @property {boolean} [fit]
 * @property {number} [padding]
 * @property {boolean | "end"} [animate]
 * @property {number} [animationDuration]
 * @property {string} [animationEasing]
 * @property {(node: any, index: number) => boolean} [animateFilter]
 * @property {number} [spacingFactor]
 * @property {(node: any, position: {x: number, y: number}) => {x: number, y: number}} [transform]
 * @property {(event: any) => void} [ready]
 * @property {(event: any) => void} [stop]
 */

const DEFAULTS = {
  randomize: true,
  idealEdgeLength: 70,
  avoidOverlap: true,
  nodeSpacing: 20,
  weight: () => 1,
  maxIterations: 10_000,
  settings: /** @type {import("./scaled.js").Settings} */ ({}),
  fit: true,
  padding: 30,
  animate: false,
  animationDuration: 500,
};

/** @typedef {Options & Required<Pick<Options, keyof typeof DEFAULTS>> & {eles: any}} AllOptions */

/**
 * A compound node takes part as a node that is linked to its children, which keeps them together.
 * @param {any[]} nodes
 * @param {AllOptions} options
 * @returns {import("./scaled.js").Start}
 */
function startOf(nodes, { eles, weight, randomize }) {
  const numbers = new Map(nodes.map((node, number) => [node.id(), number]));
  const ties = [
    ...eles
      .edges()
      .map((/** @type {any} */ edge) => [
        edge.data("source"),
        edge.data("target"),
        weight(edge) ?? 1,
      ]),
    ...nodes.map((node) => [node.id(), node.data("parent"), 1 + node.degree(false)]),
  ].filter(([source, target]) => numbers.has(source) && numbers.has(target));
  const fixed = nodes.map((node) => node.locked() && !node.isParent());
  const positions = nodes.flatMap((node, number) => {
    const { x, y } = node.position();
    // Cytoscape puts a node without a position at the origin.
    return fixed[number] || (!randomize && (x || y)) ? [x, y] : [NaN, NaN];
  });
  const edges = ties.flatMap((tie) =>
    tie.slice(0, 2).map((/** @type {string} */ id) => numbers.get(id)),
  );
  return { dimensions: 2, positions, fixed, edges, weights: ties.map((tie) => tie[2]) };
}

/**
 * The middle of the nodes that have a place.
 * @param {import("./scaled.js").Start} start
 */
function centreOf({ positions }) {
  return [0, 1].map((axis) => {
    const given = positions.filter((x, at) => at % 2 === axis && Number.isFinite(x));
    return given.reduce((sum, x) => sum + x / given.length, 0);
  });
}

/**
 * Cytoscape calls this on an object of its own, so it cannot be a class.
 * @this {{options: AllOptions}}
 * @param {AllOptions} options
 */
function Forcemap(options) {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  this.options = { ...options, ...DEFAULTS, ...Object.fromEntries(given) };
}

Forcemap.prototype.run = function () {
  const {
    eles,
    idealEdgeLength: distance,
    settings,
    maxIterations,
    avoidOverlap,
    nodeSpacing,
  } = this.options;
  /** @type {any[]} */
  const nodes = eles.nodes().toArray();
  const start = startOf(nodes, this.options);
  const layout = new Scaled(start, { distance, centre: centreOf(start), settings });
  try {
    layout.advance(maxIterations);
    if (avoidOverlap && (settings.model ?? "forceatlas2") === "forceatlas2") {
      const radii = nodes.map((node) => {
        const { w, h } = node.layoutDimensions(this.options);
        return node.isParent() ? 0 : (Math.max(w, h) + nodeSpacing) / 2;
      });
      layout.part(radii, maxIterations);
    }
  } finally {
    layout.close();
  }
  const places = new Map(
    nodes.map((node, number) => {
      const found = { x: layout.coordinate(number, 0), y: layout.coordinate(number, 1) };
      return [node.id(), start.fixed[number] ? { ...node.position() } : found];
    }),
  );
  eles
    .nodes()
    .layoutPositions(this, this.options, (/** @type {any} */ node) => places.get(node.id()));
  return this;
};

/**
 * Give it to `cytoscape.use`.
 * @param {(type: string, name: string, extension: any) => unknown} cytoscape
 */
export default function register(cytoscape) {
  cytoscape("layout", "forcemap", Forcemap);
}
