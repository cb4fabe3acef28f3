// The parts that cards are made of.

import { grouped, make, row } from "./dom.js";

/**
 * @param {string} text
 * @param {() => void} action
 */
export function actionButton(text, action) {
  return Object.assign(make("button", text), { className: "action", onclick: action });
}

/** @param {...(Node | string)} buttons */
export function actionRow(...buttons) {
  return Object.assign(make("div", ...buttons), { className: "actions" });
}

/** @param {string} text */
export function remark(text) {
  return Object.assign(make("p", text), { className: "remark" });
}

/**
 * @param {(Node | string)[]} parts
 * @param {() => void} action
 */
function rowButton(parts, action) {
  return make("li", Object.assign(make("button", ...parts), { onclick: action }));
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} node
 */
export function nodeRow(viewer, node, note = "", action = () => viewer.visit(node)) {
  return rowButton(row(viewer.looks.color(node), viewer.data.name(node), note), action);
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {number} region
 * @param {string} [note] The default is its size.
 */
export function regionRow(viewer, region, note) {
  const { color, name, size } = viewer.data.atlas.regions[region];
  return rowButton(row(color, name, note ?? grouped(size)), () => viewer.explore(region));
}

/**
 * A list that shows its first items, and the button that shows more.
 * @template T
 * @param {{id: string, labelledBy: string, first: number}} list
 * @param {ArrayLike<T>} items
 * @param {(item: T) => HTMLElement} rowOf
 * @returns {HTMLElement[]} Nothing, if there are no items.
 */
export function pagedItems({ id, labelledBy, first }, items, rowOf) {
  if (items.length === 0) return [];
  const list = Object.assign(make("ul"), { id });
  list.setAttribute("aria-labelledby", labelledBy);
  const more = Object.assign(make("button", "Show more"), { className: "more" });
  const listMore = (/** @type {number} */ count) => {
    const end = Math.min(list.childElementCount + count, items.length);
    for (let at = list.childElementCount; at < end; at++) list.append(rowOf(items[at]));
    more.hidden = end === items.length;
  };
  more.addEventListener("click", () => {
    const listed = list.childElementCount;
    listMore(Math.max(first, 20));
    list.children[listed].querySelector("button")?.focus();
  });
  listMore(first);
  return [list, more];
}

/**
 * The same under a heading of its own.
 * @template T
 * @param {{id: string, heading: string, first: number}} list
 * @param {ArrayLike<T>} items
 * @param {(item: T) => HTMLElement} rowOf
 */
export function pagedList({ id, heading, first }, items, rowOf) {
  if (items.length === 0) return [];
  const title = Object.assign(make("h3", heading), { id: `${id}-heading` });
  return [title, ...pagedItems({ id, labelledBy: title.id, first }, items, rowOf)];
}
