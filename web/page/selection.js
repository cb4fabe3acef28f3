// The nodes that pass all of the reader's choices.

import { NO_VALUE } from "./column.js";
import { inSlices, inStretches } from "./pacing.js";
import { enclosure } from "./polygon.js";
import { scaleOf } from "./scale.js";
import { fold } from "./words.js";

/**
 * What a column's values must be. A part that is left out lets all pass.
 * @typedef {object} Filter
 * @property {string} key
 * @property {string} [from] The least number or date.
 * @property {string} [to] The greatest.
 * @property {string[]} [values] It is one of these. The empty text stands for no value.
 * @property {string} [text] It holds this.
 */

/**
 * @typedef {object} Criteria
 * @property {number | null} group The only value of the colours' column to show.
 * @property {number | null} region
 * @property {string} matching A query whose matches are lit.
 * @property {Filter[]} filters
 * @property {import("./polygon.js").Polygon | null} lasso
 */

/** @typedef {{mask: Uint8Array, count: number}} Selection The mask has 1 for each node that passes. */

/** @type {Criteria} */
export const EVERYTHING = { group: null, region: null, matching: "", filters: [], lasso: null };

/** @param {Filter} filter */
export function isSet({ from, to, values, text }) {
  return Boolean(from || to || values?.length || text);
}

/**
 * @param {import("./data.js").MapData} data
 * @param {import("./finder.js").Finder} finder
 * @param {import("./looks.js").Choices} choices
 * @param {() => boolean} isWanted
 * @returns {Promise<Selection | null | undefined>} Null if nothing is chosen.
 */
export async function select(data, finder, choices, isWanted) {
  const { group, region, matching, filters, lasso } = choices;
  /** @type {((node: number) => boolean)[]} */
  const tests = [];
  if (group !== null) {
    const column = await data.column(choices.colorBy);
    tests.push((node) => column?.places[node] === group);
  }
  if (region !== null) {
    const regionOf = data.atlas.at(data.atlas.regions[region].level);
    tests.push((node) => regionOf(node) === region);
  }
  if (matching) {
    const found = await finder.nodes(matching, 1, isWanted);
    tests.push((node) => found?.matches[node] === 1);
  }
  for (const filter of filters.filter(isSet)) {
    const column = await data.column(filter.key);
    const passes =
      column && (await inSlices(passing(column, await scaleOf(column), filter), isWanted));
    if (column && passes) tests.push((node) => passes[column.places[node] - NO_VALUE] === 1);
  }
  if (lasso) {
    const holds = enclosure(lasso);
    tests.push((node) => holds(data.x[node], data.y[node]));
  }
  return tests.length === 0 ? null : inSlices(sift(data.facts.nodes, tests), isWanted);
}

/**
 * @param {number} nodes
 * @param {((node: number) => boolean)[]} tests
 * @returns {import("./pacing.js").Work<Selection>}
 */
function* sift(nodes, tests) {
  const mask = new Uint8Array(nodes).fill(1);
  let count = nodes;
  for (const passes of tests) {
    yield* inStretches(nodes, (start, end) => {
      for (let node = start; node < end; node++) {
        if (mask[node] === 0 || passes(node)) continue;
        mask[node] = 0;
        count--;
      }
    });
  }
  return { mask, count };
}

/**
 * Whether a node without a value passes, and then whether each text of the dictionary does.
 * @param {import("./column.js").Column} column
 * @param {import("./scale.js").Scale | null | undefined} scale
 * @param {Filter} filter
 * @returns {import("./pacing.js").Work<Uint8Array>}
 */
function* passing({ texts }, scale, { from, to, values = [], text = "" }) {
  const passes = new Uint8Array(1 + texts.length);
  const wanted = text.match(/[\p{L}\p{N}]/u) ? fold(text).trim() : "";
  const listed = new Set(values);
  const hasBounds = scale && (from || to);
  const low = from && scale ? scale.read(from) : -Infinity;
  const high = to && scale ? scale.read(to, true) : Infinity;
  passes[0] = Number(listed.has("") && !hasBounds && !text);
  /** @type {(start: number, end: number) => void} */
  const look = (start, end) => {
    const folded = wanted ? fold(texts.joined(start, end)).split("\0") : [];
    for (let place = start; place < end; place++) {
      const isWithin = !hasBounds || (scale.amounts[place] >= low && scale.amounts[place] <= high);
      // Signs alone have no words, and are looked for as they are.
      const holdsText = wanted
        ? folded[place - start].includes(wanted)
        : !text || texts.get(place).includes(text);
      passes[1 + place] = Number(
        isWithin && holdsText && (listed.size === 0 || listed.has(texts.get(place))),
      );
    }
  };
  yield* inStretches(texts.length, look, 4000);
  return passes;
}
