// Moving the map by mouse, touch and keyboard, and choosing on it.

import { NOWHERE } from "./atlas.js";
import { clamp, element } from "./dom.js";
import { IS_FRAMED } from "./canvas.js";
import { Lasso } from "./lasso.js";
import { regionKey } from "./regions.js";

/** A pointer that has moved more pixels than this is dragging, and not clicking. */
const CLICK_SLACK = 6;
/** How far beside a node a finger may land, and a mouse. */
const GRACE = { touch: 14, mouse: 5 };
const KEY_STEP = 120;
/** A second click within so many milliseconds and pixels zooms. The first waits a little for it. */
const DOUBLE = { time: 450, reach: 24, wait: 250 };
/** While nodes are nearer than so many pixels, a click means their community. */
const SPECKS = 2.5;
/** In pixels, the radius of a node that takes a click from a region's name. */
const AIMED_AT = 8;
/** The milliseconds that a step by key, button or double click takes. */
export const STEP_TIME = 220;

/**
 * What a click at a point would choose: a name's region or node, a node, or from afar its community.
 * @param {import("./viewer.js").Viewer} viewer
 * @param {PointerEvent} event
 * @returns {{node?: number, region?: number}}
 */
function targetOf(viewer, { clientX: x, clientY: y, pointerType }) {
  const { data, looks, camera, light } = viewer;
  const key = viewer.labels.keyAt(x, y);
  const grace = pointerType === "touch" ? GRACE.touch : GRACE.mouse;
  const lit = new Set(light?.nodes);
  const isFar = data.facts.spacing * camera.scale < SPECKS;
  // A region's name stands on its nodes, and only a large one of them can be what is aimed at.
  const least = key !== undefined && key < 0 ? AIMED_AT : 0;
  const radius = looks.radiiAt(camera.scale);
  const under = isFar
    ? null
    : viewer.nodeAt(x, y, 0, (node) => looks.isShown(node) && radius(node) >= least);
  if (under !== null) return { node: under };
  if (key !== undefined) return key < 0 ? { region: regionKey(key) } : { node: key };
  const standsOut = (/** @type {number} */ node) =>
    lit.has(node) || (looks.leastSelected > 1 && looks.isShown(node));
  const marked = viewer.nodeAt(x, y, grace, standsOut);
  if (marked !== null) return { node: marked };
  const node = viewer.nodeAt(
    x,
    y,
    grace,
    (own) => looks.choices.region !== null || looks.isShown(own),
  );
  if (node === null) return {};
  const region = isFar && !viewer.isAwaitingEnd ? data.atlas.at("community")(node) : NOWHERE;
  return region === NOWHERE ? { node } : { region };
}

/**
 * Gives the listener for a click, which chooses, unless a second follows and zooms.
 * @param {import("./viewer.js").Viewer} viewer
 * @returns {(event: PointerEvent) => void}
 */
function clicker(viewer) {
  /** @type {{event: PointerEvent, undo: () => void} | null} */
  let first = null;
  return (event) => {
    const { clientX: x, clientY: y } = event;
    const apart = first ? Math.hypot(x - first.event.clientX, y - first.event.clientY) : Infinity;
    if (first && event.timeStamp - first.event.timeStamp < DOUBLE.time && apart < DOUBLE.reach) {
      first.undo();
      first = null;
      return viewer.zoom(event.shiftKey ? 0.5 : 2, STEP_TIME, x, y);
    }
    const { node, region } = targetOf(viewer, event);
    const { focus, panel, choices } = viewer;
    let isUndone = false;
    let hasActed = false;
    const act = () => {
      if (isUndone) return;
      hasActed = true;
      if (region !== undefined) viewer.explore(region, false);
      else if (node !== undefined && event.shiftKey && focus.node !== null)
        viewer.refocus({ node, from: focus.node });
      else if (node !== undefined || focus.node !== null) viewer.choose(node ?? null);
      else if (choices.region !== null) viewer.restyle({ region: null });
    };
    const undo = () => {
      isUndone = true;
      if (!hasActed) return;
      viewer.panel = panel;
      viewer.refocus(focus);
      if (viewer.choices.region !== choices.region) viewer.restyle({ region: choices.region });
    };
    first = { event, undo };
    viewer.during(new Promise((resolve) => setTimeout(resolve, DOUBLE.wait)).then(act));
  };
}

/** A map within another page leaves the wheel and upward swipes to that page until it is clicked. */
function awaitClick() {
  const doze = (/** @type {boolean} */ isDozing) =>
    document.body.classList.toggle("dozing", isDozing);
  doze(IS_FRAMED);
  addEventListener("pointerup", () => doze(false));
  addEventListener("focusin", () => doze(false));
  addEventListener("blur", () => doze(IS_FRAMED));
  return () => document.body.classList.contains("dozing");
}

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
  const lasso = new Lasso(viewer);
  const click = clicker(viewer);
  const isDozing = awaitClick();

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    travelled = pointers.size === 0 ? 0 : Infinity;
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    if (pointers.size > 1) lasso.drop();
    else if (viewer.isLassoing || event.shiftKey) lasso.extend(event.clientX, event.clientY);
  });
  surface.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) {
      const { node, region } = targetOf(viewer, event);
      const name = region === undefined ? "" : viewer.data.atlas.regions[region].name;
      surface.classList.toggle("pointing", (node ?? region) !== undefined);
      surface.title = node === undefined ? name : viewer.data.label(node);
      return;
    }
    const before = grip();
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    const { x, y, span } = grip();
    travelled += Math.hypot(x - before.x, y - before.y);
    if (lasso.isDrawing) return lasso.extend(x, y);
    const camera = viewer.camera.dragged(x - before.x, y - before.y);
    const pinch = before.span > 0 && span > 0 ? span / before.span : 1;
    viewer.moveTo(camera.zoomed(viewer.limit(camera.scale * pinch), x, y));
  });
  surface.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !lasso.close() && travelled < CLICK_SLACK) click(event);
  });
  surface.addEventListener("pointercancel", (event) => {
    pointers.delete(event.pointerId);
    lasso.drop();
  });
  /** @param {WheelEvent} event */
  const turnWheel = (event) => {
    if (isDozing() && !event.ctrlKey) {
      element("wake", HTMLElement).animate({ opacity: [1, 1, 0] }, 1500);
      return;
    }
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
    ["Escape", () => viewer.back()],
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
