// Stands in for graphology-layout-forceatlas2/worker.

import {
  assignPositions,
  inTheirWords,
  numbered,
  orderOf,
  translated,
} from "./graphology-settings.js";
import { Remote } from "./remote.js";

const CHANGES = /** @type {const} */ ([
  "nodeAdded",
  "edgeAdded",
  "nodeDropped",
  "edgeDropped",
  "cleared",
  "edgesCleared",
]);
/** The graph gets new positions after so many steps, or seconds if that is sooner. */
const TURN = { steps: 4, seconds: 0.03 };

/**
 * @typedef {object} Emitter
 * @property {(event: typeof CHANGES[number], listener: () => void) => unknown} on
 * @property {(event: typeof CHANGES[number], listener: () => void) => unknown} removeListener
 */

/**
 * @template {import("./graph.js").Attributes} [N=any]
 * @template {import("./graph.js").Attributes} [E=any]
 */
export default class FA2LayoutSupervisor {
  #graph;
  #parameters;
  /** @type {AbortController | null} */
  #run = null;
  #isKilled = false;
  /** Whether nodes or edges have come or gone since the layout was built. */
  #isOutdated = true;

  /**
   * @param {import("./graphology-settings.js").WritableGraph & Emitter} graph
   * @param {import("./graphology-settings.js").ForceAtlas2Parameters<N, E>} [parameters]
   */
  constructor(graph, parameters = {}) {
    // Bad arguments are refused now, and not at the start.
    translated(graph, parameters);
    this.#graph = graph;
    this.#parameters = parameters;
    CHANGES.forEach((change) => graph.on(change, this.#outdate));
  }

  isRunning() {
    return this.#run !== null;
  }

  start() {
    if (this.#isKilled) throw new Error("the layout was killed");
    if (this.#run) return this;
    const { signal } = (this.#run = new AbortController());
    this.#follow(signal).catch((error) => {
      if (signal.aborted) return;
      this.stop();
      throw inTheirWords(error);
    });
    return this;
  }

  stop() {
    this.#run?.abort();
    this.#run = null;
    return this;
  }

  kill() {
    this.#isKilled = true;
    CHANGES.forEach((change) => this.#graph.removeListener(change, this.#outdate));
    return this.stop();
  }

  #outdate = () => {
    this.#isOutdated = true;
  };

  /**
   * One worker serves the whole run. A change costs a new layout in it, between two turns.
   * @param {AbortSignal} signal
   */
  async #follow(signal) {
    // The caller may still be filling the graph.
    await Promise.resolve();
    const remote = new Remote(undefined);
    await remote.attempt(signal, async () => {
      for (;;) await this.#followUntilOutdated(remote, signal);
    });
  }

  /**
   * @param {Remote} remote
   * @param {AbortSignal} signal
   */
  async #followUntilOutdated(remote, signal) {
    this.#isOutdated = false;
    const options = translated(this.#graph, this.#parameters);
    const { order, keys } = orderOf(this.#graph, options, this.#parameters.getEdgeWeight);
    const numbers = numbered(keys);
    const known = {
      positions: order.graph.positions ?? new Float32Array(),
      fixed: Array.from(order.graph.properties.fixed ?? [], Boolean),
    };
    await remote.call("build", order);
    do {
      /** @type {[unknown, Float32Array<ArrayBuffer>]} */
      const [, positions] = await Promise.all([
        remote.call("run", TURN.steps, false, TURN.seconds),
        remote.call("positions"),
      ]);
      signal.throwIfAborted();
      this.#passOnChanges(remote, numbers, known, positions);
      assignPositions(this.#graph, numbers, positions, this.#parameters);
      known.positions = positions;
    } while (!this.#isOutdated);
  }

  /**
   * Tells the layout of the nodes that the caller or the reducer has moved, fixed or released. The
   * caller's moves also go into the new `positions`.
   * @param {Remote} remote
   * @param {Map<string, number>} numbers
   * @param {{positions: Float32Array, fixed: boolean[]}} known What the layout last knew of the graph.
   * @param {Float32Array} positions
   */
  #passOnChanges(remote, numbers, known, positions) {
    // A change that is refused, such as a position that is too far out, is overwritten next.
    const ignore = () => {};
    this.#graph.forEachNode((key, { x, y, fixed }) => {
      const node = numbers.get(key);
      if (node === undefined) return;
      if (Boolean(fixed) !== known.fixed[node]) {
        known.fixed[node] = Boolean(fixed);
        remote.call("set_fixed", node, known.fixed[node]).catch(ignore);
      }
      const isMoved =
        Math.fround(x) !== known.positions[2 * node] ||
        Math.fround(y) !== known.positions[2 * node + 1];
      if (isMoved && Number.isFinite(x) && Number.isFinite(y)) {
        remote.call("move_node", node, Float32Array.of(x, y)).catch(ignore);
        // A reducer that changes every position would otherwise hold the layout still.
        if (!this.#parameters.outputReducer) positions.set([x, y], 2 * node);
      }
    });
  }
}
