// One value for each node: a label, a community, a degree or an attribute.

import { Texts } from "./bytes.js";

/**
 * @typedef {object} ColumnFacts
 * @property {string} key Its name in the address.
 * @property {string} name
 * @property {boolean} hasColors
 * @property {boolean} hasRadii
 * @property {{color: import("./dom.js").Rgb, text: string}[] | null} range The legend of a gradient.
 */

/** The place in the dictionary of a node that has no value. */
export const NO_VALUE = -1;

export class Column {
  /** @type {Uint32Array | undefined} */
  #counts;

  /**
   * @param {ColumnFacts} facts
   * @param {import("./bytes.js").Reader} reader
   * @param {number} nodes
   */
  constructor(facts, reader, nodes) {
    this.facts = facts;
    /** Each node's place in the dictionary. */
    this.places = new Int32Array(nodes);
    let distinct = 0;
    for (let node = 0; node < nodes; node++) {
      const code = reader.count();
      this.places[node] = code === 0 ? NO_VALUE : code === 1 ? distinct++ : code - 2;
    }
    this.colors = reader.take(facts.hasColors ? 3 * distinct : 0);
    /** The first is that of a node without a value. */
    this.radii = new Float32Array(facts.hasRadii ? 1 + distinct : 0).map(() => reader.real());
    this.texts = new Texts(reader.take(reader.bytes.length - reader.at), distinct);
  }

  /** @param {number} node */
  text(node) {
    return this.places[node] === NO_VALUE ? null : this.texts.get(this.places[node]);
  }

  /**
   * @param {number} place
   * @returns {import("./dom.js").Rgb}
   */
  color(place) {
    return [this.colors[3 * place], this.colors[3 * place + 1], this.colors[3 * place + 2]];
  }

  /**
   * The nodes that have a value, or none.
   * @param {number} place
   */
  count(place) {
    if (!this.#counts) {
      const counts = (this.#counts = new Uint32Array(this.texts.length - NO_VALUE));
      for (let node = 0; node < this.places.length; node++) counts[this.places[node] - NO_VALUE]++;
    }
    return this.#counts[place - NO_VALUE];
  }

  /** The values, the most frequent first, and then no value if any node has none. */
  groups() {
    const places = Array.from({ length: this.texts.length }, (_, place) => place);
    places.sort((a, b) => this.count(b) - this.count(a) || a - b);
    return this.count(NO_VALUE) > 0 ? [...places, NO_VALUE] : places;
  }
}
