// The regions at all levels, and which nodes lie in each.

/**
 * @typedef {object} Region
 * @property {"continent" | "community" | "district"} level
 * @property {number} number Within its level, as in the table of regions.
 * @property {number | null} parent A place in the list of regions.
 * @property {string} name
 * @property {string[]} words
 * @property {number} size
 * @property {number} firmness
 * @property {import("./dom.js").Rgb} color
 * @property {string[]} lines Its name as the map shows it. One that is not drawn has none.
 * @property {number} leads How many of the lines are large.
 * @property {[number, number][]} spots The places for its name, the best first.
 * @property {number} side That of a square as large as its land.
 */

export const LEVELS = /** @type {const} */ (["continent", "community", "district"]);
export const PLURALS = { continent: "continents", community: "communities", district: "districts" };
/** In place of a region. */
export const NOWHERE = -1;

export class Atlas {
  /** @type {Map<Region["level"], Int32Array>} For each region, the one that it counts for at a level. */
  #holders = new Map();

  /**
   * @param {import("./bytes.js").Reader} list
   * @param {import("./bytes.js").Reader} membership
   * @param {number} nodes
   */
  constructor(list, membership, nodes) {
    /** @type {Region[]} By level, and within each from the largest down. */
    this.regions = JSON.parse(new TextDecoder().decode(list.bytes));
    /** The least region that holds each node. */
    this.least = new Int32Array(nodes);
    for (let node = 0; node < nodes; node++) this.least[node] = membership.count() - 1;
    /** Whether the places of the names still hold. */
    this.isSited = true;
  }

  /**
   * A region and those that hold it, the widest first.
   * @param {number} region
   * @returns {number[]}
   */
  lineage(region) {
    return region === NOWHERE
      ? []
      : [...this.lineage(this.regions[region].parent ?? NOWHERE), region];
  }

  /**
   * Gives the region that a node counts for at a level. A community that has no districts or no
   * continent stands in for them.
   * @param {Region["level"]} level
   * @returns {(node: number) => number}
   */
  at(level) {
    const isWithin = (/** @type {number} */ region) =>
      LEVELS.indexOf(this.regions[region].level) >= LEVELS.indexOf(level);
    const holders =
      this.#holders.get(level) ??
      Int32Array.from(this.regions, (_, region) => this.lineage(region).find(isWithin) ?? region);
    this.#holders.set(level, holders);
    return (node) => (this.least[node] === NOWHERE ? NOWHERE : holders[this.least[node]]);
  }

  /** @param {(region: Region) => boolean} fits */
  where(fits) {
    return this.regions.flatMap((region, place) => (fits(region) ? [place] : []));
  }
}
