// One force for d3-force and its kin, in place of their charge, link and centre.
//
// The engine keeps its own drawing, and the force is a spring towards that. So d3's alpha, its
// velocities and any other forces work as they always do.

import { Mirror } from "./d3-mirror.js";

/** @typedef {import("./d3-mirror.js").Node} Node */
/** @typedef {{source?: any, target?: any, index?: number}} Link */

/**
 * Gives a setting, or sets it and gives the force.
 * @template T, F
 * @typedef {{(): T, (value: T): F}} Accessor
 */

/**
 * @template L
 * @typedef {number | ((link: L, index: number, links: L[]) => number)} OfLink
 */

/**
 * @template {Node} N
 * @template {Link} L
 * @typedef {{
 *   (alpha: number): void,
 *   initialize(nodes: N[], ...more: unknown[]): void,
 *   links: Accessor<L[], ForceLayout<N, L>>,
 *   id: Accessor<(node: N, index: number, nodes: N[]) => unknown, ForceLayout<N, L>>,
 *   distance: Accessor<OfLink<L>, ForceLayout<N, L>>,
 *   strength: Accessor<OfLink<L>, ForceLayout<N, L>>,
 *   center: Accessor<number[], ForceLayout<N, L>>,
 * }} ForceLayout
 */

/** The stiffness of the spring. More would overshoot under d3's usual decay of velocities. */
const PULL = 0.5;
/** A tick takes the steps that cost about as much as one of this many nodes, within these bounds. */
const TICK = { nodes: 20_000, least: 1, most: 10 };

/**
 * `links` and `id` are those of d3's `forceLink`. `strength` gives a link's weight, the mean `distance`
 * sets the scale, and `center` is the point round which the drawing lies.
 * @template {Node} [N=any]
 * @template {Link} [L=any]
 * @param {L[]} [links]
 * @param {import("./scaled.js").Settings} [settings]
 * @returns {ForceLayout<N, L>}
 */
export function forceLayout(links = [], settings = {}) {
  const given = {
    links,
    /** @type {(node: N, index: number, nodes: N[]) => unknown} */
    id: (node) => node.index,
    /** @type {OfLink<L>} */
    distance: 30,
    /** @type {OfLink<L>} */
    strength: 1,
    center: [0, 0, 0],
  };
  /** @type {N[] | null} */
  let nodes = null;
  let dimensions = 2;
  /** @type {Mirror | null} */
  let mirror = null;
  let isOutdated = true;

  /** Puts the nodes in place of the ids at the links' ends, where those who draw expect them. */
  function resolveLinks() {
    isOutdated = true;
    if (!nodes) return;
    const byId = new Map(nodes.map((node, index, all) => [given.id(node, index, all), node]));
    const find = (/** @type {unknown} */ end) => {
      const node = typeof end === "object" ? end : byId.get(end);
      if (!node) throw new Error(`node not found: ${end}`);
      return node;
    };
    given.links.forEach((link, index) => {
      [link.index, link.source, link.target] = [index, find(link.source), find(link.target)];
    });
  }

  function startOver() {
    mirror?.close();
    [mirror, isOutdated] = [null, true];
  }

  /** @param {"distance" | "strength"} name */
  function valuesOf(name) {
    const own = given[name];
    return given.links.map((link, index, all) => {
      const value = Number(typeof own === "function" ? own(link, index, all) : own);
      if (value >= 0 && value < Infinity) return value;
      throw new RangeError(
        `the ${name} of link ${index} is ${value}, but must be a number that is not negative`,
      );
    });
  }

  /** @param {N[]} nodes */
  function update(nodes) {
    const weights = valuesOf("strength");
    const ties = given.links.map(({ source, target }, index) => ({
      source,
      target,
      weight: weights[index],
    }));
    if (mirror?.follow(nodes, ties)) return;
    const distances = valuesOf("distance");
    const mean = distances.reduce((sum, own) => sum + own, 0) / distances.length;
    const distance = mean || (typeof given.distance === "number" && given.distance) || 30;
    const centre = [0, 1, 2].map((axis) => given.center[axis] ?? 0);
    startOver();
    mirror = new Mirror(nodes, ties, dimensions, { distance, centre, settings });
  }

  /** @param {number} alpha */
  function force(alpha) {
    if (!nodes?.length) return;
    if (isOutdated) update(nodes);
    isOutdated = false;
    const steps = Math.min(Math.max(Math.floor(TICK.nodes / nodes.length), TICK.least), TICK.most);
    if (alpha > 0) mirror?.tick(steps, PULL * Math.min(alpha, 1));
  }

  /**
   * @param {keyof typeof given} name
   * @param {() => void} changed
   */
  function accessor(name, changed) {
    return (/** @type {unknown[]} */ ...values) => {
      if (values.length === 0) return given[name];
      Object.assign(given, { [name]: values[0] });
      changed();
      return force;
    };
  }

  const methods = {
    /**
     * @param {N[]} all
     * @param {unknown[]} more d3-force-3d gives its dimensions among these.
     */
    initialize(all, ...more) {
      const wanted = [1, 2, 3].find((count) => more.includes(count)) ?? 2;
      if (wanted !== dimensions) startOver();
      [nodes, dimensions] = [all, wanted];
      resolveLinks();
    },
    links: accessor("links", resolveLinks),
    id: accessor("id", () => {}),
    strength: accessor("strength", () => (isOutdated = true)),
    distance: accessor("distance", startOver),
    center: accessor("center", startOver),
  };
  return /** @type {ForceLayout<N, L>} */ (/** @type {unknown} */ (Object.assign(force, methods)));
}
