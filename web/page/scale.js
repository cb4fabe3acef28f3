// A column of numbers or dates, as amounts that can be compared.

import { NO_VALUE } from "./column.js";
import { inSlices, inStretches } from "./pacing.js";

/**
 * @typedef {object} Scale
 * @property {Float64Array} amounts That of each text in the column's dictionary, or NaN.
 * @property {Float64Array} sorted Those of all nodes that have one.
 * @property {(text: string, isUpper?: boolean) => number} read An upper bound takes in all of a year or a month.
 */

const YEAR_FIRST = /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?(?:[T ](\d\d?):(\d\d)(?::(\d\d))?.*)?$/;
const YEAR_LAST = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?:,? (\d\d?):(\d\d)(?::(\d\d))?.*)?$/;
/** So many texts tell whether a column holds dates. */
const DATE_SAMPLE = 500;

/** @type {WeakMap<import("./column.js").Column, Promise<Scale | null | undefined>>} */
const SCALES = new WeakMap();

/**
 * @param {import("./column.js").Column} column
 * @returns {Promise<Scale | null | undefined>} Nothing for a column of other texts.
 */
export function scaleOf(column) {
  const scale = SCALES.get(column) ?? inSlices(measure(column));
  SCALES.set(column, scale);
  return scale;
}

/** @param {string} text */
function readNumber(text) {
  return text.trim() === "" ? NaN : Number(text);
}

/**
 * Reads the dates of a column, unless it has none or leaves it open whether days or months come first.
 * @param {import("./bytes.js").Texts} texts
 * @returns {Scale["read"] | null}
 */
function dateReader(texts) {
  const stride = Math.ceil(texts.length / DATE_SAMPLE);
  const sample = Array.from({ length: texts.length / stride }, (_, at) => texts.get(at * stride));
  const [isDayFirst, isDaySecond] = [1, 2].map((group) =>
    sample.some((text) => Number(YEAR_LAST.exec(text)?.[group]) > 12),
  );
  /** The groups of the year, the month and the day. */
  const order = isDayFirst === isDaySecond ? null : isDayFirst ? [3, 2, 1] : [3, 1, 2];
  /** @type {Scale["read"]} */
  const read = (text, isUpper = false) => {
    const last = YEAR_LAST.exec(text.trim());
    const groups =
      last && order
        ? [...order, 4, 5, 6].map((at) => last[at])
        : YEAR_FIRST.exec(text.trim())?.slice(1);
    const parts = (groups ?? []).filter(Boolean).map(Number);
    if (parts.length === 0 || parts[1] > 12 || parts[2] > 31) return NaN;
    if (isUpper) parts[parts.length - 1]++;
    const [year, month = 1, day = 1, ...clock] = parts;
    return Date.UTC(year, month - 1, day, ...clock) - Number(isUpper);
  };
  const dates = sample.filter((text) => text.length > 4 && !Number.isNaN(read(text)));
  return dates.length > 0.9 * sample.length ? read : null;
}

/**
 * @param {import("./column.js").Column} column
 * @returns {import("./pacing.js").Work<Scale | null>}
 */
function* measure({ facts, texts, places }) {
  const read = facts.hasRadii ? readNumber : facts.key === "community" ? null : dateReader(texts);
  if (!read) return null;
  const amounts = new Float64Array(texts.length);
  const counts = new Uint32Array(texts.length);
  yield* inStretches(
    texts.length,
    (start, end) => {
      for (let place = start; place < end; place++) amounts[place] = read(texts.get(place));
    },
    4000,
  );
  yield* inStretches(places.length, (start, end) => {
    for (let node = start; node < end; node++)
      if (places[node] !== NO_VALUE) counts[places[node]]++;
  });
  // Sorting the different amounts is far less work than sorting those of all nodes.
  const order = Uint32Array.from(amounts.keys()).filter((place) => Number.isFinite(amounts[place]));
  const sorted = new Float64Array(order.reduce((sum, place) => sum + counts[place], 0));
  const areFew = order.length < places.length / 20;
  if (areFew) order.sort((a, b) => amounts[a] - amounts[b]);
  let filled = 0;
  order.forEach((place) => {
    sorted.fill(amounts[place], filled, filled + counts[place]);
    filled += counts[place];
  });
  yield;
  return sorted.length > 0 ? { amounts, sorted: areFew ? sorted : sorted.sort(), read } : null;
}

/**
 * How many of the sorted amounts are below one, or with `orEqual` not above it.
 * @param {Float64Array} sorted
 * @param {number} amount
 */
export function rankOf(sorted, amount, orEqual = false) {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < amount || (orEqual && sorted[middle] === amount)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * One of the column's amounts, as the column spells it.
 * @param {import("./column.js").Column} column
 * @param {Scale} scale
 * @param {number} amount
 */
export function spelled(column, { amounts }, amount) {
  return column.texts.get(amounts.indexOf(amount));
}
