// A layout in the caller's own thread.

import engineBytes from "../wasm/engine-bytes.js";
import * as engine from "../wasm/engine.js";
import { Caller } from "./caller.js";
import { deviceFor, loadNow, queue, serve, serveNow } from "./session.js";

/** A GPU's answers, timers and drawing all wait for the event loop, which gets a turn after so many ms. */
const LONGEST_TASK = 20;

let slots = 0;
/** Only one job can be suspended at a time, so those that may wait take turns. */
let turns = Promise.resolve();
/** @type {number | null} */
let taskBegan = null;
/** d3 never says that it is done with a force. */
const forgotten = new FinalizationRegistry(engine.close);

async function shareThread() {
  if (taskBegan !== null && performance.now() - taskBegan > LONGEST_TASK) {
    await new Promise((resolve) => setTimeout(resolve));
  }
  if (taskBegan === null) setTimeout(() => (taskBegan = null));
  taskBegan ??= performance.now();
}

export class Local extends Caller {
  #slot = slots++;
  #watch;

  /** @param {import("./options.js").Control["onProgress"]} [onProgress] */
  constructor(onProgress) {
    super();
    // A file could only be awaited, which some bundlers and servers refuse at the top of a module.
    loadNow(engine, () => Uint8Array.from(atob(engineBytes), (letter) => letter.charCodeAt(0)));
    forgotten.register(this, this.#slot);
    /** @type {import("../wasm/engine.js").Watch} */
    this.#watch = (placed, iteration, movement) => {
      try {
        onProgress?.({ placed, iteration, movement });
      } catch (failure) {
        this.close(failure);
      }
    };
  }

  /**
   * Does a job at once, on the CPU.
   * @param {import("./session.js").Job} job
   * @param {...unknown} values
   * @returns {any}
   */
  callNow(job, ...values) {
    this.#queue(job, job === "build" ? [values[0], undefined, this.#watch] : values);
    return serveNow();
  }

  /**
   * @param {import("./session.js").Job} job
   * @param {...any} values
   * @returns {Promise<any>}
   */
  call(job, ...values) {
    const answer = turns.then(async () => {
      await shareThread();
      if (job === "build") values.push(await deviceFor(values[0], { isShared: true }), this.#watch);
      this.#queue(job, values);
      const value = await serve();
      this.handles = this.callNow("handles");
      return value;
    });
    // A layout that was closed during its job has come back to its slot.
    turns = answer.then(this.#tidy, this.#tidy);
    return answer;
  }

  #tidy = () => {
    if (this.end) engine.close(this.#slot);
  };

  /**
   * @param {import("./session.js").Job} job
   * @param {unknown[]} values
   */
  #queue(job, values) {
    if (this.end) throw this.end.reason;
    engine.select(this.#slot);
    queue(job, ...values);
  }

  /** @param {unknown} reason */
  close(reason) {
    super.close(reason);
    this.#tidy();
  }
}
