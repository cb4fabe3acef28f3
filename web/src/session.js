// The engine in this thread. Each function queues one job, which `serve` then runs.

/**
 * @typedef {object} Order
 * @property {import("./graph.js").CheckedGraph | {name: string, bytes: Uint8Array}} graph
 * @property {import("./options.js").Choices} choices
 * @property {import("./options.js").Settings} settings
 * @property {boolean} [isMap]
 * @property {import("./graph.js").Description} [description]
 */

/** Below this, opening a GPU is expected to take longer than the whole layout on the CPU. */
const GPU_FROM = 10_000;
/** A guess at the size of a file that has not been read yet. */
const BYTES_A_NODE = 60;

/** @type {{promising?: (run: () => void) => () => Promise<void>}} */
const { promising } = /** @type {object} */ (WebAssembly);

/** @type {typeof import("../wasm/engine.js")} */
let engine;
/** @type {{serve(): void}} */
let wasm;

/** @param {boolean} withFiles Whether to load the larger engine, which reads and writes files. */
export async function load(withFiles) {
  engine = await (withFiles ? import("../wasm/atlas.js") : import("../wasm/engine.js"));
  const url = withFiles
    ? new URL("../wasm/atlas_bg.wasm", import.meta.url)
    : new URL("../wasm/engine_bg.wasm", import.meta.url);
  const files = globalThis.process?.getBuiltinModule?.("node:fs");
  wasm = await engine.default({ module_or_path: files ? files.readFileSync(url) : url });
}

/** Runs the queued job, which must not need a GPU. */
export function serveNow() {
  wasm.serve();
  return engine.result();
}

export async function serve() {
  await (promising?.(wasm.serve) ?? wasm.serve)();
  return engine.result();
}

/** @param {Order} order */
export async function deviceFor({ graph, choices: { backend, dimensions } }) {
  const nodes = "bytes" in graph ? graph.bytes.length / BYTES_A_NODE : graph.nodes;
  const canWait = Boolean(promising && globalThis.navigator && "gpu" in navigator);
  if (backend === "gpu") {
    if (canWait) return engine.Device.open();
    throw new Error("no GPU is available: it needs WebGPU and JavaScript Promise Integration");
  }
  if (backend !== "auto" || !canWait || nodes < GPU_FROM || dimensions > 3) return undefined;
  const device = await engine.Device.open().catch(() => undefined);
  return device?.is_software() ? undefined : device;
}

/** @param {Omit<import("./options.js").Settings, "model"> & {model?: string}} given */
function settingsOf({ model = "forceatlas2", ...values }) {
  const settings = new engine.Settings(model);
  for (const [name, value] of Object.entries(values)) {
    const inSnakeCase = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (value !== undefined) settings.set(inSnakeCase, value);
  }
  return settings;
}

/**
 * @param {Order} order
 * @param {boolean} hasDevice
 */
function planOf({ graph, choices, settings, isMap = false, description }, hasDevice) {
  let plan = new engine.Plan(isMap);
  const backend = choices.backend === "auto" && !hasDevice ? "cpu" : choices.backend;
  for (const [name, value] of Object.entries({ ...choices, backend })) {
    if (value !== undefined && value !== null) plan.set(name, value);
  }
  plan.configure(settingsOf({ ...settings, model: settings.model ?? plan.model() }));
  if ("bytes" in graph) {
    plan.file(graph.name, graph.bytes);
    return plan;
  }
  if (description) plan.describe(...description);
  plan = plan.edges(graph.nodes, graph.ends, graph.weights, graph.undirected);
  for (const [name, values] of Object.entries(graph.properties)) {
    if (values) plan = plan.property(name, values);
  }
  return graph.positions ? plan.positions(graph.positions) : plan;
}

/** @typedef {(order: Order, device?: import("../wasm/engine.js").Device, watch?: import("../wasm/engine.js").Watch) => void} Start */

export const jobs = {
  /** @type {Start} */
  build: (order, device, watch = () => {}) => engine.build(planOf(order, !!device), device, watch),
  /** @type {Start} */
  make: (order, device, watch = () => {}) => engine.make(planOf(order, !!device), device, watch),
  /** @param {import("./options.js").Settings} settings */
  configure: (settings) => engine.configure(settingsOf(settings)),
  /** @param {[number, boolean, number]} values */
  run: (...values) => engine.run(...values),
  /** @param {[number, Float32Array]} values */
  moveNode: (...values) => engine.move_node(...values),
  /** @param {[number, boolean]} values */
  setFixed: (...values) => engine.set_fixed(...values),
  /** @param {string} extension */
  write: (extension) => engine.write(extension),
  positions: () => engine.positions(),
  status: () => engine.status(),
  ids: () => engine.ids(),
  regions: () => engine.regions(),
};

export const close = () => engine.close();
