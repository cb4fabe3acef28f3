// Runs one layout for `remote.js`, a call at a time.

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis;

// Listening starts before the engine has loaded, or the first message would be lost.
const loading = import("./session.js");
let queue = Promise.resolve();

/** @param {{id: number, job: keyof typeof import("./session.js").jobs, values: any[]}} call */
async function answer({ id, job, values }) {
  try {
    const { deviceFor, jobs, serve } = await loading;
    if (job === "build") {
      const [graph, start] = values;
      const watch = (/** @type {number} */ placed) => port.postMessage({ placed });
      values.push(await deviceFor(start, graph.nodes), watch);
    }
    Reflect.apply(jobs[job], null, values);
    port.postMessage({ id, value: await serve() });
  } catch (error) {
    port.postMessage({ id, error });
  }
}

port.addEventListener("message", (event) => {
  queue = queue.then(() => answer(/** @type {MessageEvent} */ (event).data));
});
