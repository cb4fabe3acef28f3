// How names keep and lose their places as the map moves under them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { Labels, besides } from "../page/labels.js";

const SCREEN = { left: 0, top: 0, right: 600, bottom: 400 };
const CONVENTIONS = { secondLine: 1 };

/** The side that a name is on at each step, while its node passes from right to left under a card. */
function sidesUnder(card, y) {
  const labels = new Labels({ measureText: () => ({ width: 30 }) }, CONVENTIONS);
  return [400, 350, 300, 250, 200].map((x) => {
    const wish = {
      key: 1,
      spots: besides(x, y),
      leads: 1,
      clearance: 6,
      lines: () => ["name"],
      size: 12,
    };
    labels.place([[wish]], SCREEN, [card], 10);
    return wish.spots[labels.placed.get(1)?.spot]?.side ?? 0;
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

test("a region's name tries its other spots before it is dropped", () => {
  const labels = new Labels({ measureText: () => ({ width: 80 }) }, CONVENTIONS);
  const spots = [200, 210, 260].map((y) => ({ x: 300, y, side: 0 }));
  const wish = (key) => ({ key, spots, clearance: 0, lines: () => ["a", "b"], leads: 1, size: 12 });
  labels.place([[-1, -2, -3].map(wish)], SCREEN, [], 10);
  const taken = [-1, -2, -3].map((key) => labels.placed.get(key)?.spot);
  assert.deepEqual(taken, [0, 2, undefined]);
});
