// Selects the nodes that the reader draws a loop round.

import { element } from "./dom.js";

/** In pixels, the least distance between two corners. */
const CORNER_GAP = 7;

export class Lasso {
  /** @type {[number, number][]} On the screen. */
  #corners = [];
  #trace = element("lasso-trace", HTMLElement).querySelector("polygon");

  /** @param {import("./viewer.js").Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
  }

  get isDrawing() {
    return this.#corners.length > 0;
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  extend(x, y) {
    const [lastX, lastY] = this.#corners.at(-1) ?? [Infinity, Infinity];
    if (Math.hypot(x - lastX, y - lastY) < CORNER_GAP) return;
    this.#corners.push([x, y]);
    this.#trace?.setAttribute("points", this.#corners.join(" "));
  }

  /** @returns {[number, number][]} What had been drawn. */
  drop() {
    this.#trace?.setAttribute("points", "");
    return this.#corners.splice(0);
  }

  /** @returns {boolean} Whether there was a loop. */
  close() {
    const corners = this.drop();
    if (corners.length >= 3) selectWithin(this.viewer, corners);
    return corners.length >= 3;
  }
}

/**
 * The corners are rounded to a fraction of a pixel, so that an address can hold them exactly.
 * @param {import("./viewer.js").Viewer} viewer
 * @param {[number, number][]} corners On the screen.
 */
export function selectWithin(viewer, corners) {
  const { camera } = viewer;
  const lasso = corners.map(([x, y]) => {
    const { left, top } = camera.sees(0, { left: x, right: x, top: y, bottom: y });
    return /** @type {[number, number]} */ ([camera.rounded(left), camera.rounded(top)]);
  });
  viewer.isLassoing = false;
  viewer.restyle({ lasso });
}
