// Finds nodes by their labels or ids, whatever the case or the accents.

import { NO_VALUE } from "./column.js";

/** Letters that Unicode does not take apart into a plain one and an accent. */
const PLAIN = new Map(
  Object.entries({
    ß: "ss",
    æ: "ae",
    œ: "oe",
    ø: "o",
    ł: "l",
    đ: "d",
    ð: "d",
    þ: "th",
    ı: "i",
    ς: "σ",
    "’": "'",
  }),
);
const ODD_LETTER = new RegExp(`[${[...PLAIN.keys()].join("")}]`, "g");

/** How well a text matches, from no match to the very spelling. */
const FIT = { none: 0, within: 1, atWord: 2, atStart: 3, whole: 4, exact: 5 };

/** @param {string} text */
function fold(text) {
  const bare = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{Mn}/gu, "");
  return bare.replace(ODD_LETTER, (letter) => PLAIN.get(letter) ?? letter);
}

export class Finder {
  /** @param {import("./column.js").Column[]} columns */
  constructor(columns) {
    // One long string is searched far faster than many short ones.
    this.indexes = columns.map((column) => {
      const text = fold(column.texts.joined());
      const ends = new Uint32Array(column.texts.length);
      for (let place = 0, at = -1; place < ends.length; place++)
        ends[place] = at = text.indexOf("\0", at + 1);
      return { column, text, ends };
    });
  }

  /**
   * The best matches, and among equals the largest.
   * @param {string} query
   * @param {Uint32Array} bySize The nodes from the smallest up.
   * @param {number} most
   */
  find(query, bySize, most) {
    if (fold(query.trim()) === "" || query.includes("\0")) return [];
    const fits = this.indexes.map((index) => fitsOf(index, query.trim()));
    const byFit = Object.values(FIT).map(() => /** @type {number[]} */ ([]));
    for (let rank = bySize.length - 1; rank >= 0; rank--) {
      let best = FIT.none;
      for (let index = 0; index < fits.length; index++) {
        const place = this.indexes[index].column.places[bySize[rank]];
        if (place !== NO_VALUE) best = Math.max(best, fits[index][place]);
      }
      if (best !== FIT.none && byFit[best].length < most) byFit[best].push(bySize[rank]);
    }
    return byFit.reverse().flat().slice(0, most);
  }
}

/**
 * @param {{column: import("./column.js").Column, text: string, ends: Uint32Array}} index
 * @param {string} query
 */
function fitsOf({ column, text, ends }, query) {
  const wanted = fold(query);
  const fits = new Uint8Array(ends.length);
  for (let at = text.indexOf(wanted), place = 0; at >= 0; at = text.indexOf(wanted, at + 1)) {
    while (ends[place] < at) place++;
    const before = at === 0 ? "\0" : text[at - 1];
    let fit = FIT.atStart;
    if (before !== "\0") fit = /[\p{L}\p{N}]/u.test(before) ? FIT.within : FIT.atWord;
    if (fit === FIT.atStart && at + wanted.length === ends[place]) {
      fit = column.texts.get(place) === query ? FIT.exact : FIT.whole;
    }
    fits[place] = Math.max(fits[place], fit);
  }
  return fits;
}
