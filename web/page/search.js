// The search box and its lists of matches.

import { counted, element, grouped, make, row } from "./dom.js";
import { inSlices } from "./pacing.js";

const MOST_MATCHES = 8;
const MOST_REGIONS = 3;

/** @typedef {{item: HTMLElement, go: () => void}} Match */

/** @param {import("./viewer.js").Viewer} viewer */
export function offerSearch(viewer) {
  const { data, finder } = viewer;
  const box = element("search", HTMLInputElement);
  const notice = element("no-match", HTMLElement);
  const lightAll = element("light-all", HTMLButtonElement);
  /** @type {Match[]} */
  let matches = [];
  let active = 0;
  let searching = Promise.resolve();

  /** @type {(parts: HTMLElement[], action: () => void) => Match} */
  const match = (parts, action) => {
    const go = () => (putAway(), action());
    return { item: Object.assign(make("li", ...parts), { role: "option", onclick: go }), go };
  };

  /** @type {(nodes: Match[], regions: Match[]) => void} */
  const list = (nodes, regions) => {
    element("matches", HTMLElement).replaceChildren(...nodes.map(({ item }) => item));
    element("region-matches", HTMLElement).replaceChildren(...regions.map(({ item }) => item));
    matches = [...nodes, ...regions];
    activate(0);
  };

  /** @param {number} place */
  function activate(place) {
    active = place;
    matches.forEach(({ item }, at) =>
      Object.assign(item, { id: `match${at}`, ariaSelected: String(at === active) }),
    );
    box.ariaExpanded = String(matches.length > 0);
    box.setAttribute("aria-activedescendant", matches[active]?.item.id ?? "");
  }

  function putAway() {
    list([], []);
    lightAll.hidden = true;
    notice.textContent = "";
    // This puts a phone's keyboard away.
    if (matchMedia("(pointer: coarse)").matches) box.blur();
  }

  async function search() {
    const query = box.value;
    const isWanted = () => box.value === query;
    const wantsNode = viewer.isAwaitingEnd;
    const found = await finder.nodes(query, MOST_MATCHES, isWanted);
    const regions = await inSlices(finder.regions(wantsNode ? "" : query, MOST_REGIONS), isWanted);
    if (!found || !regions) return;
    const names = found.best.map((node) => data.name(node));
    const note = (/** @type {number} */ node) =>
      names.filter((name) => name === data.name(node)).length > 1
        ? counted(data.links.degree(node), "link")
        : "";
    list(
      found.best.map((node) =>
        match(row(viewer.looks.color(node), data.name(node), note(node)), () => viewer.visit(node)),
      ),
      regions.map((place) => {
        const { color, name, level } = data.atlas.regions[place];
        return match(row(color, name, level), () => viewer.explore(place));
      }),
    );
    lightAll.hidden = found.count < 2 || wantsNode;
    lightAll.textContent = `Show all ${grouped(found.count)} on the map`;
    notice.textContent = matches.length === 0 && query.trim() ? "Nothing matches." : "";
  }

  function light() {
    putAway();
    viewer.lightMatches(box.value.trim());
  }

  box.addEventListener("focus", () => finder.prepare());
  box.addEventListener("input", () => viewer.during((searching = search())));
  box.addEventListener("keydown", async (event) => {
    const { key, isComposing, shiftKey } = event;
    if (isComposing) return;
    if (key === "ArrowDown" || key === "ArrowUp") event.preventDefault();
    await searching;
    if (key === "Enter" && shiftKey) {
      light();
    } else if (key === "Enter") {
      if (matches.length === 0) await search();
      matches[active]?.go();
    } else if ((key === "ArrowDown" || key === "ArrowUp") && matches.length > 0) {
      activate((active + (key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length);
    } else if (key === "Escape") {
      viewer.back();
    }
  });
  lightAll.addEventListener("click", () => (light(), viewer.surface.focus()));
  viewer.surface.addEventListener("pointerdown", putAway);
  viewer.addEventListener("change", () => {
    box.placeholder = viewer.isAwaitingEnd ? "Where should the path end?" : "Search";
  });
  viewer.addEventListener("ask", () => {
    box.value = "";
    box.focus();
  });
  return box;
}
