// The colour and the size of each node, by the reader's choices.

import { NO_VALUE } from "./column.js";

/**
 * @typedef {object} Style
 * @property {string} colorBy A column's key, or "none".
 * @property {string} sizeBy Likewise.
 * @property {boolean} isDark
 */

/** @typedef {Style & import("./selection.js").Criteria} Choices */

/** Discs grow with the zoom until one of the usual size has this radius, and then more slowly. */
const ROOMY_RADIUS = 6;
/** Beyond this radius a disc grows more slowly still, so that hubs do not hide the rest. */
const LARGE_RADIUS = 16;
/** Selected nodes are drawn large enough to cover so many square pixels together, up to this radius. */
const SELECTED = { area: 9000, radius: 3.5 };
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
   * @param {import("./selection.js").Selection | null} selection
   * @param {Looks} [earlier] Its colours and sizes are kept if they still hold.
   */
  constructor({ facts }, choices, colorColumn, sizeColumn, selection, earlier) {
    this.selection = selection;
    this.facts = facts;
    /** @type {Choices} */
    this.choices = choices;
    this.colorColumn = colorColumn;
    const theme = choices.isDark ? facts.conventions.dark : facts.conventions.light;
    this.background = choices.isDark === facts.isDark ? facts.background : theme.background;
    this.ink = theme.ink;
    const { colorBy, sizeBy } = earlier ? earlier.choices : choices;
    const kept = colorBy === choices.colorBy && sizeBy === choices.sizeBy ? earlier : undefined;
    /** @type {Uint32Array} */
    this.colors = kept?.colors ?? this.#packedColors();
    /** @type {Float32Array} */
    this.radii = kept?.radii ?? radiiOf(facts, sizeColumn);
    /** @type {Uint32Array} The nodes from the smallest up. */
    this.bySize = kept?.bySize ?? sortedBySize(this.radii);
    /** @type {Uint32Array} Each node's place among those. */
    this.ranks = kept?.ranks ?? new Uint32Array(facts.nodes);
    if (!kept) for (let rank = 0; rank < facts.nodes; rank++) this.ranks[this.bySize[rank]] = rank;
  }

  /**
   * @param {import("./data.js").MapData} data
   * @param {Choices} choices
   * @param {import("./selection.js").Selection | null} selection
   * @param {Looks} [earlier]
   */
  static async of(data, choices, selection, earlier) {
    const columns = await Promise.all([data.column(choices.colorBy), data.column(choices.sizeBy)]);
    return new Looks(data, choices, ...columns, selection, earlier);
  }

  #packedColors() {
    const colors = new Uint32Array(this.facts.nodes);
    for (let node = 0; node < colors.length; node++) colors[node] = packed(this.color(node));
    return colors;
  }

  /** @param {number} node */
  color(node) {
    if (!this.colorColumn) return this.facts.plainColor;
    const place = this.colorColumn.places[node];
    return place === NO_VALUE ? this.facts.missingColor : this.colorColumn.color(place);
  }

  /**
   * Whether a node is in the selection, if there is one.
   * @param {number} node
   */
  isShown(node) {
    return this.selection === null || this.selection.mask[node] === 1;
  }

  /** The least radius of a selected node, so that a few among many can be seen. */
  get leastSelected() {
    if (!this.selection) return 0;
    return Math.min(Math.sqrt(SELECTED.area / Math.PI / this.selection.count), SELECTED.radius);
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
    if (nodes.length > this.bySize.length / 16) {
      const isAmong = new Uint8Array(this.bySize.length);
      for (let at = 0; at < nodes.length; at++) isAmong[this.ranks[nodes[at]]] = 1;
      for (let rank = 0, at = 0; at < nodes.length; rank++) {
        if (isAmong[rank]) nodes[at++] = this.bySize[rank];
      }
      return nodes;
    }
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.ranks[nodes[at]];
    nodes.sort();
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.bySize[nodes[at]];
    return nodes;
  }
}

/**
 * @param {import("./data.js").Facts} facts
 * @param {import("./column.js").Column | null} column
 */
function radiiOf({ nodes, plainRadius }, column) {
  const radii = new Float32Array(nodes).fill(plainRadius);
  for (let node = 0; column && node < nodes; node++)
    radii[node] = column.radii[column.places[node] - NO_VALUE];
  return radii;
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
