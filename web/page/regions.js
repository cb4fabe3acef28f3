// The names of the communities, which show from afar.

import { clamp } from "./dom.js";

/**
 * @typedef {object} Region
 * @property {string[]} lines
 * @property {number} leads How many of the lines are large.
 * @property {[number, number][]} spots The places on its land for its name, the best first.
 * @property {number} side That of a square as large as its land.
 * @property {import("./dom.js").Rgb} color
 */

/** Once nodes are this far apart, or a region fills this share of the screen, labels take over. */
const UP_CLOSE = { spacing: 28, share: 0.9 };

/**
 * The names that suit a view, the largest first.
 * @param {import("./data.js").Facts} facts
 * @param {import("./looks.js").Looks} looks
 * @param {import("./camera.js").Camera} camera
 * @returns {import("./labels.js").Wish[]}
 */
export function regionNames({ regions, spacing, conventions }, { ink, choices }, camera) {
  if (spacing * camera.scale > UP_CLOSE.spacing || choices.group !== null) return [];
  const widest = UP_CLOSE.share * Math.max(camera.width, camera.height);
  return regions.flatMap(({ lines, leads, spots, color, side: length }, place) => {
    const side = length * camera.scale;
    if (side < conventions.leastNamed || side > widest) return [];
    const share = choices.colorBy === "community" ? conventions.nameTint : 0;
    const mixed = (/** @type {number} */ at) => Math.round(ink[at] + share * (color[at] - ink[at]));
    return {
      key: -1 - place,
      spots: spots.map(([x, y]) => ({ x: camera.screenX(x), y: camera.screenY(y), side: 0 })),
      clearance: 0,
      lines: () => lines,
      leads,
      size: Math.round(clamp(9 + side / 22, 11, Math.min(19, camera.width / 28))),
      isBold: true,
      color: /** @type {const} */ ([mixed(0), mixed(1), mixed(2)]),
    };
  });
}
