// The page's title, its buttons, and what it says of itself.

import { css, element, grouped, make, offerDownload } from "./dom.js";
import { STEP_TIME } from "./gestures.js";

/** @param {import("./data.js").Facts} facts */
export function introduce({ title, caveat, nodes, edges, columns, hasArrows, hasWeights }) {
  element("title", HTMLElement).textContent = title;
  element("counts", HTMLElement).textContent = `${grouped(nodes)} nodes · ${grouped(edges)} edges`;
  Object.assign(element("caveat", HTMLElement), { textContent: caveat, hidden: !caveat });
  element("held", HTMLElement).append(...columns.map(({ name }) => make("li", name)));
  const marks = [hasArrows && "direction", hasWeights && "weight"].filter(Boolean);
  element("held-of-edges", HTMLElement).textContent = ["ends", ...marks].join(", ");
}

/** @param {import("./looks.js").Looks} looks */
function applyTheme({ choices, background }) {
  document.documentElement.classList.toggle("dark", choices.isDark);
  document.documentElement.style.setProperty("--background", css(background));
  element("theme", HTMLElement).ariaPressed = String(choices.isDark);
}

/** @param {import("./viewer.js").Viewer} viewer */
export function offerTools(viewer) {
  const actions = {
    "zoom-in": () => viewer.zoom(2, STEP_TIME),
    "zoom-out": () => viewer.zoom(0.5, STEP_TIME),
    fit: () => viewer.moveTo(viewer.whole, 2 * STEP_TIME),
    theme: () => viewer.restyle({ isDark: !viewer.choices.isDark }),
    save: () => savePicture(viewer),
    "show-about": () => element("about", HTMLDialogElement).showModal(),
    "close-about": () => element("about", HTMLDialogElement).close(),
  };
  for (const [id, action] of Object.entries(actions)) {
    element(id, HTMLButtonElement).addEventListener("click", action);
  }
  viewer.addEventListener("change", () => applyTheme(viewer.looks));
  const cards = [...document.querySelectorAll(".card")];
  viewer.obstacles = () =>
    cards.map((card) => card.getBoundingClientRect()).filter((box) => box.width > 0);
}

/** @param {import("./viewer.js").Viewer} viewer */
async function savePicture(viewer) {
  const picture = await viewer.picture();
  if (picture) offerDownload(picture, `${viewer.data.facts.title}.png`);
}
