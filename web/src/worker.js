// Runs one layout for `remote.js`, a call at a time.

import { deviceFor, load, queue, serve } from "./session.js";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;

let answered = Promise.resolve();

/** @param {{id: number, job: import("./session.js").Job, values: any[]}} call */
async function answer({ id, job, values }) {
  try {
    if (job === "build" || job === "make") {
      await load(values[0].isMap || "bytes" in values[0].graph);
      /** @type {import("../wasm/engine.js").Watch} */
      const watch = (placed, iteration, movement) =>
        port.postMessage({ progress: { placed, iteration, movement } });
      values.push(await deviceFor(values[0]), watch);
    }
    queue(job, ...values);
    port.postMessage({ id, value: await serve() });
  } catch (error) {
    port.postMessage({ id, error });
  }
}

port.addEventListener("message", (event) => {
  answered = answered.then(() => answer(/** @type {MessageEvent} */ (event).data));
});
