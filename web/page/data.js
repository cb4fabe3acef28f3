// The map that the page holds. Lengths are in the pixels of a picture that is `side` wide.

import { Atlas } from "./atlas.js";
import { Reader } from "./bytes.js";
import { Column } from "./column.js";
import { Links } from "./links.js";

/**
 * @typedef {object} Facts
 * @property {string} title
 * @property {string | null} caveat What the reader must know before trusting the regions.
 * @property {number} nodes
 * @property {number} edges
 * @property {number} side
 * @property {[number, number]} extent The size of the main body, which lies in the middle.
 * @property {number} spacing The mean distance between nodes that are next to each other.
 * @property {import("./dom.js").Rgb} background
 * @property {boolean} isDark
 * @property {boolean} showsLegend
 * @property {boolean} showsLabels
 * @property {boolean} hasArrows
 * @property {boolean} hasWeights
 * @property {import("./dom.js").Rgb} plainColor
 * @property {import("./dom.js").Rgb} missingColor
 * @property {number} plainRadius
 * @property {string} colorBy
 * @property {string} sizeBy
 * @property {Conventions} conventions
 * @property {import("./column.js").ColumnFacts[]} columns The first holds the labels.
 * @property {number[]} firmnessGrades From where on a region is loose, firm and very firm.
 * @property {[number, number] | null} land The size of the grid of an atlas's tint.
 */

/**
 * What a page has in common with pictures. `src/picture/look/conventions.rs` explains each.
 * @typedef {Record<"landTint" | "nameTint" | "secondLine" | "mostLetters" | "leastNamed" | "crowded", number>
 *   & {fadedAt: Record<"spacings" | "share", number>, arrow: Record<"length" | "growth" | "wing", number>}
 *   & Record<"light" | "dark", Record<"background" | "ink", import("./dom.js").Rgb>>} Conventions
 */

const STEPS_PER_PIXEL = 1024;

export class MapData {
  /** @type {Map<string, Promise<Column>>} */
  #columns = new Map();

  /**
   * @param {Facts} facts
   * @param {Reader} positions
   * @param {Links} links
   * @param {Column} labels
   * @param {Atlas} atlas
   * @param {Uint8Array | null} land
   */
  constructor(facts, positions, links, labels, atlas, land) {
    this.atlas = atlas;
    this.facts = facts;
    this.links = links;
    this.labels = labels;
    this.land = land;
    this.x = new Float32Array(facts.nodes);
    this.y = new Float32Array(facts.nodes);
    for (let node = 0, x = 0, y = 0; node < facts.nodes; node++) {
      this.x[node] = (x += positions.step()) / STEPS_PER_PIXEL;
      this.y[node] = (y += positions.step()) / STEPS_PER_PIXEL;
    }
    this.#columns.set(labels.facts.key, Promise.resolve(labels));
  }

  /** @param {Facts} facts */
  static async load(facts) {
    const linkSections = Promise.all([Reader.of("edges"), Reader.of("marks")]);
    const regionSections = Promise.all([Reader.of("regions"), Reader.of("membership")]);
    const [positions, links, labels, atlas, land] = await Promise.all([
      Reader.of("positions"),
      linkSections.then((both) => new Links(facts, ...both)),
      loadColumn(facts, 0),
      regionSections.then((both) => new Atlas(...both, facts.nodes)),
      facts.land && Reader.of("land"),
    ]);
    return new MapData(facts, positions, links, labels, atlas, land && land.bytes);
  }

  /**
   * A column, which is unpacked when it is first asked for.
   * @param {string} key
   */
  async column(key) {
    const place = this.facts.columns.findIndex((column) => column.key === key);
    if (place < 0) return null;
    const column = this.#columns.get(key) ?? loadColumn(this.facts, place);
    this.#columns.set(key, column);
    return column;
  }

  /** @param {number} node */
  label(node) {
    return this.labels.text(node) ?? "";
  }

  /**
   * What a list calls a node.
   * @param {number} node
   */
  name(node) {
    return this.label(node).trim() ? this.label(node) : "(no label)";
  }
}

/**
 * @param {Facts} facts
 * @param {number} place
 */
async function loadColumn(facts, place) {
  return new Column(facts.columns[place], await Reader.of(`column${place}`), facts.nodes);
}
