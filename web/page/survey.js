// The figures of a region: its members, its links to others, and the values that set it apart.

import { NOWHERE } from "./atlas.js";
import { NO_VALUE } from "./column.js";
import { inStretches } from "./pacing.js";
import { rankOf, spelled } from "./scale.js";

/** A value sets a region apart if it has this share of it, and so many times its share of the map. */
const LEAST_SHARE = 0.1;
const LEAST_LIFT = 1.5;
/** A median does if it is so far from the middle of the map's amounts, as a share of the nodes. */
const LEAST_SHIFT = 0.15;

/**
 * @typedef {object} Survey
 * @property {Uint32Array} members Those with the most links within the region first.
 * @property {number} inside The links between two members.
 * @property {number} outside The links that leave it.
 * @property {[number, number][]} ties Other regions of its level with their links to it, the most first.
 */

/** @typedef {{name: string, value: string, own: string, overall: string, weight: number}} Trait */

/** @type {(a: [number, number], b: [number, number]) => number} */
const byFallingCount = (a, b) => b[1] - a[1] || a[0] - b[0];

/**
 * @param {import("./data.js").MapData} data
 * @param {number} region
 * @returns {import("./pacing.js").Work<Survey>}
 */
export function* surveyRegion({ atlas, links, facts }, region) {
  const regionOf = atlas.at(atlas.regions[region].level);
  const counts = new Uint32Array(atlas.regions.length - NOWHERE);
  const within = new Uint32Array(facts.nodes);
  /** @type {number[]} */
  const members = [];
  yield* inStretches(facts.nodes, (start, end) => {
    for (let node = start; node < end; node++) {
      if (regionOf(node) !== region) continue;
      members.push(node);
      for (let link = links.starts[node]; link < links.starts[node + 1]; link++) {
        const other = regionOf(links.neighbors[link]);
        counts[other - NOWHERE]++;
        if (other === region) within[node]++;
      }
    }
  });
  members.sort((a, b) => within[b] - within[a] || links.degree(b) - links.degree(a));
  const own = counts[region - NOWHERE];
  /** @type {[number, number][]} */
  const all = atlas.regions.map((_, other) => [other, counts[other - NOWHERE]]);
  return {
    members: Uint32Array.from(members),
    inside: own / 2,
    outside: counts.reduce((sum, count) => sum + count) - own,
    ties: all.filter(([other, count]) => other !== region && count > 0).sort(byFallingCount),
  };
}

/**
 * The pairs among some regions of one level that have the most links, each with their number.
 * @param {import("./data.js").MapData} data
 * @param {number[]} regions
 * @returns {import("./pacing.js").Work<[number, number, number][]>}
 */
export function* closestPairs({ atlas, links, facts }, regions) {
  const regionOf = atlas.at(atlas.regions[regions[0]].level);
  const ranks = new Int32Array(atlas.regions.length - NOWHERE).fill(-1);
  regions.forEach((region, rank) => (ranks[region - NOWHERE] = rank));
  const counts = new Uint32Array(regions.length ** 2);
  yield* inStretches(facts.nodes, (start, end) => {
    for (let node = start; node < end; node++) {
      const own = ranks[regionOf(node) - NOWHERE];
      for (let link = links.starts[node]; own >= 0 && link < links.starts[node + 1]; link++) {
        const other = ranks[regionOf(links.neighbors[link]) - NOWHERE];
        if (other > own) counts[own * regions.length + other]++;
      }
    }
  });
  const linked = [...counts.entries()].filter(([, count]) => count > 0).sort(byFallingCount);
  return linked.map(([pair, count]) => [
    regions[Math.floor(pair / regions.length)],
    regions[pair % regions.length],
    count,
  ]);
}

/** @param {number} share */
export function percent(share) {
  return share > 0 && share < 0.005 ? "under 1%" : `${Math.round(100 * share)}%`;
}

/**
 * What one column says of some nodes that it does not say of all.
 * @param {import("./column.js").Column} column
 * @param {import("./scale.js").Scale | null | undefined} scale
 * @param {Uint32Array} members
 * @returns {Trait[]}
 */
export function traitsOf(column, scale, members) {
  const { name } = column.facts;
  const places = Int32Array.from(members, (node) => column.places[node]).filter(
    (place) => place !== NO_VALUE,
  );
  // A few numbers, such as those of classes, are categories.
  if (scale && (column.facts.range || !column.facts.hasRadii)) {
    const amounts = Float64Array.from(places, (place) => scale.amounts[place]);
    const sorted = amounts.filter(Number.isFinite).sort();
    const [own, overall] = [sorted, scale.sorted].map((all) => all[(all.length - 1) >> 1]);
    const rank = (rankOf(scale.sorted, own) + rankOf(scale.sorted, own, true)) / 2;
    const weight = Math.abs(rank / scale.sorted.length - 0.5);
    if (sorted.length === 0 || own === overall || weight < LEAST_SHIFT) return [];
    const [here, there] = [own, overall].map((amount) => spelled(column, scale, amount));
    return [{ name, value: "median", own: here, overall: there, weight }];
  }
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const place of places) counts.set(place, (counts.get(place) ?? 0) + 1);
  return [...counts].flatMap(([place, count]) => {
    const [own, overall] = [count / members.length, column.count(place) / column.places.length];
    if (count < 2 || own < LEAST_SHARE || own < LEAST_LIFT * overall) return [];
    const value = column.texts.get(place);
    return { name, value, own: percent(own), overall: percent(overall), weight: own - overall };
  });
}
