// Keeps a layout in step with the nodes and links of a d3 simulation.

import { Scaled } from "./scaled.js";

/**
 * @typedef {object} Node
 * @property {number} [index]
 * @property {number} [x]
 * @property {number} [y]
 * @property {number} [z]
 * @property {number} [vx]
 * @property {number} [vy]
 * @property {number} [vz]
 * @property {number | null} [fx]
 * @property {number | null} [fy]
 * @property {number | null} [fz]
 */

/** @typedef {{source: Node, target: Node, weight: number}} Tie */
/** @typedef {ConstructorParameters<typeof Scaled>[1]} Look */

const AXES = /** @type {const} */ (["x", "y", "z"]);
const SPEEDS = /** @type {const} */ (["vx", "vy", "vz"]);
const PINS = /** @type {const} */ (["fx", "fy", "fz"]);
/** The engine's limit. With it, a pair of nodes is one number. */
const MOST_NODES = 2 ** 24;

/**
 * Whether a node is still where d3 put it for want of a position.
 * @param {Node} node
 * @param {number} dimensions
 */
function isOnSpiral({ index = 0, x = 0, y = 0, z = 0 }, dimensions) {
  const radius = 10 * (0.5 + index) ** (1 / dimensions);
  return Math.abs(Math.hypot(...[x, y, z].slice(0, dimensions)) - radius) <= 1e-9 * radius;
}

/**
 * The weight between each two nodes. Links to nodes that have gone count for nothing.
 * @param {Tie[]} ties
 * @param {Node[]} nodes
 */
function pairsOf(ties, nodes) {
  const numbers = new Map(nodes.map((node, number) => [node, number]));
  /** @type {Map<number, number>} */
  const pairs = new Map();
  for (const { source, target, weight } of ties) {
    const [a, b] = [numbers.get(source), numbers.get(target)];
    if (a === undefined || b === undefined || a === b || weight === 0) continue;
    const pair = Math.min(a, b) * MOST_NODES + Math.max(a, b);
    pairs.set(pair, (pairs.get(pair) ?? 0) + weight);
  }
  return pairs;
}

/** @param {number} pair */
function endsOf(pair) {
  return [Math.floor(pair / MOST_NODES), pair % MOST_NODES];
}

export class Mirror {
  /** In the order of the layout's numbers. */
  #nodes;
  #pairs;
  #dimensions;
  /** A simulation on a line gets the x of a plane. */
  #axes;
  #layout;

  /**
   * @param {Node[]} nodes
   * @param {Tie[]} ties
   * @param {number} axes
   * @param {Look} look
   */
  constructor(nodes, ties, axes, look) {
    const dimensions = Math.max(axes, 2);
    this.#axes = axes;
    this.#nodes = [...nodes];
    this.#dimensions = dimensions;
    this.#pairs = pairsOf(ties, nodes);
    const positions = nodes.flatMap((node) => this.#placeOf(node));
    const fixed = nodes.map((node) => this.#isHeld(node));
    const [edges, weights] = [[...this.#pairs.keys()].flatMap(endsOf), [...this.#pairs.values()]];
    this.#layout = new Scaled({ dimensions, positions, fixed, edges, weights }, look);
  }

  /**
   * Makes the changes as one edit. If most nodes are new, it makes none and says so.
   * @param {Node[]} nodes
   * @param {Tie[]} ties
   */
  follow(nodes, ties) {
    const [before, now] = [new Set(this.#nodes), new Set(nodes)];
    const added = nodes.filter((node) => !before.has(node));
    if (2 * added.length > nodes.length) return false;
    const all = this.#nodes.concat(added);
    const [old, pairs] = [this.#pairs, pairsOf(ties, all)];
    const stays = (/** @type {number} */ pair) => endsOf(pair).every((end) => now.has(all[end]));
    const come = [...pairs.keys()].filter(
      (pair) => pairs.get(pair) !== old.get(pair) && stays(pair),
    );
    const gone = [...old.keys()].filter((pair) => pairs.get(pair) !== old.get(pair));
    const removeNodes = [...all.keys()].filter((number) => !now.has(all[number]));
    if (added.length + come.length + gone.length + removeNodes.length === 0) return true;
    const edit = {
      addNodes: added.length,
      addEdges: come.flatMap(endsOf),
      weights: come.map((pair) => pairs.get(pair) ?? 1),
      removeNodes,
      removeEdges: gone.flatMap(endsOf),
    };
    const left = all.filter((node) => now.has(node));
    const after = removeNodes.length > 0 ? pairsOf(ties, left) : pairs;
    this.#layout.edit(edit, [...after.keys()].flatMap(endsOf));
    this.#nodes = left;
    this.#pairs = after;
    added.forEach((node, place) => this.#welcome(node, nodes.length - added.length + place));
    return true;
  }

  /**
   * Steps the layout, and speeds each node towards its place there.
   * @param {number} steps
   * @param {number} pull The share of the way that is added to its velocity.
   */
  tick(steps, pull) {
    this.#nodes.forEach((node, number) => this.#passOnPins(node, number));
    this.#layout.advance(steps);
    this.#nodes.forEach((node, number) => {
      for (let axis = 0; axis < this.#axes; axis++) {
        const way = this.#layout.coordinate(number, axis) - (node[AXES[axis]] ?? 0);
        node[SPEEDS[axis]] = (node[SPEEDS[axis]] ?? 0) + pull * way;
      }
    });
  }

  close() {
    this.#layout.close();
  }

  /** @param {Node} node */
  #isHeld(node) {
    return PINS.slice(0, this.#dimensions).every((pin) => node[pin] != null);
  }

  /** @param {Node} node */
  #placeOf(node) {
    const isPlaced = !isOnSpiral(node, this.#dimensions);
    const axes = AXES.slice(0, this.#dimensions);
    return axes.map((name, axis) => node[PINS[axis]] ?? (isPlaced ? (node[name] ?? NaN) : NaN));
  }

  /**
   * A new node starts where the caller put it, or else beside its neighbours.
   * @param {Node} node
   * @param {number} number
   */
  #welcome(node, number) {
    const place = this.#placeOf(node);
    if (place.every(Number.isFinite)) return this.#layout.move(number, place);
    AXES.slice(0, this.#axes).forEach(
      (name, axis) => (node[name] = this.#layout.coordinate(number, axis)),
    );
  }

  /**
   * @param {Node} node
   * @param {number} number
   */
  #passOnPins(node, number) {
    const isFree = node.fx == null && node.fy == null && node.fz == null;
    const isHeld = !isFree && this.#isHeld(node);
    if (!isHeld) this.#layout.release(number);
    if (isFree) return;
    const now = AXES.slice(0, this.#dimensions).map((_, axis) =>
      this.#layout.coordinate(number, axis),
    );
    const point = now.map((x, axis) => node[PINS[axis]] ?? x);
    // The engine rounds a point, and must be left to settle while the pin stays.
    const hasMoved = point.some((x, axis) => Math.abs(x - now[axis]) > 0.01 + 1e-6 * Math.abs(x));
    if (isHeld && (hasMoved || !this.#layout.holds(number))) {
      this.#layout.hold(number, point);
    } else if (hasMoved) {
      this.#layout.move(number, point);
    }
  }
}
