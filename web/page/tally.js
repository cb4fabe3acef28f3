// Says how many nodes are selected and by what, and offers to save them.

import { tableOf } from "./csv.js";
import { counted, element, grouped, offerDownload } from "./dom.js";
import { EVERYTHING, isSet } from "./selection.js";

/** @param {import("./viewer.js").Viewer} viewer */
function criteriaInWords({ data, looks }) {
  const { region, group, matching, filters, lasso } = looks.choices;
  const nameOf = (/** @type {string} */ key) =>
    data.facts.columns.find((column) => column.key === key)?.name;
  const parts = [
    region !== null && data.atlas.regions[region].name,
    group !== null && looks.colorColumn?.facts.name,
    matching && `“${matching}”`,
    ...filters.filter(isSet).map(({ key }) => nameOf(key)),
    lasso && "lasso",
  ];
  return parts.filter(Boolean).join(" · ");
}

/** @param {import("./viewer.js").Viewer} viewer */
export function showTally(viewer) {
  const { data } = viewer;
  viewer.addEventListener("change", () => {
    const { selection } = viewer.looks;
    element("selection", HTMLElement).hidden = !selection;
    const count =
      selection && `${grouped(selection.count)} of ${counted(data.facts.nodes, "node")}`;
    element("selected", HTMLElement).textContent = count;
    element("selected-by", HTMLElement).textContent = criteriaInWords(viewer);
    element("save-table", HTMLButtonElement).disabled = !selection?.count;
  });
  element("save-table", HTMLElement).addEventListener("click", async () => {
    offerDownload(await tableOf(data, viewer.looks), `${data.facts.title}.csv`);
  });
  element("clear", HTMLElement).addEventListener("click", () => {
    viewer.restyle(EVERYTHING);
    viewer.surface.focus();
  });
}
