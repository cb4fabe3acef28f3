// The one card beside the map. It shows a path, a node, a panel or a region, whichever came last.

import { element } from "./dom.js";
import { filterCard } from "./filter-card.js";
import { nodeCard, pathCard } from "./node-card.js";
import { regionCard, regionsCard } from "./region-card.js";

/** @typedef {{heading: (Node | string)[], body: (Node | string)[]}} Card */

/**
 * What the card is about, and how to make it. It is made again only if the first changes.
 * @param {import("./viewer.js").Viewer} viewer
 * @returns {[unknown, () => Card | Promise<Card>] | null}
 */
function subjectOf(viewer) {
  const { focus, light, panel, surveyed, choices } = viewer;
  const { node } = focus;
  if (node !== null && light) {
    return [light, () => (light.path ? pathCard(viewer, light) : nodeCard(viewer, node, light))];
  } else if (panel === "filters") {
    const keys = choices.filters.map(({ key }) => key);
    return [JSON.stringify([viewer.visits, keys]), () => filterCard(viewer)];
  } else if (panel) {
    return [panel, () => regionsCard(viewer, panel)];
  }
  return surveyed && [surveyed, () => regionCard(viewer, surveyed.region, surveyed.survey)];
}

/** @param {import("./viewer.js").Viewer} viewer */
export function offerCards(viewer) {
  const card = element("details", HTMLElement);
  const heading = element("node-name", HTMLElement);
  /** @type {unknown} */
  let shown;

  async function update() {
    const [subject, makeCard] = subjectOf(viewer) ?? [];
    if (subject === shown) return;
    shown = subject;
    const made = await makeCard?.();
    if (subject !== shown) return;
    const focused = card.contains(document.activeElement) ? document.activeElement : null;
    card.hidden = !made;
    heading.replaceChildren(...(made?.heading ?? []));
    element("card-body", HTMLElement).replaceChildren(...(made?.body ?? []));
    element("announcement", HTMLElement).textContent = heading.textContent;
    element("card-body", HTMLElement).scrollTop = 0;
    // The keyboard stays on the same control if the new card has it.
    if (focused) (made ? (document.getElementById(focused.id) ?? heading) : viewer.surface).focus();
    viewer.redraw();
  }

  const panels = /** @type {const} */ ([
    ["show-regions", "community"],
    ["show-filters", "filters"],
  ]);
  for (const [id, panel] of panels) {
    const button = element(id, HTMLButtonElement);
    const isOpen = () =>
      viewer.focus.node === null &&
      viewer.panel !== null &&
      (viewer.panel === "filters") === (panel === "filters");
    button.addEventListener("click", () => viewer.open(isOpen() ? null : panel));
    viewer.addEventListener("change", () => (button.ariaExpanded = String(isOpen())));
  }
  element("show-regions", HTMLElement).hidden = viewer.data.atlas.regions.length === 0;
  element("close-details", HTMLElement).addEventListener("click", () => viewer.back());
  viewer.addEventListener("change", () => viewer.during(update()));
}
