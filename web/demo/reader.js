// A worker that holds the file, so that reading and writing never block the page.

import init, { GraphFile } from "./wasm/files.js";

const loading = init();
/** @type {GraphFile} */
let held;

/** @param {{file: File} | {extension: string, positions: Float32Array, atlas: boolean}} request */
async function answer(request) {
  await loading;
  if ("extension" in request)
    return held.write(request.extension, request.positions, request.atlas);
  held = new GraphFile(request.file.name, new Uint8Array(await request.file.arrayBuffer()));
  return {
    ids: held.ids(),
    edges: held.ends(),
    weights: held.weights(),
    warnings: held.warnings(),
  };
}

onmessage = ({ data, ports: [port] }) =>
  answer(data).then(
    (value) => port.postMessage({ value }),
    (error) => port.postMessage({ error: new Error(error.message) }),
  );
