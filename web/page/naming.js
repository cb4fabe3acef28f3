// Decides which names a view should show.

import { clamp } from "./dom.js";
import { besides } from "./labels.js";
import { regionKey, regionNames, regionWish } from "./regions.js";

/** In pixels. A node has a label from this radius on, and keeps it a little longer. */
const LABELLED_FROM = 3;
const KEPT_UNTIL = 2.6;
/** From this zoom on, so many of the largest nodes in view get labels however small they are. */
const ALWAYS = { zoom: 3.5, labels: 24 };
/** A selection of up to so many nodes has labels from afar. */
const FEW_SELECTED = 300;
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
 * @param {number[]} tied The regions that the chosen one is drawn with.
 */
export function placeNames(viewer, inView, tied) {
  const { data, looks, camera, labels, light } = viewer;
  const ringed = new Set(light?.ringed);
  const radius = looks.radiiAt(camera.scale);
  /** @type {(node: number) => import("./labels.js").Wish} */
  const wish = (node) => ({
    key: node,
    spots: besides(camera.screenX(data.x[node]), camera.screenY(data.y[node]), ringed.has(node)),
    clearance: ringed.has(node) ? Math.max(radius(node), 4) + 3 : Math.max(radius(node), 2),
    lines: () => [shorten(data.label(node), data.facts.conventions.mostLetters)],
    leads: 1,
    size:
      node === viewer.focus.node || node === viewer.focus.from
        ? 15
        : Math.round(clamp(10.5 + radius(node) / 5, 11, 15)),
    isBold: ringed.has(node),
    color: looks.ink,
  });

  /** @type {import("./labels.js").Wish[][]} */
  let ranks = [];
  if (light) {
    const inSight = light.nodes.filter((node) => !ringed.has(node) && cellOf(viewer, node) >= 0);
    ranks = [
      ...light.ringed.slice(0, 2).map((end) => [wish(end)]),
      light.ringed.slice(2, MOST_NEIGHBORS).map(wish),
      inSight.slice(0, MOST_NEIGHBORS).map(wish),
    ];
  } else if (data.facts.showsLabels) {
    const { region } = looks.choices;
    const { atlas } = data;
    const isOwn = (/** @type {import("./labels.js").Wish} */ { key }) =>
      region === null ||
      (regionKey(key) !== region && atlas.lineage(regionKey(key)).includes(region));
    const regions = regionNames(viewer).map((rank) => rank.filter(isOwn));
    const chosen = region !== null && atlas.isSited ? [region, ...tied] : [];
    const { spacing, conventions } = data.facts;
    const isCrowded = regions.flat().length > 0 && spacing * camera.scale < conventions.crowded;
    const isSelective = region === null && (looks.selection?.count ?? Infinity) <= FEW_SELECTED;
    const wantsAny = isSelective || camera.scale >= ALWAYS.zoom * viewer.whole.scale;
    const bySize = (/** @type {number} */ a, /** @type {number} */ b) =>
      looks.ranks[b] - looks.ranks[a];
    const showing = [...labels.placed.keys()].filter((node) => node >= 0 && looks.isShown(node));
    const kept = showing.filter((node) => wantsAny || (!isCrowded && radius(node) >= KEPT_UNTIL));
    const fresh = candidates(viewer, inView)
      .sort(bySize)
      .filter(
        (node, rank) =>
          (wantsAny && rank < ALWAYS.labels) || (!isCrowded && radius(node) >= LABELLED_FROM),
      );
    const nodes = [...new Set([...kept, ...fresh])].sort(bySize).map(wish);
    // A few matches come before the names of where they lie.
    const ofRegions = [
      chosen.map((place) => regionWish(viewer, place, place !== region)),
      ...regions,
    ];
    ranks = isSelective ? [nodes, ...ofRegions] : [...ofRegions, nodes];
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
  const { looks } = viewer;
  for (let at = inView.length - 1, left = MOST_CONSIDERED; at >= 0 && left > 0; at--) {
    if (!looks.isShown(inView[at])) continue;
    const cell = cellOf(viewer, inView[at]);
    if (cell >= 0 && !largest.has(cell)) largest.set(cell, inView[at]);
    left--;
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
