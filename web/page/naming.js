// Decides which names a view should show.

import { clamp } from "./dom.js";
import { besides } from "./labels.js";
import { regionNames } from "./regions.js";

/** In pixels. A node has a label from this radius on, and keeps it a little longer. */
const LABELLED_FROM = 3;
const KEPT_UNTIL = 2.6;
/** While nodes are nearer than this, region names have the map to themselves. */
const CROWDED = 9;
/** The square pixels of screen for each name. */
const ROOM = 9000;
/** The screen is cut into so many cells each way, and the largest node of each is a candidate. */
const CELLS = 22;
/** The most nodes that are looked at for that. */
const MOST_CONSIDERED = 30_000;
const MOST_NEIGHBORS = 300;

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {Uint32Array} inView From the smallest up.
 */
export function placeNames(viewer, inView) {
  const { data, looks, camera, labels, chosen } = viewer;
  const radius = looks.radiiAt(camera.scale);
  /** @type {(node: number) => import("./labels.js").Wish} */
  const wish = (node) => ({
    key: node,
    spots: besides(camera.screenX(data.x[node]), camera.screenY(data.y[node])),
    clearance: node === chosen ? Math.max(radius(node), 4) + 3 : Math.max(radius(node), 2),
    lines: () => [shorten(data.label(node), data.facts.conventions.mostLetters)],
    leads: 1,
    size: node === chosen ? 15 : Math.round(clamp(10.5 + radius(node) / 5, 11, 15)),
    isBold: node === chosen,
    color: looks.ink,
  });

  /** @type {import("./labels.js").Wish[][]} */
  let ranks = [];
  if (chosen !== null) {
    const neighbors = viewer.chosenLinks.map((link) => data.links.neighbors[link]);
    const inSight = [...neighbors].filter((node) => cellOf(viewer, node) >= 0);
    ranks = [[wish(chosen)], inSight.slice(0, MOST_NEIGHBORS).map(wish)];
  } else if (data.facts.showsLabels) {
    const regions = regionNames(data.facts, looks, camera);
    const isCrowded = regions.length > 0 && data.facts.spacing * camera.scale < CROWDED;
    const showing = [...labels.placed.keys()];
    const kept = showing.filter((node) => node >= 0 && radius(node) >= KEPT_UNTIL);
    const fresh = candidates(viewer, inView).filter((node) => radius(node) >= LABELLED_FROM);
    const nodes = [...new Set([...kept, ...fresh])].filter((node) => looks.isShown(node));
    nodes.sort((a, b) => looks.ranks[b] - looks.ranks[a]);
    ranks = [regions, isCrowded ? [] : nodes.map(wish)];
  }
  const screen = { left: 0, top: 0, right: camera.width, bottom: camera.height };
  labels.place(ranks, screen, viewer.obstacles(), (camera.width * camera.height) / ROOM);
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {Uint32Array} inView
 */
function candidates(viewer, inView) {
  /** @type {Map<number, number>} */
  const largest = new Map();
  for (const node of inView.subarray(-MOST_CONSIDERED)) {
    const cell = cellOf(viewer, node);
    if (cell >= 0 && viewer.looks.isShown(node)) largest.set(cell, node);
  }
  return [...largest.values()];
}

/**
 * A node's cell of the screen, or -1 if it is out of sight.
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} node
 */
function cellOf({ camera, data }, node) {
  const column = Math.floor((CELLS * camera.screenX(data.x[node])) / camera.width);
  const line = Math.floor((CELLS * camera.screenY(data.y[node])) / camera.height);
  return column >= 0 && column < CELLS && line >= 0 && line < CELLS ? line * CELLS + column : -1;
}

/**
 * @param {string} text
 * @param {number} most
 */
function shorten(text, most) {
  const letters = [...text.slice(0, 4 * most)];
  return letters.length > most ? `${letters.slice(0, most).join("")}…` : text;
}
