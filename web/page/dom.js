// Finding and making elements. Users' text only ever enters the page as text nodes.

/** @typedef {readonly [number, number, number]} Rgb From 0 to 255. */

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page lacks its ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {...(Node | string)} children
 */
export function make(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {Blob} content
 * @param {string} name
 */
export function offerDownload(content, name) {
  const href = URL.createObjectURL(content);
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {Rgb} color */
export function css(color) {
  return `rgb(${color.join(" ")})`;
}

/**
 * A dot, a name and a note, side by side.
 * @param {Rgb} color
 * @param {string} name
 * @param {string} [note]
 */
export function row(color, name, note = "") {
  const dot = make("i");
  dot.style.background = css(color);
  return [dot, make("bdi", name), make("small", note)];
}

/** @param {number} number */
export function grouped(number) {
  return number.toLocaleString("en");
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}
