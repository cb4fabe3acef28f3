// Stands in for graphology-layout-forceatlas2/worker.

import { assignPositions, translated } from "./graphology-settings.js";
import { Layout } from "./index.js";

const CHANGES = /** @type {const} */ ([
  "nodeAdded",
  "edgeAdded",
  "nodeDropped",
  "edgeDropped",
  "cleared",
  "edgesCleared",
]);
/** The graph gets new positions after so many steps, or seconds if that is sooner. */
const TURN = { iterations: 4, timeLimit: 0.03 };

/**
 * @typedef {object} Emitter
 * @property {(event: typeof CHANGES[number], listener: () => void) => unknown} on
 * @property {(event: typeof CHANGES[number], listener: () => void) => unknown} removeListener
 */

export default class FA2LayoutSupervisor {
  #graph;
  #parameters;
  #options;
  /** @type {AbortController | null} */
  #run = null;
  #isKilled = false;

  /**
   * @param {import("./graphology-settings.js").WritableGraph & Emitter} graph
   * @param {import("./graphology-settings.js").ForceAtlas2Parameters} [parameters]
   */
  constructor(graph, parameters = {}) {
    this.#options = translated(graph, parameters);
    this.#graph = graph;
    this.#parameters = parameters;
    CHANGES.forEach((change) => graph.on(change, this.#restart));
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
      throw error;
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
    CHANGES.forEach((change) => this.#graph.removeListener(change, this.#restart));
    return this.stop();
  }

  #restart = () => {
    if (this.#run) this.stop().start();
  };

  /** @param {AbortSignal} signal */
  async #follow(signal) {
    // Many changes in a row then cost one start.
    await Promise.resolve();
    let held = this.#fixedNodes();
    const layout = await Layout.create(this.#graph, { ...this.#options, signal });
    try {
      for (;;) {
        const positions = await layout.positions();
        signal.throwIfAborted();
        assignPositions(this.#graph, positions, this.#parameters);
        await layout.run({ ...TURN, signal });
        held = this.#passOnChanges(layout, positions, held);
      }
    } finally {
      layout.close();
    }
  }

  #fixedNodes() {
    /** @type {boolean[]} */
    const fixed = [];
    this.#graph.forEachNode((_, attributes) => fixed.push(Boolean(attributes.fixed)));
    return fixed;
  }

  /**
   * Tells the layout of the nodes that the caller or the reducer has moved, fixed or released.
   * @param {Layout} layout
   * @param {Float32Array} written
   * @param {boolean[]} held
   */
  #passOnChanges(layout, written, held) {
    const fixed = this.#fixedNodes();
    // A change that is refused, such as a position that is no number, is overwritten next.
    const ignore = () => {};
    let node = 0;
    this.#graph.forEachNode((_, { x, y }) => {
      if (fixed[node] !== held[node]) layout.setFixed(node, fixed[node]).catch(ignore);
      if (Math.fround(x) !== written[2 * node] || Math.fround(y) !== written[2 * node + 1]) {
        layout.moveNode(node, [x, y]).catch(ignore);
      }
      node++;
    });
    return fixed;
  }
}
