// How the words of a query fit a text, and how a cell is kept from running as a formula.

import assert from "node:assert/strict";
import { test } from "node:test";

import { csvField } from "../page/csv.js";
import { FIT, fitOfAll, fold, wordsOf } from "../page/words.js";

const fit = (text, query) => fitOfAll(fold(text), wordsOf(query));

test("words fit in any order and across separators", () => {
  assert.equal(fit("josé/Awesome-machine_learning", "LEARNING jose  machine"), FIT.whole);
  assert.equal(fit("tokio-rs/tokio", "tokio r"), FIT.atStart);
  assert.equal(fit("MachineLearning", "machine learning"), FIT.within);
  assert.equal(fit("machine-learning", "machinelearning"), FIT.typo);
  assert.equal(fit("Learn C", "c++"), FIT.none);
});

test("every single typo is forgiven, and no more", () => {
  const typos = (word) =>
    [...`${word} `].flatMap((_, at) => {
      const [head, rest] = [word.slice(0, at), word.slice(at)];
      const swapped = rest.length > 1 ? [head + rest[1] + rest[0] + rest.slice(2)] : [];
      return [
        head + rest.slice(1),
        ...swapped,
        ...[..."abc"].flatMap((x) => [head + x + rest, head + x + rest.slice(1)]),
      ];
    });
  for (const word of ["abca", "abcab", "cabbac", "aabcabc"]) {
    const near = new Set(typos(word));
    for (const query of new Set([...near].flatMap(typos))) {
      if (query.length < 4 || word.includes(query)) continue;
      assert.equal(
        fit(`x ${word} y`, query),
        near.has(query) ? FIT.typo : FIT.none,
        `${query} for ${word}`,
      );
    }
  }
});

test("a cell that a spreadsheet would run is made harmless", () => {
  for (const text of ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1", "\t1", "'=1"]) {
    assert.match(csvField(text), /^"?'/, text);
  }
  assert.deepEqual(["-1.5", "a=b", 'a,"b"'].map(csvField), ["-1.5", "a=b", '"a,""b"""']);
});
