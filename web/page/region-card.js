// The cards of a chosen region, and of the list of all.

import { PLURALS } from "./atlas.js";
import { counted, grouped, make, row } from "./dom.js";
import { inSlices } from "./pacing.js";
import { actionButton, actionRow, nodeRow, pagedList, regionRow, remark } from "./rows.js";
import { scaleOf } from "./scale.js";
import { closestPairs, percent, traitsOf } from "./survey.js";

const FIRMNESS = [
  "It may be chance: a network without any structure has regions as clear as this.",
  "It is loose: its links stay inside only somewhat more often than by chance.",
  "It is firm: its links stay inside far more often than by chance.",
  "It is very firm: few of its links leave it.",
];
const MOST_TRAITS = 5;
/** The closest pairs are sought among so many of the largest regions. */
const MOST_PAIRED = 200;

/**
 * @param {import("./data.js").MapData} data
 * @param {Uint32Array} members
 */
async function traitList(data, members) {
  const traits = [];
  for (const { key } of data.facts.columns.filter(({ key }) => key.startsWith("attribute:"))) {
    const column = await data.column(key);
    if (column) traits.push(...traitsOf(column, await scaleOf(column), members));
  }
  traits.sort((a, b) => b.weight - a.weight);
  const list = { id: "traits", heading: "What sets it apart", first: MOST_TRAITS };
  return pagedList(list, traits, ({ name, value, own, overall }) => {
    const what = make("bdi", make("small", `${name} `), value);
    return make("li", make("p", what, make("span", own, make("small", ` map: ${overall}`))));
  });
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} place
 * @param {import("./survey.js").Survey} survey
 * @returns {Promise<import("./details.js").Card>}
 */
export async function regionCard(viewer, place, { members, inside, outside, ties }) {
  const { atlas, facts } = viewer.data;
  const { color, name, level, size, firmness, words, parent } = atlas.regions[place];
  const grade = facts.firmnessGrades.filter((least) => firmness >= least - 1e-6).length;
  const parts = atlas.where((other) => other.parent === place);
  const partsAre = parts.length > 0 ? `Its ${PLURALS[atlas.regions[parts[0]].level]}` : "";
  const figures = `A ${level} of ${counted(size, "node")}, ${percent(size / facts.nodes)} of the map, with ${counted(inside, "link")} inside and ${grouped(outside)} to the rest.`;
  const toRegion = (/** @type {number} */ region) => regionRow(viewer, region);
  return {
    heading: row(color, name),
    body: [
      Object.assign(remark(figures), { id: "figures" }),
      Object.assign(remark(FIRMNESS[grade]), {
        id: "firmness",
        title: `Firmness ${firmness} of 1`,
      }),
      ...(words.length > 0
        ? [
            Object.assign(make("ul", ...words.map((word) => make("li", make("bdi", word)))), {
              id: "words",
              className: "tags",
              ariaLabel: "Its words",
            }),
          ]
        : []),
      ...(await traitList(viewer.data, members)),
      ...pagedList({ id: "ties", heading: "Most linked to", first: 5 }, ties, ([region, count]) =>
        regionRow(viewer, region, counted(count, "link")),
      ),
      ...pagedList({ id: "members", heading: "Leading members", first: 6 }, members, (node) =>
        nodeRow(viewer, node),
      ),
      ...pagedList({ id: "parts", heading: partsAre, first: 6 }, parts, toRegion),
      ...pagedList(
        { id: "part-of", heading: "Part of", first: 2 },
        parent === null ? [] : atlas.lineage(parent),
        toRegion,
      ),
    ],
  };
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {"continent" | "community"} level
 * @returns {Promise<import("./details.js").Card>}
 */
export async function regionsCard(viewer, level) {
  const { atlas } = viewer.data;
  const regions = atlas.where((region) => region.level === level);
  const pairs =
    regions.length > 1
      ? await inSlices(closestPairs(viewer.data, regions.slice(0, MOST_PAIRED)))
      : [];
  const switches = /** @type {const} */ (["continent", "community"]).map((own) => {
    const button = actionButton(PLURALS[own], () => viewer.open(own));
    return Object.assign(button, { id: `list-${own}`, ariaPressed: String(own === level) });
  });
  return {
    heading: ["Regions"],
    body: [
      ...(atlas.regions[0]?.level === "continent" ? [actionRow(...switches)] : []),
      ...pagedList({ id: "largest", heading: "The largest", first: 8 }, regions, (region) =>
        regionRow(viewer, region),
      ),
      ...pagedList(
        { id: "closest", heading: "The most closely linked", first: 3 },
        pairs ?? [],
        ([a, b, count]) => {
          const item = regionRow(viewer, a, counted(count, "link"));
          item
            .querySelector("bdi")
            ?.replaceChildren(
              make("bdi", atlas.regions[a].name),
              make("small", " and "),
              make("bdi", atlas.regions[b].name),
            );
          return item;
        },
      ),
    ],
  };
}
