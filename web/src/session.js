// The engine in this thread. `queue` queues one job, which `serve` then runs.

/**
 * @typedef {object} Order
 * @property {import("./graph.js").CheckedGraph | null} graph It is null for a file.
 * @property {import("./options.js").Choices} choices
 * @property {import("./options.js").Settings} settings
 * @property {boolean} [isMap]
 * @property {boolean} [keepsPositions] For a map. A layout always does.
 */

/** @typedef {"build" | "make" | "prepare" | "configure" | "run" | "move_node" | "set_fixed" | "set_positions" | "set_sizes" | "frame" | "edit" | "reheat" | "refit" | "handles" | "positions" | "status" | "write"} Job */

/** The jobs that begin with an order. */
export const STARTS = ["build", "make", "prepare"];
/** A smaller graph is laid out before a GPU has opened. The engine times the GPU for a larger one. */
const GPU_FROM = 10_000;
/** A guess at the size of a file that has not been read yet. */
const BYTES_A_NODE = 60;

/** @type {{promising?: (run: () => void) => () => Promise<void>}} */
const { promising } = /** @type {object} */ (WebAssembly);

/** @typedef {typeof import("../wasm/engine.js")} Engine */

/** @type {Engine} */
let engine;
/** @type {{serve(): void}} */
let wasm;

/**
 * Loads an engine, unless this thread has one.
 * @param {Engine} binding
 * @param {URL} url That of its WebAssembly.
 */
export async function load(binding, url) {
  const files = globalThis.process?.getBuiltinModule?.("node:fs");
  engine ??= binding;
  wasm ??= await engine.default({ module_or_path: files ? files.readFileSync(url) : url });
}

/**
 * The same without a wait.
 * @param {Engine} binding
 * @param {() => Uint8Array} bytes
 */
export function loadNow(binding, bytes) {
  engine ??= binding;
  wasm ??= engine.initSync({ module: bytes() });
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

/**
 * @param {Order} order
 * @param {{file?: [string, Uint8Array], isShared?: boolean}} use
 */
export async function deviceFor(
  { graph, choices: { backend, dimensions } },
  { file, isShared = false },
) {
  const nodes = graph?.nodes ?? (file?.[1].length ?? 0) / BYTES_A_NODE;
  const canWait = Boolean(promising && globalThis.navigator && "gpu" in navigator);
  if (backend === "gpu") {
    if (canWait) return engine.Device.open(isShared);
    throw new Error("no GPU is available: it needs WebGPU and JavaScript Promise Integration");
  }
  if (backend !== "auto" || !canWait || nodes < GPU_FROM || dimensions > 3) return undefined;
  const device = await engine.Device.open(isShared).catch(() => undefined);
  return device?.is_software() ? undefined : device;
}

/** @param {string} name */
function snakeCase(name) {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** @param {Omit<import("./options.js").Settings, "model"> & {model?: string}} given */
function settingsOf({ model = "forceatlas2", ...values }) {
  const settings = new engine.Settings(model);
  for (const [name, value] of Object.entries(values)) {
    const inSnakeCase = snakeCase(name);
    try {
      if (value !== undefined) settings.set(inSnakeCase, value);
    } catch (error) {
      throw error instanceof Error ? new Error(error.message.replace(inSnakeCase, name)) : error;
    }
  }
  return settings;
}

/**
 * @param {Order} order
 * @param {boolean} hasDevice
 */
function planOf({ graph, choices, settings, isMap = false, keepsPositions = false }, hasDevice) {
  let plan = new engine.Plan(isMap);
  if (keepsPositions) plan.keep_positions();
  const backend = choices.backend === "auto" && !hasDevice ? "cpu" : choices.backend;
  const options = isMap ? engine.option_names() : [];
  /** @type {Record<string, unknown>} */
  const ofModel = {};
  for (const [name, value] of Object.entries({ ...settings, ...choices, backend })) {
    if (!(name in choices) && !options.includes(snakeCase(name))) ofModel[name] = value;
    else if (value !== null) plan.set(snakeCase(name), [value].flat().map(String));
  }
  plan.configure(settingsOf({ ...ofModel, model: settings.model ?? plan.model() }));
  if (!graph) return plan;
  plan = plan.edges(graph.nodes, graph.ends, graph.weights, graph.undirected);
  for (const [name, values] of Object.entries(graph.properties)) {
    if (values) plan = plan.property(name, values);
  }
  return graph.positions ? plan.positions(choices.dimensions, graph.positions) : plan;
}

/**
 * Queues a job of the engine's, from values that can be sent to a worker.
 * @param {Job} job
 * @param {any[]} values
 */
export function queue(job, ...values) {
  if (STARTS.includes(job)) values[0] = planOf(values[0], Boolean(values[1]));
  if (job === "configure") values[0] = settingsOf(values[0]);
  Reflect.apply(engine[job], null, values);
}
