// Runs one layout for `remote.js`, a call at a time.

// A bundler makes one file of a worker, so it cannot import its engine later.
import * as atlas from "../wasm/atlas.js";
import * as engine from "../wasm/engine.js";
import { STARTS, deviceFor, load, queue, serve } from "./session.js";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;

let answered = Promise.resolve();

/** @type {import("../wasm/engine.js").Watch} */
const watch = (placed, iteration, movement) =>
  port.postMessage({ progress: { placed, iteration, movement } });

/** @param {{job: import("./session.js").Job, values: any[]}} call */
async function answer({ job, values }) {
  try {
    if (STARTS.includes(job)) {
      // Only the larger engine reads and writes files.
      await (job === "build"
        ? load(engine, new URL("../wasm/engine_bg.wasm", import.meta.url))
        : load(atlas, new URL("../wasm/atlas_bg.wasm", import.meta.url)));
      values.splice(1, 0, await deviceFor(values[0], { file: values[1] }), watch);
    }
    queue(job, ...values);
    return { value: await serve() };
  } catch (error) {
    return { error };
  }
}

port.addEventListener("message", (event) => {
  answered = answered.then(async () => {
    const answers = [];
    for (const call of /** @type {MessageEvent} */ (event).data) answers.push(await answer(call));
    port.postMessage({ answers });
  });
});
