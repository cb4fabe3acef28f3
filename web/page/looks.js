// The colour and the size of each node, by the reader's choices.

import { NO_VALUE } from "./column.js";

/**
 * @typedef {object} Choices
 * @property {string} colorBy A column's key, or "none".
 * @property {string} sizeBy Likewise.
 * @property {number | null} group The only value of the colours' column to show.
 * @property {boolean} isDark
 */

/** Discs grow with the zoom until one of the usual size has this radius, and then more slowly. */
const ROOMY_RADIUS = 6;
/** Beyond this radius a disc grows more slowly still, so that hubs do not hide the rest. */
const LARGE_RADIUS = 16;
/** Sizes are told apart in so many steps, to sort them by counting. */
const SIZE_STEPS = 4096;

/**
 * As WebGL reads it: red in the lowest byte.
 * @param {import("./dom.js").Rgb} color
 */
export function packed([red, green, blue]) {
  return red | (green << 8) | (blue << 16);
}

export class Looks {
  /**
   * @param {import("./data.js").MapData} data
   * @param {Choices} choices
   * @param {import("./column.js").Column | null} colorColumn
   * @param {import("./column.js").Column | null} sizeColumn
   */
  constructor({ facts }, choices, colorColumn, sizeColumn) {
    this.facts = facts;
    this.choices = choices;
    this.colorColumn = colorColumn;
    const theme = choices.isDark ? facts.conventions.dark : facts.conventions.light;
    this.background = choices.isDark === facts.isDark ? facts.background : theme.background;
    this.ink = theme.ink;
    this.colors = new Uint32Array(facts.nodes);
    this.radii = new Float32Array(facts.nodes);
    for (let node = 0; node < facts.nodes; node++) {
      this.colors[node] = packed(this.color(node));
      this.radii[node] = sizeColumn
        ? sizeColumn.radii[sizeColumn.places[node] + 1]
        : facts.plainRadius;
    }
    /** The nodes from the smallest up, and each node's place among them. */
    this.bySize = sortedBySize(this.radii);
    this.ranks = new Uint32Array(facts.nodes);
    this.bySize.forEach((node, rank) => (this.ranks[node] = rank));
  }

  /**
   * @param {import("./data.js").MapData} data
   * @param {Choices} choices
   */
  static async of(data, choices) {
    const columns = await Promise.all([data.column(choices.colorBy), data.column(choices.sizeBy)]);
    return new Looks(data, choices, ...columns);
  }

  /** @param {number} node */
  color(node) {
    if (!this.colorColumn) return this.facts.plainColor;
    const place = this.colorColumn.places[node];
    return place === NO_VALUE ? this.facts.missingColor : this.colorColumn.color(place);
  }

  /**
   * Whether a node is in the isolated group, if there is one.
   * @param {number} node
   */
  isShown(node) {
    return this.choices.group === null || this.colorColumn?.places[node] === this.choices.group;
  }

  /**
   * Gives a node's radius on the screen.
   * @param {number} scale
   * @returns {(node: number) => number}
   */
  radiiAt(scale) {
    const { radii, facts } = this;
    if (this.choices.sizeBy === "layout") return (node) => Math.max(radii[node] * scale, 0.6);
    const growth = scale * Math.min(1, (ROOMY_RADIUS / (facts.plainRadius * scale)) ** 0.5);
    const least = Math.min(0.14 * facts.spacing * scale, 3);
    return (node) => {
      const radius = Math.max(radii[node] * growth, least);
      return radius > LARGE_RADIUS ? Math.sqrt(radius * LARGE_RADIUS) : radius;
    };
  }

  /**
   * Sorts nodes in place, from the smallest up.
   * @param {Uint32Array} nodes
   */
  sort(nodes) {
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.ranks[nodes[at]];
    nodes.sort();
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.bySize[nodes[at]];
    return nodes;
  }
}

/** @param {Float32Array} radii */
function sortedBySize(radii) {
  const largest = radii.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const step = (/** @type {number} */ node) => Math.floor((radii[node] / largest) * SIZE_STEPS);
  const next = new Uint32Array(SIZE_STEPS + 2);
  for (let node = 0; node < radii.length; node++) next[step(node) + 1]++;
  for (let at = 1; at < next.length; at++) next[at] += next[at - 1];
  const sorted = new Uint32Array(radii.length);
  // Among equals, the order of the Morton curve would lay the discs like roof tiles.
  const stride = radii.length % 7919 === 0 ? 7907 : 7919;
  for (let turn = 0, node = 0; turn < radii.length; turn++, node = (node + stride) % radii.length) {
    sorted[next[step(node)]++] = node;
  }
  return sorted;
}
