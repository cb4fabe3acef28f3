// Keeps the view in the address, after the #, so that it can be shared. Anyone may have written an
// address, so each part of it is checked.

import { element } from "./dom.js";
import { isSet } from "./selection.js";

/** In letters. Mail and chat programs break longer addresses. */
const LONGEST_LASSO = 1500;

function wordsInAddress() {
  return new URLSearchParams(location.hash.slice(1));
}

/** @param {string} name */
function numberInAddress(name) {
  const text = wordsInAddress().get(name);
  return text && Number.isFinite(Number(text)) ? Number(text) : null;
}

/**
 * @param {import("./data.js").Facts} facts
 * @returns {import("./selection.js").Filter[]}
 */
function filtersInAddress({ columns }) {
  const text = (/** @type {unknown} */ value) => (typeof value === "string" ? value : undefined);
  const filters = wordsInAddress()
    .getAll("filter")
    .flatMap((word) => {
      try {
        const { key, from, to, values, text: part } = JSON.parse(word);
        if (!columns.some((column) => column.key === key)) return [];
        const listed = Array.isArray(values) ? values.map(String) : undefined;
        return { key, from: text(from), to: text(to), values: listed, text: text(part) };
      } catch {
        return [];
      }
    });
  return [...new Map(filters.map((filter) => [filter.key, filter])).values()];
}

/** @returns {import("./polygon.js").Polygon | null} */
function lassoInAddress() {
  const corners = (wordsInAddress().get("lasso") ?? "")
    .split("*")
    .map((corner) => corner.split("_").map(Number));
  const isCorner = (/** @type {number[]} */ corner) =>
    corner.length === 2 && corner.every((x) => Math.abs(x) < 1e9);
  return corners.length >= 3 && corners.every(isCorner) ? corners.map(([x, y]) => [x, y]) : null;
}

/**
 * A region as `district-12`, by the number that the table of regions gives it.
 * @param {import("./atlas.js").Region} region
 */
function regionWord({ level, number }) {
  return `${level}-${number}`;
}

/**
 * @param {import("./data.js").MapData} data
 * @returns {import("./looks.js").Choices}
 */
export function choicesInAddress({ facts, atlas }) {
  const words = wordsInAddress();
  /** @type {(name: string, ability: "hasColors" | "hasRadii") => string | null} */
  const column = (name, ability) => {
    const key = words.get(name);
    const isOffered = facts.columns.some((other) => other.key === key && other[ability]);
    return key === "none" || isOffered ? key : null;
  };
  const colorBy = column("color", "hasColors") ?? facts.colorBy;
  const region = words.get("region");
  return {
    colorBy,
    sizeBy: column("size", "hasRadii") ?? facts.sizeBy,
    isDark: words.has("theme") ? words.get("theme") === "dark" : facts.isDark,
    group: colorBy === "none" ? null : numberInAddress("group"),
    region: region ? (atlas.where((own) => regionWord(own) === region)[0] ?? null) : null,
    matching: words.get("matching") ?? "",
    filters: filtersInAddress(facts),
    lasso: lassoInAddress(),
  };
}

/** @param {import("./viewer.js").Viewer} viewer */
function goToAddress(viewer) {
  const [x, y, zoom] = ["x", "y", "zoom"].map(numberInAddress);
  const { whole, data } = viewer;
  const hasView = x !== null && y !== null && zoom !== null;
  const camera = hasView ? whole.with({ x, y, scale: viewer.limit(whole.scale * zoom) }) : whole;
  if (camera !== viewer.camera) viewer.moveTo(camera);
  const [node, from] = ["node", "from"]
    .map(numberInAddress)
    .map((own) => (own !== null && data.x[own] !== undefined ? own : null));
  viewer.visits++;
  viewer.refocus({
    node,
    from: node === null ? null : from,
    steps: numberInAddress("steps") === 2 ? 2 : 1,
  });
}

/** @param {import("./viewer.js").Viewer} viewer */
function writeAddress({ camera, whole, focus, choices, data: { facts, atlas } }) {
  const view = {
    x: camera.rounded(camera.x),
    y: camera.rounded(camera.y),
    zoom: Number((camera.scale / whole.scale).toPrecision(4)),
  };
  const theme = choices.isDark ? "dark" : "light";
  const lasso = choices.lasso?.map((corner) => corner.join("_")).join("*") ?? null;
  const isLassoTooLong = lasso !== null && lasso.length > LONGEST_LASSO;
  element("long-lasso", HTMLElement).hidden = !isLassoTooLong;
  const words = Object.entries({
    ...(camera === whole ? {} : view),
    node: focus.node,
    from: focus.from,
    steps: focus.node !== null && focus.steps === 2 ? 2 : null,
    region: choices.region === null ? null : regionWord(atlas.regions[choices.region]),
    matching: choices.matching || null,
    color: choices.colorBy === facts.colorBy ? null : choices.colorBy,
    size: choices.sizeBy === facts.sizeBy ? null : choices.sizeBy,
    group: choices.group,
    theme: choices.isDark === facts.isDark ? null : theme,
    lasso: isLassoTooLong ? null : lasso,
  });
  const given = words.flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]]));
  const filters = choices.filters.filter(isSet).map((filter) => ["filter", JSON.stringify(filter)]);
  const hash = new URLSearchParams([...given, ...filters]).toString();
  try {
    if (hash !== location.hash.slice(1)) history.replaceState(null, "", `#${hash}`);
  } catch {
    // A page within a notebook has no address of its own.
  }
}

/** @param {import("./viewer.js").Viewer} viewer */
export function followAddress(viewer) {
  viewer.restyle({});
  goToAddress(viewer);
  viewer.addEventListener("rest", () => writeAddress(viewer));
  addEventListener("hashchange", () => {
    viewer.restyle(choicesInAddress(viewer.data));
    goToAddress(viewer);
  });
}
