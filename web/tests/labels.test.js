// How names keep and lose their places as the map moves under them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Labels } from "../page/labels.js";

const SCREEN = { left: 0, top: 0, right: 600, bottom: 400 };

/** The side that a name is on at each step, while its node passes from right to left under a card. */
function sidesUnder(card, y) {
  const labels = new Labels({ measureText: () => ({ width: 30 }) });
  return [400, 350, 300, 250, 200].map((x) => {
    const wish = { key: 1, x, y, clearance: 6, lines: () => ["name"], size: 12 };
    labels.place([[wish]], SCREEN, [card], 10);
    return labels.placed.get(1)?.side ?? 0;
  });
}

test("a name that a card covers changes sides without a gap", () => {
  const card = { left: 0, top: 210, right: 300, bottom: 300 };
  assert.deepEqual(sidesUnder(card, 200), [1, 1, -1, -1, -1]);
});

test("a name does not move to a side that is off the screen", () => {
  const card = { left: 0, top: 12, right: 300, bottom: 120 };
  assert.deepEqual(sidesUnder(card, 4), [1, 1, 0, 0, 0]);
});
