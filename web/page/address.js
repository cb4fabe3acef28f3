// Keeps the view in the address, after the #, so that it can be shared.

/** @param {string} name */
function numberInAddress(name) {
  const text = new URLSearchParams(location.hash.slice(1)).get(name);
  return text && Number.isFinite(Number(text)) ? Number(text) : null;
}

/**
 * @param {import("./data.js").Facts} facts
 * @returns {import("./looks.js").Choices}
 */
export function choicesInAddress(facts) {
  const words = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, ability: "hasColors" | "hasRadii") => string | null} */
  const column = (name, ability) => {
    const key = words.get(name);
    const isOffered = facts.columns.some((other) => other.key === key && other[ability]);
    return key === "none" || isOffered ? key : null;
  };
  const colorBy = column("color", "hasColors") ?? facts.colorBy;
  return {
    colorBy,
    sizeBy: column("size", "hasRadii") ?? facts.sizeBy,
    group: colorBy === "none" ? null : numberInAddress("group"),
    isDark: words.has("theme") ? words.get("theme") === "dark" : facts.isDark,
  };
}

/** @param {import("./viewer.js").Viewer} viewer */
function goToAddress(viewer) {
  const [x, y, zoom, node] = ["x", "y", "zoom", "node"].map(numberInAddress);
  const { whole } = viewer;
  const hasView = x !== null && y !== null && zoom !== null;
  const camera = hasView ? whole.with({ x, y, scale: viewer.limit(whole.scale * zoom) }) : whole;
  if (camera !== viewer.camera) viewer.moveTo(camera);
  viewer.choose(node !== null && viewer.data.x[node] !== undefined ? node : null);
}

/** @param {import("./viewer.js").Viewer} viewer */
function writeAddress({ camera, whole, chosen, choices, data: { facts } }) {
  const decimals = Math.max(0, Math.ceil(Math.log10(camera.scale)) + 1);
  const view = {
    x: camera.x.toFixed(decimals),
    y: camera.y.toFixed(decimals),
    zoom: Number((camera.scale / whole.scale).toPrecision(4)),
  };
  const theme = choices.isDark ? "dark" : "light";
  const words = Object.entries({
    ...(camera === whole ? {} : view),
    node: chosen,
    color: choices.colorBy === facts.colorBy ? null : choices.colorBy,
    size: choices.sizeBy === facts.sizeBy ? null : choices.sizeBy,
    group: choices.group,
    theme: choices.isDark === facts.isDark ? null : theme,
  });
  const given = words.flatMap(([name, value]) => (value === null ? [] : [[name, String(value)]]));
  const hash = new URLSearchParams(given).toString();
  try {
    if (hash !== location.hash.slice(1)) history.replaceState(null, "", `#${hash}`);
  } catch {
    // A page within a notebook has no address of its own.
  }
}

/** @param {import("./viewer.js").Viewer} viewer */
export function followAddress(viewer) {
  goToAddress(viewer);
  viewer.addEventListener("rest", () => writeAddress(viewer));
  addEventListener("hashchange", () => {
    viewer.restyle(choicesInAddress(viewer.data.facts));
    goToAddress(viewer);
  });
}
