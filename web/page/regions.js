// The regions' names that suit a view: continents from afar, then communities, then districts.

import { clamp } from "./dom.js";
import { besides } from "./labels.js";

/** Once nodes are this far apart, or a region fills this share of the screen, finer names take over. */
const UP_CLOSE = { spacing: 28, share: 0.9 };
/** In pixels, the least side of a district with a name, and of its community. */
const DISTRICT = { side: 44, parent: 240 };
/** Continents are named while half of the nodes lie in communities of a smaller side than this. */
const CONTINENTS_BELOW = 52;
/** So many of the largest communities take their places before all others. */
const FOREMOST = 20;
/** A name with only one spot also tries those that are this share of its side away. */
const NEARBY = [[0, -0.22], [0, 0.22], [-0.25, 0], [0.25, 0]]; // prettier-ignore

/**
 * The key of a region's name, and for such a key the region.
 * @param {number} region
 */
export function regionKey(region) {
  return -1 - region;
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} place
 * @param {boolean} isTied Whether a tie ends at its heart, beside which the name must then stay.
 * @returns {import("./labels.js").Wish}
 */
export function regionWish({ data, looks, camera }, place, isTied = false) {
  const { level, name, lines, leads, spots, color, side: length } = data.atlas.regions[place];
  const side = length * camera.scale;
  const isTinted = looks.choices.colorBy === "community" && level !== "continent";
  const share = isTinted ? data.facts.conventions.nameTint : 0;
  const mixed = (/** @type {number} */ at) =>
    Math.round(looks.ink[at] + share * (color[at] - looks.ink[at]));
  const [[x, y]] = spots;
  const around =
    spots.length > 1 ? [] : NEARBY.map(([right, down]) => [x + right * length, y + down * length]);
  const largest = Math.min(level === "district" || isTied ? 14 : 19, camera.width / 28);
  const shown = lines.length > 0 ? lines : [name];
  return {
    key: regionKey(place),
    spots: isTied
      ? besides(camera.screenX(x), camera.screenY(y))
      : [...spots, ...around].map(([x, y]) => ({
          x: camera.screenX(x),
          y: camera.screenY(y),
          side: 0,
        })),
    clearance: isTied ? 7 : 0,
    lines: () => (level === "continent" ? shown.map((line) => line.toUpperCase()) : shown),
    leads: Math.max(leads, 1),
    size: Math.round(clamp(9 + side / 22, 11, largest)),
    isBold: true,
    color: [mixed(0), mixed(1), mixed(2)],
  };
}

/**
 * The side on the screen of the community in which the median node lies.
 * @param {import("./atlas.js").Region[]} regions
 * @param {number} scale
 */
function usualSide(regions, scale) {
  const communities = regions.filter(({ level }) => level === "community");
  let left = communities.reduce((sum, { size }) => sum + size, 0) / 2;
  return (communities.find(({ size }) => (left -= size) <= 0)?.side ?? Infinity) * scale;
}

/**
 * The names in ranks, of which each comes before all of the next.
 * @param {import("./viewer.js").Viewer} viewer
 * @returns {import("./labels.js").Wish[][]}
 */
export function regionNames(viewer) {
  const { camera, data } = viewer;
  const { regions, isSited } = data.atlas;
  const { scale } = camera;
  if (!isSited || data.facts.spacing * scale > UP_CLOSE.spacing) return [];
  const widest = UP_CLOSE.share * Math.max(camera.width, camera.height);
  const seen = camera.sees(0);
  const showsContinents = usualSide(regions, scale) < CONTINENTS_BELOW;
  /** @type {Record<import("./atlas.js").Region["level"], number[]>} */
  const fitting = { continent: [], community: [], district: [] };
  regions.forEach(({ level, lines, side, parent, spots }, place) => {
    const [x, y] = spots[0];
    const isNear =
      x > seen.left - side &&
      x < seen.right + side &&
      y > seen.top - side &&
      y < seen.bottom + side;
    if (lines.length === 0 || !isNear || side * scale > widest) return;
    const hasRoom =
      level === "district"
        ? side * scale >= DISTRICT.side && regions[parent ?? place].side * scale >= DISTRICT.parent
        : side * scale >= data.facts.conventions.leastNamed;
    if (hasRoom && (level !== "continent" || showsContinents)) fitting[level].push(place);
  });
  const { continent, community, district } = fitting;
  const ranks = [continent, community.slice(0, FOREMOST), community.slice(FOREMOST), district];
  return ranks.map((rank) => rank.map((place) => regionWish(viewer, place)));
}
