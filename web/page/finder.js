// Finds nodes by the words of their labels or ids, and regions by those of their names.

import { NO_VALUE } from "./column.js";
import { inSlices, inStretches } from "./pacing.js";
import { FIT, eachFit, fitOfAll, fold, wordsOf } from "./words.js";

/** One long string is searched far faster than many short ones. It holds so many texts. */
const TEXTS_A_BLOCK = 4096;
/** A better fit outweighs everything else. */
const PER_FIT = 100;
/**
 * Bonuses, in doublings of a node's links: if the query is all of a text, if it is all of a part
 * between its breaks, and if that part is the last.
 */
const FOR_BEING_ALL = 50;
const FOR_PART = 4;
const FOR_LAST_PART = 1.5;
/** A typo is offered among the best if its node has so many times their links. */
const FAMOUS = 4;

/**
 * @typedef {object} Block
 * @property {number} first The place of its first text.
 * @property {string} text
 * @property {Uint32Array} ends
 */

/**
 * @typedef {object} Found
 * @property {number[]} best
 * @property {Uint8Array} matches 1 for each node that matches. Typos count only if nothing else does.
 * @property {number} count
 */

export class Finder {
  /** @type {Promise<{column: import("./column.js").Column, blocks: Block[]}[]> | undefined} */
  #indexes;
  /** @type {string[][] | undefined} For each region, its name, and that with its words. */
  #regionTexts;

  /** @param {import("./data.js").MapData} data */
  constructor(data) {
    this.data = data;
  }

  /** Builds the index, unless that has been done. */
  prepare() {
    const build = async () => {
      const indexes = [];
      for (const column of [this.data.labels, await this.data.column("id")]) {
        if (column)
          indexes.push({ column, blocks: (await inSlices(blocksOf(column.texts))) ?? [] });
      }
      return indexes;
    };
    return (this.#indexes ??= build());
  }

  /**
   * @param {string} query
   * @param {number} most
   * @param {() => boolean} [isWanted]
   */
  async nodes(query, most, isWanted) {
    return inSlices(this.#find(await this.prepare(), query, most), isWanted);
  }

  /**
   * @param {Awaited<ReturnType<Finder["prepare"]>>} indexes
   * @param {string} query
   * @param {number} most
   * @returns {import("./pacing.js").Work<Found>}
   */
  *#find(indexes, query, most) {
    const { links, facts } = this.data;
    const scores = new Float32Array(facts.nodes);
    const words = wordsOf(query);
    const phrase = fold(query);
    for (const { column, blocks } of words.length > 0 ? indexes : []) {
      const ofTexts = new Float32Array(column.texts.length);
      for (const block of blocks) yield score(block, words, phrase, ofTexts);
      yield* inStretches(facts.nodes, (start, end) => {
        for (let node = start; node < end; node++) {
          const place = column.places[node];
          if (place !== NO_VALUE && ofTexts[place] > scores[node]) scores[node] = ofTexts[place];
        }
      });
    }
    const [exact, typo] = [new Leaders(most), new Leaders(most)];
    yield* inStretches(facts.nodes, (start, end) => {
      for (let node = start; node < end; node++) {
        if (scores[node] === 0) continue;
        const leaders = scores[node] < FIT.within * PER_FIT ? typo : exact;
        leaders.offer(node, scores[node] + Math.log2(1 + links.degree(node)));
      }
    });
    const least = (exact.count > 0 ? FIT.within : FIT.typo) * PER_FIT;
    const matches = new Uint8Array(facts.nodes);
    for (let node = 0; node < facts.nodes; node++) if (scores[node] >= least) matches[node] = 1;

    // Among a million names, somebody has made the same typo.
    const best = exact.count > 0 ? exact.items : typo.items;
    const [guess] = typo.items;
    const isFamous = (/** @type {number} */ node) =>
      links.degree(guess) > FAMOUS * links.degree(node);
    if (exact.count > 0 && guess !== undefined && best.every(isFamous)) best.splice(1, 0, guess);
    return { best: best.slice(0, most), matches, count: exact.count || typo.count };
  }

  /**
   * The regions that fit best, and among equals the largest.
   * @param {string} query
   * @param {number} most
   * @returns {import("./pacing.js").Work<number[]>}
   */
  *regions(query, most) {
    const { regions } = this.data.atlas;
    const texts = (this.#regionTexts ??= []);
    const words = wordsOf(query);
    const leaders = new Leaders(most);
    /** @type {(start: number, end: number) => void} */
    const look = (start, end) => {
      for (let place = start; place < end; place++) {
        const { name, size, words: own } = regions[place];
        const [inName, inAll] = (texts[place] ??= [fold(name), fold([name, ...own].join(" "))]);
        const fit = fitOfAll(inAll, words);
        if (fit === FIT.none || fit === FIT.within) continue;
        const isInName = fitOfAll(inName, words) === fit;
        leaders.offer(place, fit * PER_FIT + (isInName ? FOR_BEING_ALL : 0) + Math.log2(size));
      }
    };
    yield* inStretches(words.length > 0 ? regions.length : 0, look, 200);
    return leaders.items;
  }
}

/** Keeps the few items of the highest scores, and counts all. */
class Leaders {
  /** @type {number[]} */
  items = [];
  /** @type {number[]} */
  #scores = [];
  count = 0;

  /** @param {number} most */
  constructor(most) {
    this.most = most;
  }

  /**
   * @param {number} item
   * @param {number} score
   */
  offer(item, score) {
    this.count++;
    let at = this.items.length;
    while (at > 0 && this.#scores[at - 1] < score) at--;
    if (at >= this.most) return;
    this.items.splice(at, 0, item);
    this.#scores.splice(at, 0, score);
    this.items.length = this.#scores.length = Math.min(this.items.length, this.most);
  }
}

/**
 * @param {import("./bytes.js").Texts} texts
 * @returns {import("./pacing.js").Work<Block[]>}
 */
function* blocksOf(texts) {
  /** @type {Block[]} */
  const blocks = [];
  /** @type {(first: number, end: number) => void} */
  const add = (first, end) => {
    const text = fold(texts.joined(first, end));
    const ends = new Uint32Array(end - first);
    for (let place = 0, at = -1; place < ends.length; place++) {
      ends[place] = at = text.indexOf("\0", at + 1);
    }
    blocks.push({ first, text, ends });
  };
  yield* inStretches(texts.length, add, TEXTS_A_BLOCK);
  return blocks;
}

/**
 * Scores the texts of a block that fit. Only those with the longest word are tried for the others.
 * @param {Block} block
 * @param {string[]} words Those of the query.
 * @param {string} phrase All of the query, folded.
 * @param {Float32Array} scores
 */
function score({ first, text, ends }, [longest, ...others], phrase, scores) {
  let place = 0;
  eachFit(text, longest, (at, fitOfLongest) => {
    if (place > 0 && ends[place - 1] > at) place = 0;
    while (ends[place] < at) place++;
    const [start, end] = [place > 0 ? ends[place - 1] + 1 : 0, ends[place]];
    const rest = others.length > 0 ? fitOfAll(text.slice(start, end), others) : FIT.whole;
    const fit = Math.min(fitOfLongest, rest);
    if (fit === FIT.none) return;
    const isAll = end - start === phrase.length && text.startsWith(phrase, start);
    const areWhole = fit === FIT.whole || fit === FIT.typo;
    const bonus = isAll ? FOR_BEING_ALL : areWhole ? partBonus(text, at, 1 + others.length) : 0;
    // Of two texts with as many links, the shorter is more about the query.
    const own = fit * PER_FIT + bonus + Math.min(phrase.length / (end - start), 1);
    scores[first + place] = Math.max(scores[first + place], own);
  });
}

/**
 * What a text gets if its part round a place has just so many words.
 * @param {string} text
 * @param {number} at
 * @param {number} words
 */
function partBonus(text, at, words) {
  const isWithin = (/** @type {number} */ place) =>
    place >= 0 && text[place] !== "/" && text[place] !== "\0";
  let spaces = 0;
  let end = at;
  for (let before = at; isWithin(before); before--) if (text[before] === " ") spaces++;
  for (; isWithin(end); end++) if (text[end] === " ") spaces++;
  return spaces - 1 !== words ? 0 : FOR_PART + (text[end] === "/" ? 0 : FOR_LAST_PART);
}
