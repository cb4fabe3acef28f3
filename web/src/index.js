// Graph layout in a worker, on WebGPU or on the CPU.

import {
  checked,
  checkedEdit,
  describe,
  fromGraphology,
  isGraphology,
  reals,
  whole,
} from "./graph.js";
import { OF_MAP, checkRun, splitOptions } from "./options.js";
import { Remote } from "./remote.js";

/** @typedef {import("./graph.js").ArrayGraph | import("./graph.js").GraphologyGraph} Graph */
/** @typedef {import("./graph.js").Edit} Edit */
/** @typedef {import("./options.js").Settings} Settings */
/** @typedef {import("./options.js").StartOptions} StartOptions */
/** @typedef {import("./options.js").RunOptions} RunOptions */
/** @typedef {import("./options.js").MapOptions} MapOptions */
/** @typedef {import("./options.js").ReadOptions} ReadOptions */
/** @typedef {import("./options.js").Control} Control */
/** @typedef {import("./options.js").Progress} Progress */

/**
 * @typedef {object} Ending
 * @property {"settled" | "iteration-limit" | "time-limit" | "oscillating" | "frozen"} outcome
 * @property {number} iteration The steps taken so far.
 * @property {"gpu" | "cpu" | "reference"} backend
 * @property {string[]} warnings
 */

/**
 * @typedef {object} Frame
 * @property {boolean} isDone Whether the run has ended, so that more frames do nothing until a change.
 * @property {Ending["outcome"]} outcome
 * @property {number} iteration
 * @property {number} movement The mean distance that a node moved in the last step.
 * @property {Float32Array | null} positions Null if none are newer than the last frame's. A GPU's lag by a frame or two.
 */

/**
 * A class of WebGPU, if the program has its types.
 * @template {string} Name
 * @typedef {typeof globalThis extends Record<Name, {prototype: infer T}> ? T : unknown} OfWebGpu
 */

/**
 * The nodes that came, went and moved to another community since the previous map, and the
 * communities that were born, split off, merged or ended. `largestMerged` is the nodes of the
 * largest that merged.
 * @typedef {Record<"came" | "went" | "moved" | "born" | "split" | "merged" | "ended" | "largestMerged", number>} Changes
 */

/** A run is cut into slices of so many seconds, between which it can be cancelled. */
const SLICE = 0.1;

/**
 * @param {Graph} input
 * @param {ReturnType<typeof splitOptions>} options
 */
function orderOf(input, { choices, weight, settings }) {
  const { graph, keys } = isGraphology(input)
    ? fromGraphology(input, weight, choices.dimensions)
    : { graph: checked(input), keys: null };
  return { order: { graph, choices, settings }, keys };
}

/** A graph being laid out. It holds its memory, and any worker, until it is closed. */
export class Layout {
  #remote;
  /** The settings that were last asked for, and those that the engine last accepted. */
  #settings;
  #accepted;

  /**
   * @private
   * @param {any} remote
   * @param {Settings} settings
   * @param {string[] | null} keys
   */
  constructor(remote, settings, keys) {
    this.#remote = /** @type {Remote | import("./local.js").Local} */ (remote);
    this.#settings = settings;
    this.#accepted = settings;
    /** The keys of a graphology graph's nodes, in the order of their numbers. */
    this.keys = keys;
  }

  /**
   * Checks the graph and the options, and places the nodes. With `worker: false` the layout runs in
   * the caller's thread, where it can share its GPU with a renderer.
   * @param {Graph} input
   * @param {StartOptions & Settings & Control & {worker?: boolean}} [options]
   */
  static async create(input, { onProgress, signal, worker = true, ...options } = {}) {
    const { order, keys } = orderOf(input, splitOptions(options));
    const remote = worker
      ? new Remote(onProgress)
      : new (await import("./local.js")).Local(onProgress);
    await remote.attempt(signal, () => remote.call("build", order));
    return new Layout(remote, order.settings, keys);
  }

  /**
   * Runs until the drawing has settled, or for so many steps. It can go on after it was cancelled.
   * A layout that diverges is an error.
   * @param {RunOptions & Control} [options]
   * @returns {Promise<Ending>}
   */
  async run({ iterations, maxIterations = 10_000, timeLimit = Infinity, onProgress, signal } = {}) {
    checkRun({ iterations, maxIterations, timeLimit });
    const steps = iterations ?? maxIterations;
    const deadline = performance.now() + 1000 * timeLimit;
    const [first] = await this.#remote.call("status");
    for (let done = 0; ;) {
      signal?.throwIfAborted();
      const seconds = Math.max(Math.min(SLICE, (deadline - performance.now()) / 1000), 0);
      const untilSettled = iterations === undefined;
      const [outcome, [iteration, movement, backend, warnings]] = await Promise.all([
        this.#remote.call("run", steps - done, untilSettled, seconds),
        this.#remote.call("status"),
      ]);
      done = iteration - first;
      signal?.throwIfAborted();
      onProgress?.({ placed: 1, iteration, movement });
      if (outcome !== "time-limit" || performance.now() >= deadline) {
        return { outcome, iteration, backend, warnings };
      }
    }
  }

  /**
   * Takes the steps that fit into a frame, and on the CPU at least one. It does not wait for a GPU.
   * Changes that were made just before, and not awaited, go to the worker in the same message.
   * @param {{timeLimit?: number, maxIterations?: number, positions?: boolean}} [options] The time is in seconds.
   * @returns {Promise<Frame>}
   */
  async frame({ timeLimit = 0.008, maxIterations = 10_000, positions: areWanted = true } = {}) {
    checkRun({ maxIterations, timeLimit });
    const answer = await this.#remote.call("frame", maxIterations, timeLimit, areWanted);
    const [outcome, iteration, movement, positions = null] = answer;
    return { isDone: !outcome.endsWith("limit"), outcome, iteration, movement, positions };
  }

  /** The device of a layout that runs on a GPU in this thread. */
  get device() {
    return /** @type {OfWebGpu<"GPUDevice"> | null} */ (this.#remote.handles[0] ?? null);
  }

  /**
   * Its positions there, as a vertex or storage buffer: x, y, z and size for each node, and perhaps room
   * for more. Any call may replace it, so read it in every frame.
   */
  get positionBuffer() {
    return /** @type {OfWebGpu<"GPUBuffer"> | null} */ (this.#remote.handles[1] ?? null);
  }

  /** @returns {Promise<Float32Array>} The coordinates, one node after another. */
  positions() {
    return this.#remote.call("positions");
  }

  /**
   * Changes some settings. Naming another model starts from its defaults.
   * @param {Settings} changes
   */
  async configure(changes) {
    const before = this.#settings.model ?? "forceatlas2";
    const model = changes.model ?? before;
    const settings = { ...(model === before ? this.#settings : {}), ...changes, model };
    // A second call may come before the answer to this one, and must build on it.
    this.#settings = settings;
    try {
      await this.#remote.call("configure", settings);
      this.#accepted = settings;
    } catch (error) {
      if (this.#settings === settings) this.#settings = this.#accepted;
      throw error;
    }
  }

  /**
   * @param {number} node
   * @param {ArrayLike<number>} point
   */
  async moveNode(node, point) {
    await this.#remote.call("move_node", whole(node, "the node"), Float32Array.from(point));
  }

  /**
   * Holds a node where it is, or releases it.
   * @param {number} node
   * @param {boolean} [isFixed]
   */
  async setFixed(node, isFixed = true) {
    await this.#remote.call("set_fixed", whole(node, "the node"), isFixed);
  }

  /**
   * Puts every node somewhere new.
   * @param {ArrayLike<number>} positions
   */
  async setPositions(positions) {
    await this.#remote.call("set_positions", reals(positions ?? null, "positions"));
  }

  /**
   * Adds and removes nodes and edges. If any part is refused, none is made. In a drawing that has
   * settled, only the surroundings move.
   * @param {Edit} edit
   */
  async edit(edit) {
    const values = checkedEdit(edit);
    const added = Array.isArray(edit.addNodes) ? [...edit.addNodes] : null;
    await this.#remote.call("edit", ...values);
    if (!this.keys) return;
    const [count, , , removed] = values;
    const gone = new Set(removed);
    this.keys = this.keys
      .concat(added ?? Array(count).fill(""))
      .filter((_, node) => !gone.has(node));
  }

  /** Wakes all nodes, and gives a model that cools its starting temperature back. */
  async reheat() {
    await this.#remote.call("reheat");
  }

  close() {
    this.#remote.close(new Error("the layout is closed"));
  }
}

/**
 * Lays a graph out in one call. A layout that diverges is an error.
 * @param {Graph} graph
 * @param {StartOptions & Settings & RunOptions & Control} [options]
 * @returns {Promise<Ending & {positions: Float32Array, keys: string[] | null}>}
 */
export async function layout(graph, { iterations, maxIterations, timeLimit, ...options } = {}) {
  const running = await Layout.create(graph, options);
  try {
    const { onProgress, signal } = options;
    const ending = await running.run({ iterations, maxIterations, timeLimit, onProgress, signal });
    return { ...ending, positions: await running.positions(), keys: running.keys };
  } finally {
    running.close();
  }
}

/** @param {[string, File | undefined]} option */
async function contentOf([option, file]) {
  if (file && !file.arrayBuffer) throw new TypeError(`${option} must be a File`);
  return file && [file.name, new Uint8Array(await file.arrayBuffer())];
}

/**
 * Makes the most readable map: a neighbour embedding, with the communities as named regions.
 * @param {Graph | File} input A file may have any format but Parquet.
 * @param {StartOptions & Settings & RunOptions & MapOptions & ReadOptions & Control} [options]
 * @returns {Promise<Ending & {positions: Float32Array, keys: string[], communities: Uint32Array, names: string[], files: Record<string, Uint8Array<ArrayBuffer>>, changes: Changes | null}>}
 */
export async function map(input, { onProgress, signal, outputs = [], ...given } = {}) {
  const { nodes, names: ownNames, previous, ...options } = given;
  const parts = splitOptions(options, OF_MAP);
  const keepsPositions = options.init === "auto" || "positions" in input;
  let order, source;
  if ("arrayBuffer" in input) {
    const { weight } = options;
    if (weight !== undefined) parts.choices.weight = weight ?? "none";
    order = { graph: null, choices: parts.choices, settings: parts.settings };
    source = await contentOf(["the input", input]);
  } else {
    const given = orderOf(input, parts);
    order = given.order;
    source = describe(input, given.keys, order.graph.nodes);
  }
  const tables = await Promise.all(
    Object.entries({ nodes, names: ownNames, previous }).map(contentOf),
  );
  const remote = new Remote(onProgress);
  const job = { ...order, isMap: true, keepsPositions };
  const make = () => remote.call("make", job, source, outputs, tables);
  const [outcome, iteration, backend, positions, keys, communities, names, ...more] = await remote
    .attempt(signal, make)
    .finally(() => remote.close(null));
  const [contents, warnings, counts] = more;
  const files = Object.fromEntries(outputs.map((extension, at) => [extension, contents[at]]));
  const [came, went, moved, born, split, merged, ended, largestMerged] = counts ?? [];
  const changes = counts ? { came, went, moved, born, split, merged, ended, largestMerged } : null;
  const ending = { outcome, iteration, backend, warnings };
  return { ...ending, positions, keys, communities, names, files, changes };
}
