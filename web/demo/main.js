// Reads a dropped file, shows its layout as it unfolds, and offers the result.

import { element, offerDownload } from "../page/dom.js";
import { Layout } from "../src/index.js";

/** The page gets new positions after so many steps, or seconds if that is sooner. */
const TURN = { maxIterations: 5, timeLimit: 0.3 };
const MOST_STEPS = 10_000;

const frame = element("viewer", HTMLIFrameElement);
const picker = element("file", HTMLInputElement);
const models = element("model", HTMLSelectElement);
const downloads = element("downloads", HTMLElement);
let current = new AbortController();

/**
 * @param {string} text
 * @param {boolean} [isError]
 */
function say(text, isError = false) {
  Object.assign(element("status", HTMLElement), {
    textContent: text,
    className: isError ? "error" : "",
  });
}

/**
 * @param {Worker} reader
 * @param {object} request
 * @returns {Promise<any>}
 */
function ask(reader, request) {
  const { port1, port2 } = new MessageChannel();
  reader.postMessage(request, [port2]);
  return new Promise((resolve, reject) => {
    port1.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.value));
    reader.onerror = () => reject(new Error("the worker that reads the file has failed"));
  });
}

/** @param {AbortSignal} signal */
async function drawn(signal) {
  do await new Promise(requestAnimationFrame);
  while (
    !signal.aborted &&
    frame.contentDocument?.querySelector('body:not(.failed) #map[aria-busy="true"]')
  );
  signal.throwIfAborted();
}

/**
 * @param {Uint8Array} page
 * @param {AbortSignal} signal
 */
async function show(page, signal) {
  element("welcome", HTMLElement).hidden = true;
  frame.hidden = false;
  frame.srcdoc = new TextDecoder().decode(page);
  await new Promise((resolve) => (frame.onload = resolve));
  if (frame.contentDocument) acceptDrops(frame.contentDocument);
  await drawn(signal);
}

/**
 * @param {File} file
 * @param {AbortSignal} signal
 */
async function layOut(file, signal) {
  const reader = new Worker(new URL("reader.js", import.meta.url), { type: "module" });
  signal.addEventListener("abort", () => reader.terminate());
  downloads.hidden = true;
  say(`Reading ${file.name}…`);
  const { ids, edges, weights, warnings } = await ask(reader, { file });
  const atlas = models.value === "neighbor-embedding";
  const graph = { nodes: ids.length, edges, weights };
  const layout = await Layout.create(graph, {
    model: atlas ? "neighbor-embedding" : "forceatlas2",
    onProgress: ({ placed }) => say(`Placing the nodes: ${Math.round(100 * placed)}%`),
    signal,
  });
  signal.addEventListener("abort", () => layout.close());
  let positions = await layout.positions();
  await show(await ask(reader, { extension: "html", positions, atlas: false }), signal);

  let ending;
  do {
    ending = await layout.run({ ...TURN, signal });
    positions = await layout.positions();
    say(`Iteration ${ending.iteration}, on the ${ending.backend.toUpperCase()}`);
    frame.contentDocument?.dispatchEvent(
      new CustomEvent("forcemap:move", { detail: { ids, positions } }),
    );
    await drawn(signal);
  } while (ending.outcome.endsWith("limit") && ending.iteration < MOST_STEPS);
  layout.close();

  const write = (/** @type {string} */ extension) => ask(reader, { extension, positions, atlas });
  await show(await write("html"), signal);
  say([`Done after ${ending.iteration} iterations`, ...warnings, ...ending.warnings].join(". "));
  downloads.hidden = false;
  for (const button of downloads.querySelectorAll("button")) {
    const name = `${file.name.split(".")[0]}-map.${button.value}`;
    button.onclick = () =>
      write(button.value).then(
        (bytes) => offerDownload(new Blob([bytes]), name),
        (error) => say(error.message, true),
      );
  }
}

function start() {
  const file = picker.files?.[0];
  if (!file) return;
  current.abort();
  const { signal } = (current = new AbortController());
  layOut(file, signal).catch((error) => signal.aborted || say(error.message, true));
}

/** @param {Document} target */
function acceptDrops(target) {
  target.addEventListener("dragover", (event) => event.preventDefault());
  target.addEventListener("drop", (event) => {
    event.preventDefault();
    if (!event.dataTransfer?.files.length) return;
    picker.files = event.dataTransfer.files;
    start();
  });
}

acceptDrops(document);
picker.addEventListener("change", start);
models.addEventListener("change", start);
