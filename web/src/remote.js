// A worker that runs the engine, in a browser or in Node.

import { unbundled, workerLeftByVite } from "./home.js";

const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");

export class Remote {
  /** @type {Map<number, {resolve: (value: any) => void, reject: (error: unknown) => void}>} */
  #waiting = new Map();
  #calls = 0;
  /** @type {{reason: unknown} | null} */
  #end = null;
  /** @type {Worker | import("node:worker_threads").Worker} */
  #worker;

  /** @param {import("./options.js").Control["onProgress"]} onProgress */
  constructor(onProgress) {
    /** @param {{id: number, value?: unknown, error?: unknown, progress?: import("./options.js").Progress}} message */
    const receive = ({ id, value, error, progress }) => {
      if (this.#end) return;
      if (progress) {
        try {
          return onProgress?.(progress);
        } catch (failure) {
          return this.close(failure);
        }
      }
      const call = this.#waiting.get(id);
      this.#waiting.delete(id);
      // An idle layout must not keep Node from ending.
      if (this.#waiting.size === 0 && "unref" in this.#worker) this.#worker.unref();
      return error ? call?.reject(error) : call?.resolve(value);
    };
    if (threads) {
      // The caller's own flags, such as --input-type, are not for this file.
      this.#worker = new threads.Worker(unbundled("./worker.js"), { execArgv: [] });
      this.#worker.on("message", receive).on("error", (error) => this.close(error));
    } else {
      const left = workerLeftByVite();
      this.#worker = left
        ? new Worker(left, { type: "module" })
        : new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      this.#worker.onmessage = ({ data }) => receive(data);
      this.#worker.onerror = ({ message }) =>
        this.close(new Error(`the worker failed: ${message}`));
    }
  }

  /**
   * @param {import("./session.js").Job} job
   * @param {...unknown} values
   * @returns {Promise<any>}
   */
  call(job, ...values) {
    return new Promise((resolve, reject) => {
      if (this.#end) return reject(this.#end.reason);
      const id = this.#calls++;
      this.#worker.postMessage({ id, job, values });
      this.#waiting.set(id, { resolve, reject });
      if ("ref" in this.#worker) this.#worker.ref();
    });
  }

  /**
   * Does some calls. If they fail, or the signal cancels them, the worker is closed.
   * @template T
   * @param {AbortSignal | undefined} signal
   * @param {() => Promise<T>} calls
   */
  async attempt(signal, calls) {
    const abort = () => this.close(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      return await calls();
    } catch (error) {
      this.close(error);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** @param {unknown} reason What calls reject with from now on. */
  close(reason) {
    this.#end ??= { reason };
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }
}
