// The card of the chosen node: its attributes, and its neighbours to click on.

import { element, grouped, make, row } from "./dom.js";

/** Neighbours are listed so many at a time. */
const NEIGHBORS_A_PAGE = 100;
const DIRECTIONS = ["", "← in", "→ out", "↔ both"];

/** @param {import("./viewer.js").Viewer} viewer */
export function describeChosenNode(viewer) {
  const { data } = viewer;
  const card = element("details", HTMLElement);
  const name = element("node-name", HTMLElement);
  const list = element("neighbors", HTMLElement);
  const more = element("more-neighbors", HTMLButtonElement);
  let links = new Uint32Array();

  function listMore() {
    const listed = list.childElementCount;
    for (const link of links.subarray(listed, listed + NEIGHBORS_A_PAGE)) {
      const other = data.links.neighbors[link];
      const weight = data.facts.hasWeights ? Number(data.links.weights[link].toPrecision(6)) : "";
      const note = `${weight} ${DIRECTIONS[data.links.heads[link] ?? 0]}`.trim();
      const button = make("button", ...row(viewer.looks.color(other), data.label(other), note));
      button.addEventListener("click", () => {
        viewer.visit(other);
        name.focus();
      });
      list.append(make("li", button));
    }
    more.hidden = list.childElementCount === links.length;
  }

  async function describe() {
    const node = viewer.chosen;
    card.hidden = node === null;
    if (node === null) return;
    name.replaceChildren(...row(viewer.looks.color(node), data.label(node)));
    element("announcement", HTMLElement).textContent = `${data.label(node)} is chosen.`;
    links = viewer.linksBySize(node);
    const count = `${grouped(links.length)} neighbour${links.length === 1 ? "" : "s"}`;
    element("neighbor-count", HTMLElement).textContent = count;
    list.replaceChildren();
    listMore();
    card.scrollTop = 0;

    const attributes = data.facts.columns.slice(1);
    const columns = await Promise.all(attributes.map(({ key }) => data.column(key)));
    const rows = columns.flatMap((column) => {
      const text = column?.text(node);
      return column && text ? [make("dt", column.facts.name), make("dd", make("bdi", text))] : [];
    });
    if (viewer.chosen === node) element("attributes", HTMLElement).replaceChildren(...rows);
  }

  more.addEventListener("click", listMore);
  element("close-details", HTMLElement).addEventListener("click", () => {
    viewer.choose(null);
    viewer.surface.focus();
  });
  viewer.addEventListener("change", describe);
}
