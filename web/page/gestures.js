// Moving the map by mouse, touch and keyboard, and choosing a node.

import { clamp } from "./dom.js";

/** A pointer that has moved more pixels than this is dragging, and not clicking. */
const CLICK_SLACK = 6;
/** How far beside a node a finger may land, and a mouse. */
const GRACE = { touch: 14, mouse: 5 };
const KEY_STEP = 120;
/** The milliseconds that a step by key, button or double click takes. */
export const STEP_TIME = 220;

/** @param {import("./viewer.js").Viewer} viewer */
export function obeyPointers(viewer) {
  const { surface } = viewer;
  /** @type {Map<number, {x: number, y: number}>} */
  const pointers = new Map();
  let travelled = 0;
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, span: Math.hypot(a.x - b.x, a.y - b.y) };
  };
  const nodeUnder = (/** @type {PointerEvent} */ { clientX, clientY, pointerType }) =>
    viewer.nodeAt(clientX, clientY, pointerType === "touch" ? GRACE.touch : GRACE.mouse);

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
  });
  surface.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) {
      const node = nodeUnder(event);
      surface.classList.toggle("pointing", node !== null);
      surface.title = node === null ? "" : viewer.data.label(node);
      return;
    }
    const before = grip();
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    const { x, y, span } = grip();
    travelled += Math.hypot(x - before.x, y - before.y);
    const camera = viewer.camera.dragged(x - before.x, y - before.y);
    const pinch = before.span > 0 && span > 0 ? span / before.span : 1;
    viewer.moveTo(camera.zoomed(viewer.limit(camera.scale * pinch), x, y));
  });
  surface.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_SLACK)
      viewer.choose(nodeUnder(event));
  });
  surface.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  surface.addEventListener("dblclick", (event) => {
    viewer.zoom(event.shiftKey ? 0.5 : 2, STEP_TIME, event.clientX, event.clientY);
  });
  /** @param {WheelEvent} event */
  const turnWheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 33);
    // A pinch on a touchpad comes as small turns with the control key.
    const factor = Math.exp(clamp(-pixels * (event.ctrlKey ? 0.01 : 0.003), -1, 1));
    viewer.zoom(factor, Math.abs(pixels) < 50 ? 0 : STEP_TIME / 2, event.clientX, event.clientY);
  };
  surface.addEventListener("wheel", turnWheel, { passive: false });
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {HTMLElement} searchBox
 */
export function obeyKeys(viewer, searchBox) {
  /** @type {(right: number, down: number) => () => void} */
  const pan = (right, down) => () =>
    viewer.moveTo(viewer.goal.dragged(-right * KEY_STEP, -down * KEY_STEP), STEP_TIME);
  const actions = new Map([
    ["ArrowLeft", pan(-1, 0)],
    ["ArrowRight", pan(1, 0)],
    ["ArrowUp", pan(0, -1)],
    ["ArrowDown", pan(0, 1)],
    ["+", () => viewer.zoom(2, STEP_TIME)],
    ["=", () => viewer.zoom(2, STEP_TIME)],
    ["-", () => viewer.zoom(0.5, STEP_TIME)],
    ["0", () => viewer.moveTo(viewer.whole, 2 * STEP_TIME)],
    ["/", () => searchBox.focus()],
    ["Escape", () => viewer.choose(null)],
  ]);
  document.addEventListener("keydown", (event) => {
    const isTaken =
      event.target instanceof Element && event.target.closest("input, select, dialog");
    const action = actions.get(event.key);
    if (!action || isTaken || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
