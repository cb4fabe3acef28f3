// Reads a dropped file, shows its layout as it unfolds, and offers the result.

import { element, offerDownload } from "../page/dom.js";
import { Remote } from "../src/remote.js";

/** The page gets new positions after so many steps, or seconds if that is sooner. */
const TURN = { steps: 5, seconds: 0.3 };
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
  const remote = new Remote(({ placed }) => say(`Placing the nodes: ${Math.round(100 * placed)}%`));
  signal.addEventListener("abort", () => remote.close(signal.reason));
  downloads.hidden = true;
  say(`Reading ${file.name}…`);
  const source = [file.name, new Uint8Array(await file.arrayBuffer())];
  const choices = { backend: "auto", dimensions: 2 };
  const order = { graph: null, choices, settings: {}, isMap: models.value === "map" };
  const [ids, ofReading] = await remote.call("prepare", order, source);
  const write = (/** @type {string} */ extension) => remote.call("write", extension);
  await show(await write("html"), signal);

  let outcome, iteration, backend, warnings, positions;
  do {
    [outcome, [iteration, , backend, warnings], positions] = await Promise.all([
      remote.call("run", TURN.steps, true, TURN.seconds),
      remote.call("status"),
      remote.call("positions"),
    ]);
    say(`Iteration ${iteration}, on the ${backend.toUpperCase()}`);
    const detail = { ids, positions };
    frame.contentDocument?.dispatchEvent(new CustomEvent("forcemap:move", { detail }));
    await drawn(signal);
  } while (outcome.endsWith("limit") && iteration < MOST_STEPS);

  await show(await write("html"), signal);
  say([`Done after ${iteration} iterations`, ...ofReading, ...warnings].join(". "));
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
