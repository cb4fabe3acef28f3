// The selected nodes as a table.

import { LEVELS } from "./atlas.js";
import { inSlices, inStretches } from "./pacing.js";

/** A spreadsheet would run these as formulas, unless they are plain numbers. */
const FORMULA = /^[\s']*[=+\-@＝＋－＠]|^[\t\r]/;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** @param {string} text */
export function csvField(text) {
  const harmless = FORMULA.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(harmless) ? `"${harmless.replaceAll('"', '""')}"` : harmless;
}

/**
 * All that the page holds of these nodes, the largest first.
 * @param {import("./data.js").MapData} data
 * @param {import("./looks.js").Looks} looks
 */
export async function tableOf(data, looks) {
  const { atlas, facts } = data;
  const keys = new Set(["id", ...facts.columns.map(({ key }) => key)]);
  keys.delete("community");
  const columns = (await Promise.all([...keys].map((key) => data.column(key)))).filter(
    (column) => column !== null,
  );
  const levels = LEVELS.filter((level) => atlas.regions.some((region) => region.level === level));
  const regionsOf = (/** @type {number} */ node) => {
    const lineage = atlas.lineage(atlas.least[node]).map((place) => atlas.regions[place]);
    return levels.map((level) => lineage.find((region) => region.level === level)?.name ?? "");
  };
  const line = (/** @type {string[]} */ cells) => `${cells.map(csvField).join(",")}\r\n`;
  // Without the mark, Excel misreads all but ASCII.
  const pieces = [
    "\ufeff",
    line([...columns.map(({ facts }) => facts.name), ...levels.map((level) => `${level}_name`)]),
  ];
  const nodes = looks.bySize.filter((node) => looks.isShown(node)).reverse();
  /** @type {(start: number, end: number) => void} */
  const write = (start, end) => {
    const rows = Array.from(nodes.subarray(start, end), (node) =>
      line([...columns.map((column) => column.text(node) ?? ""), ...regionsOf(node)]),
    );
    pieces.push(rows.join(""));
  };
  await inSlices(inStretches(nodes.length, write, 1000));
  return new Blob(pieces, { type: "text/csv" });
}
