// A worker that runs the engine, in a browser or in Node.

import { Caller } from "./caller.js";
import { unbundled, workerLeftByVite } from "./home.js";

const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");

/** @typedef {{resolve: (value: any) => void, reject: (error: unknown) => void}} Promised */

export class Remote extends Caller {
  /** @type {(Promised & {job: string, values: unknown[]})[]} */
  #unsent = [];
  /** @type {Promised[]} The worker answers in this order. */
  #waiting = [];
  /** @type {Worker | import("node:worker_threads").Worker} */
  #worker;

  /** @param {import("./options.js").Control["onProgress"]} onProgress */
  constructor(onProgress) {
    super();
    /** @param {{answers?: {value?: unknown, error?: unknown}[], progress?: import("./options.js").Progress}} message */
    const receive = ({ answers = [], progress }) => {
      if (this.end) return;
      if (progress) {
        try {
          return onProgress?.(progress);
        } catch (failure) {
          return this.close(failure);
        }
      }
      this.#waiting.splice(0, answers.length).forEach(({ resolve, reject }, place) => {
        const { value, error } = answers[place];
        return error ? reject(error) : resolve(value);
      });
      // An idle layout must not keep Node from ending.
      if (this.#waiting.length === 0 && "unref" in this.#worker) this.#worker.unref();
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
   * Calls that are made without a wait between them share one message, and so do their answers.
   * @param {import("./session.js").Job} job
   * @param {...unknown} values
   * @returns {Promise<any>}
   */
  call(job, ...values) {
    return new Promise((resolve, reject) => {
      if (this.end) return reject(this.end.reason);
      if (this.#unsent.push({ job, values, resolve, reject }) === 1) queueMicrotask(this.#send);
    });
  }

  #send = () => {
    const calls = this.#unsent.splice(0);
    if (this.end) return;
    try {
      this.#worker.postMessage(calls.map(({ job, values }) => ({ job, values })));
      this.#waiting = this.#waiting.concat(
        calls.map(({ resolve, reject }) => ({ resolve, reject })),
      );
      if ("ref" in this.#worker) this.#worker.ref();
    } catch (error) {
      for (const { reject } of calls) reject(error);
    }
  };

  /** @param {unknown} reason */
  close(reason) {
    super.close(reason);
    this.#worker.terminate();
    for (const { reject } of [...this.#waiting.splice(0), ...this.#unsent.splice(0)])
      reject(reason);
  }
}
