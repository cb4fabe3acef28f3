// How the words of a query fit a text, whatever its case, its accents and its separators.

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
  }),
);
const ODD_LETTER = new RegExp(`[${[...PLAIN.keys()].join("")}]`, "g");
/** `c++`, `c#` and emoji are words too. */
const SEPARATORS = /[^\p{L}\p{N}\p{Mc}\p{So}+#\0/]+/gu;
/** These part a text more strongly, as an owner from a name or a title from its subtitle. */
const BREAKS = /[/:|@]/g;

/** From no match to a whole word. */
export const FIT = { none: 0, typo: 1, within: 2, atStart: 3, whole: 4 };
/** In a shorter word, a typo would fit nearly anything. */
const SHORTEST_TYPO = 4;

/**
 * Gives plain small letters, with a space before and after each word. Zeros stay, and part the texts.
 * A break within a text becomes the word `/`.
 * @param {string} text
 */
export function fold(text) {
  const bare = text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{Mn}/gu, "")
    .replace(ODD_LETTER, (letter) => PLAIN.get(letter) ?? letter);
  return ` ${bare.replaceAll("\0", " \0 ").replace(BREAKS, " / ")} `.replace(SEPARATORS, " ");
}

/**
 * The different words of a query, the longest first.
 * @param {string} query
 */
export function wordsOf(query) {
  const words = new Set(
    fold(query.replaceAll("\0", " "))
      .split(" ")
      .filter((word) => word && word !== "/"),
  );
  return [...words].sort((a, b) => b.length - a.length);
}

/**
 * Visits the places of a folded text that a word fits.
 * @param {string} text
 * @param {string} word
 * @param {(at: number, fit: number) => void} visit
 */
export function eachFit(text, word, visit) {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const endsWord = text[at + word.length] === " ";
    visit(at, text[at - 1] !== " " ? FIT.within : endsWord ? FIT.whole : FIT.atStart);
  }
  if (word.length < SHORTEST_TYPO) return;
  // One typo leaves the part before the middle letter whole, or else the part after it.
  const middle = word.length >> 1;
  const [head, tail] = [` ${word.slice(0, middle)}`, `${word.slice(middle + 1)} `];
  for (let at = text.indexOf(head); at >= 0; at = text.indexOf(head, at + 1)) {
    if (isOneTypoFrom(text, at + 1, word)) visit(at + 1, FIT.typo);
  }
  for (let at = text.indexOf(tail); at >= 0; at = text.indexOf(tail, at + 1)) {
    for (let start = at - middle - 2; start <= at - middle; start++) {
      if (text[start - 1] === " " && isOneTypoFrom(text, start, word)) visit(start, FIT.typo);
    }
  }
}

/**
 * Whether the text's word at `start` differs by a letter that is wrong, extra or missing, or by two
 * that are swapped. A missing space counts as a letter.
 * @param {string} text
 * @param {number} start
 * @param {string} word
 */
function isOneTypoFrom(text, start, word) {
  let same = 0;
  while (same < word.length && text[start + same] === word[same]) same++;
  const at = start + same;
  /** @type {(inText: number, inWord: number) => boolean} */
  const restFits = (inText, inWord) =>
    text[at + inText + word.length - same - inWord] === " " &&
    text.startsWith(word.slice(same + inWord), at + inText);
  if (same === word.length) return false;
  const areSwapped = text[at] === word[same + 1] && text[at + 1] === word[same];
  const isWrong = text[at] !== " " && restFits(1, 1);
  return isWrong || restFits(0, 1) || restFits(1, 0) || (areSwapped && restFits(2, 2));
}

/**
 * The worst fit of any of the words.
 * @param {string} text Folded.
 * @param {string[]} words
 */
export function fitOfAll(text, words) {
  let worst = FIT.whole;
  for (const word of words) {
    let best = FIT.none;
    eachFit(text, word, (_, fit) => (best = Math.max(best, fit)));
    worst = Math.min(worst, best);
    if (worst === FIT.none) break;
  }
  return worst;
}
