// A layout in this thread, seen in the pixels of another library.

import { checked, checkedEdit } from "./graph.js";
import { Local } from "./local.js";
import { fitted } from "./pixel-scale.js";
import { splitOptions } from "./options.js";

/** Once the scale is set, it only changes when it is off by this factor. */
const SLACK = 1.25;
const SIZING_STEPS = 200;

/** @typedef {import("./options.js").Settings & {seed?: number}} Settings */

/**
 * @typedef {object} Start
 * @property {number} dimensions
 * @property {number[]} positions In pixels, with NaN where none is given.
 * @property {boolean[]} fixed
 * @property {number[]} edges
 * @property {number[]} weights
 */

export class Scaled {
  #local = new Local();
  #dimensions;
  /** @type {Float32Array} In the engine's units. */
  #positions;
  /** The pixels to one of those, and the point that is shown at the centre. */
  #scale = 1;
  #origin = [0, 0, 0];
  #centre;
  #distance;
  #settings;
  #edges;
  /** Until the first rest, edit or pin, the scale follows the drawing. */
  #isLoose = true;
  /** @type {Set<number>} */
  #fixed = new Set();

  /**
   * @param {Start} start
   * @param {{distance: number, centre: number[], settings: Settings}} look
   */
  constructor({ dimensions, positions, fixed, edges, weights }, { distance, centre, settings }) {
    this.#dimensions = dimensions;
    this.#distance = distance;
    this.#centre = centre;
    this.#edges = edges;
    // Where most nodes are fixed, they set the scale.
    const isAnchored = 2 * fixed.filter(Boolean).length > fixed.length;
    const given = positions.map((x, at) => x - centre[at % dimensions]);
    const graph = { nodes: fixed.length, edges, weights, undirected: true, positions: given };
    const fitting =
      isAnchored && (settings.model ?? "forceatlas2") === "forceatlas2" ? { fitToFixed: true } : {};
    const options = splitOptions({ ...fitting, ...settings, dimensions, backend: "cpu" });
    const order = { ...options, graph: checked(isAnchored ? { ...graph, fixed } : graph) };
    this.#settings = options.settings;
    this.#local.callNow("build", order);
    this.#local.callNow("refit");
    this.#positions = this.#local.callNow("positions");
    if (!isAnchored) this.#fit();
    // A pin freezes the scale, so the drawing must first have found its own size.
    if (!isAnchored && fixed.includes(true)) this.advance(SIZING_STEPS);
    fixed.forEach((isFixed, node) => {
      if (isFixed) this.hold(node, positions.slice(node * dimensions, (node + 1) * dimensions));
    });
  }

  /**
   * @param {number} node
   * @param {number} axis
   */
  coordinate(node, axis) {
    const own = this.#positions[node * this.#dimensions + axis];
    return this.#centre[axis] + this.#scale * (own - this.#origin[axis]);
  }

  /**
   * Takes up to so many steps, and none once the drawing has settled.
   * @param {number} steps
   */
  advance(steps) {
    const [outcome, , , positions] = this.#local.callNow("frame", steps, Infinity, true);
    this.#positions = positions ?? this.#positions;
    if (positions && this.#fixed.size === 0) this.#fit();
    this.#isLoose &&= outcome.endsWith("limit");
  }

  /**
   * Runs again until no discs overlap, at the scale that the drawing has now.
   * @param {number[]} radii
   * @param {number} steps
   */
  part(radii, steps) {
    this.#local.callNow(
      "set_sizes",
      Float32Array.from(radii, (radius) => radius / this.#scale),
    );
    this.#local.callNow("configure", { ...this.#settings, preventOverlap: true });
    this.#local.callNow("run", steps, true, Infinity);
    this.#positions = this.#local.callNow("positions");
  }

  /**
   * @param {number} node
   * @param {number[]} point
   */
  move(node, point) {
    const own = Float32Array.from(
      point,
      (x, axis) => this.#origin[axis] + (x - this.#centre[axis]) / this.#scale,
    );
    this.#local.callNow("move_node", node, own);
    this.#positions.set(own, node * this.#dimensions);
    this.#isLoose = false;
  }

  /**
   * @param {number} node
   * @param {number[]} point
   */
  hold(node, point) {
    this.move(node, point);
    if (!this.#fixed.has(node)) this.#local.callNow("set_fixed", node, true);
    this.#fixed.add(node);
  }

  /** @param {number} node */
  holds(node) {
    return this.#fixed.has(node);
  }

  /** @param {number} node */
  release(node) {
    if (this.#fixed.delete(node)) this.#local.callNow("set_fixed", node, false);
  }

  /**
   * @param {import("./graph.js").Edit & {removeNodes: number[]}} edit
   * @param {number[]} edges All that there are afterwards.
   */
  edit(edit, edges) {
    this.#local.callNow("edit", ...checkedEdit(edit));
    this.#edges = edges;
    this.#positions = this.#local.callNow("positions");
    const gone = new Set(edit.removeNodes);
    const kept = [...this.#fixed].filter((node) => !gone.has(node));
    const before = (/** @type {number} */ node) =>
      edit.removeNodes.reduce((sum, own) => sum + Number(own < node), 0);
    this.#fixed = new Set(kept.map((node) => node - before(node)));
    this.#isLoose = false;
  }

  close() {
    this.#local.close(null);
  }

  #fit() {
    const fit = fitted(this.#positions, this.#dimensions, this.#edges);
    const scale = fit.scale === null ? this.#scale : fit.scale * this.#distance;
    const isOff = Math.max(scale / this.#scale, this.#scale / scale) > SLACK;
    if (this.#isLoose || isOff) [this.#origin, this.#scale] = [fit.middle, scale];
  }
}
