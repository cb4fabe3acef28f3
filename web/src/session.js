// The engine in this thread. Each function queues one job, which `serve` then runs.

import init, * as engine from "../wasm/engine.js";

/** Below this, opening a GPU is expected to take longer than the whole layout on the CPU. */
const GPU_FROM = 10_000;

/** @type {{promising?: (run: () => void) => () => Promise<void>}} */
const { promising } = /** @type {object} */ (WebAssembly);

const url = new URL("../wasm/engine_bg.wasm", import.meta.url);
const files = globalThis.process?.getBuiltinModule?.("node:fs");
const wasm = await init({ module_or_path: files ? files.readFileSync(url) : url });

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
 * @param {import("./options.js").Start} start
 * @param {number} nodes
 */
export async function deviceFor({ backend, dimensions }, nodes) {
  const canWait = Boolean(promising && globalThis.navigator && "gpu" in navigator);
  if (backend === "gpu") {
    if (canWait) return engine.Device.open();
    throw new Error("no GPU is available: it needs WebGPU and JavaScript Promise Integration");
  }
  if (backend !== "auto" || !canWait || nodes < GPU_FROM || dimensions > 3) return undefined;
  const device = await engine.Device.open().catch(() => undefined);
  return device?.is_software() ? undefined : device;
}

/** @param {import("./options.js").Settings} given */
function settingsOf({ model = "forceatlas2", ...values }) {
  const settings = new engine.Settings(model);
  for (const [name, value] of Object.entries(values)) {
    const inSnakeCase = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (value !== undefined) settings.set(inSnakeCase, value);
  }
  return settings;
}

export const jobs = {
  /**
   * @param {import("./graph.js").CheckedGraph} graph
   * @param {import("./options.js").Start} start
   * @param {import("./options.js").Settings} settings
   * @param {engine.Device | undefined} device
   * @param {(share: number) => void} watch
   */
  build(graph, start, settings, device = undefined, watch = () => {}) {
    const backend = start.backend === "auto" && !device ? "cpu" : start.backend;
    let plan = new engine.Plan(backend, start.init, start.dimensions, start.seed, start.pack);
    plan = plan.edges(graph.nodes, graph.ends, graph.weights, graph.undirected);
    for (const [name, values] of Object.entries(graph.properties)) {
      if (values) plan = plan.property(name, values);
    }
    if (graph.positions) plan = plan.positions(graph.positions);
    engine.build(plan, settingsOf(settings), device, watch);
  },
  /** @param {import("./options.js").Settings} settings */
  configure: (settings) => engine.configure(settingsOf(settings)),
  run: engine.run,
  positions: engine.positions,
  status: engine.status,
  moveNode: engine.move_node,
  setFixed: engine.set_fixed,
};

export const { close } = engine;
