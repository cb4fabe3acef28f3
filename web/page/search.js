// The search box and its list of matches.

import { element, make, row } from "./dom.js";
import { Finder } from "./finder.js";

const MOST_MATCHES = 8;

/** @param {import("./viewer.js").Viewer} viewer */
export function offerSearch(viewer) {
  const box = element("search", HTMLInputElement);
  const list = element("matches", HTMLElement);
  const notice = element("no-match", HTMLElement);
  /** @type {Promise<Finder> | undefined} */
  let finder;
  /** @type {number[]} */
  let matches = [];
  let active = 0;
  let searching = Promise.resolve();

  async function newFinder() {
    const ids = await viewer.data.column("id");
    return new Finder([viewer.data.labels, ...(ids ? [ids] : [])]);
  }
  const prepare = () => (finder ??= newFinder());

  function show() {
    const options = matches.map((node, place) => {
      const option = make("li", ...row(viewer.looks.color(node), viewer.data.label(node)));
      const ariaSelected = String(place === active);
      Object.assign(option, { id: `match${place}`, role: "option", ariaSelected });
      option.addEventListener("click", () => go(node));
      return option;
    });
    list.replaceChildren(...options);
    box.ariaExpanded = String(matches.length > 0);
    box.setAttribute("aria-activedescendant", options[active]?.id ?? "");
  }

  async function search() {
    matches = (await prepare()).find(box.value, viewer.looks.bySize, MOST_MATCHES);
    active = 0;
    notice.textContent = matches.length === 0 && box.value.trim() ? "No node matches." : "";
    show();
  }

  /** @param {number} node */
  function go(node) {
    matches = [];
    show();
    viewer.visit(node);
    // This puts a phone's keyboard away.
    if (matchMedia("(pointer: coarse)").matches) box.blur();
  }

  box.addEventListener("focus", prepare);
  box.addEventListener("input", () => (searching = search()));
  box.addEventListener("keydown", async ({ key, isComposing }) => {
    if (isComposing) return;
    await searching;
    if (key === "Enter") {
      if (matches.length === 0) await search();
      if (matches.length > 0) go(matches[active]);
    } else if ((key === "ArrowDown" || key === "ArrowUp") && matches.length > 0) {
      active = (active + (key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length;
      show();
    } else if (key === "Escape") {
      viewer.choose(null);
    }
  });
  return box;
}
