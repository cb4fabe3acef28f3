// The cards of a chosen node, and of the path between two.

import { counted, grouped, make, row } from "./dom.js";
import {
  actionButton,
  actionRow,
  nodeRow,
  pagedItems,
  pagedList,
  regionRow,
  remark,
} from "./rows.js";

const DIRECTIONS = ["", "← in", "→ out", "↔ both"];

/**
 * @param {import("./data.js").MapData} data
 * @param {number} link
 */
function linkNote({ facts, links }, link) {
  const weight = facts.hasWeights ? Number(links.weights[link].toPrecision(6)) : "";
  return `${weight} ${DIRECTIONS[links.heads[link] ?? 0]}`.trim();
}

/**
 * @param {import("./data.js").MapData} data
 * @param {number} node
 */
function attributeList(data, node) {
  const list = Object.assign(make("dl"), { id: "attributes" });
  const keys = data.facts.columns.slice(1).filter(({ key }) => key !== "community");
  Promise.all(keys.map(({ key }) => data.column(key))).then((columns) => {
    for (const column of columns) {
      const text = column?.text(node);
      if (column && text) list.append(make("dt", column.facts.name), make("dd", make("bdi", text)));
    }
  });
  return list;
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} node
 * @param {import("./focus.js").Light} light
 * @returns {import("./details.js").Card}
 */
export function nodeCard(viewer, node, light) {
  const { data, focus } = viewer;
  const heading = row(viewer.looks.color(node), data.name(node));
  if (focus.from === node) {
    const advice = remark("Now choose where the path should end: search for a node, or click one.");
    const cancel = actionButton("Cancel", () => viewer.refocus({ from: null }));
    return { heading, body: [advice, actionRow(cancel)] };
  }
  const widen = actionButton("Two steps", () =>
    viewer.refocus({ steps: focus.steps === 1 ? 2 : 1 }, true),
  );
  Object.assign(widen, { id: "two-steps", ariaPressed: String(focus.steps === 2) });
  const startPath = actionButton("Path to…", () => {
    viewer.refocus({ from: node, steps: 1 });
    viewer.dispatchEvent(new Event("ask"));
  });
  const unlit =
    light.reached > light.links.length ? ` The map shows ${grouped(light.links.length)}.` : "";
  const reach = remark(`${counted(light.reached, "node")} within two steps.${unlit}`);
  const regions = data.atlas.lineage(data.atlas.least[node]);
  const links = viewer.linksBySize(node);
  const count = Object.assign(make("h3", counted(links.length, "neighbour")), {
    id: "neighbor-count",
  });
  const list = { id: "neighbors", labelledBy: count.id, first: 100 };
  const neighbors = pagedItems(list, links, (link) =>
    nodeRow(viewer, data.links.neighbors[link], linkNote(data, link)),
  );
  return {
    heading,
    body: [
      attributeList(data, node),
      actionRow(widen, startPath),
      ...(focus.steps === 2 ? [reach] : []),
      ...pagedList({ id: "lies-in", heading: "Lies in", first: 3 }, regions, (region) =>
        regionRow(viewer, region, data.atlas.regions[region].level),
      ),
      count,
      ...neighbors,
    ],
  };
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {import("./focus.js").Light} light
 * @returns {import("./details.js").Card}
 */
export function pathCard(viewer, { path, links, ringed }) {
  const { data } = viewer;
  const stops = path?.length ? path : [...ringed].reverse();
  const stop = (/** @type {number} */ at) => {
    const note = path?.length && at > 0 ? linkNote(data, links[at - 1][1]) : "";
    const leave = () => viewer.refocus({ node: stops[at], from: null }, true);
    return nodeRow(viewer, stops[at], note, leave);
  };
  const places = [...stops.keys()];
  const list = pagedItems({ id: "path", labelledBy: "node-name", first: 100 }, places, stop);
  if (!path?.length) {
    return { heading: ["No path"], body: [remark("No chain of links joins these two."), ...list] };
  }
  const about = `No path is shorter${data.facts.hasArrows ? ", whichever way the links point" : ""}.`;
  return {
    heading: [`A path of ${counted(links.length, "step")}`],
    body: [remark(about), ...list],
  };
}
