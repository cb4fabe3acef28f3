// Opens a map's page beside the same positions in sigma.js with graphology. Memory is read from
// /proc, so this runs on Linux.
//
// forcemap map GRAPH -o map.html -o map.json
// node web/benches/page.js map.html map.json

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { atRest, launch } from "../tests/browser.js";

/** In milliseconds. */
const PATIENCE = 300_000;
const [pagePath, graphPath] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "forcemap-"));

/** Plain arrays are the quickest form for a script to load. */
function writeData() {
  /** @type {{nodes: Record<string, string | number>[], edges: Record<string, string | number>[]}} */
  const { nodes, edges } = JSON.parse(readFileSync(graphPath, "utf8"));
  const places = new Map(nodes.map(({ id }, place) => [id, place]));
  const data = {
    nodes: nodes.flatMap(({ id, label, x, y }) => [String(label ?? id), x, y]),
    ends: edges.flatMap(({ source, target }) => [places.get(source), places.get(target)]),
  };
  writeFileSync(
    join(folder, "data.js"),
    `data = JSON.parse(${JSON.stringify(JSON.stringify(data))})`,
  );
}

/** @param {boolean} hasEdges */
function sigmaPage(hasEdges) {
  const library = (/** @type {string} */ path) =>
    new URL(`../node_modules/${path}`, import.meta.url);
  const path = join(folder, `sigma-${hasEdges}.html`);
  const text = `<!doctype html><div id="map" style="position: fixed; inset: 0"></div>
    <script src="${library("graphology/dist/graphology.umd.min.js")}"></script>
    <script src="${library("sigma/dist/sigma.min.js")}"></script>
    <script src="data.js"></script>
    <script>
      const graph = new graphology.Graph({ multi: true }), { nodes, ends } = data;
      for (let at = 0; at < nodes.length; at += 3)
        graph.addNode(at / 3, { label: nodes[at], x: nodes[at + 1], y: nodes[at + 2], size: 1 });
      for (let at = 0; ${hasEdges} && at < ends.length; at += 2) graph.addEdge(ends[at], ends[at + 1]);
      const map = document.getElementById("map");
      window.sigma = new (Sigma.default ?? Sigma)(graph, map);
      requestAnimationFrame(() => requestAnimationFrame(() => (map.ariaBusy = "false")));
    </script>`;
  writeFileSync(path, text);
  return path;
}

/**
 * The sum of the peaks of the browser's processes, in MiB.
 * @param {import("playwright-core").Browser} browser
 */
async function peakMemory(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const statuses = processInfo.map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8"));
  return statuses.reduce(
    (sum, status) => sum + Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024,
    0,
  );
}

/**
 * @param {string} name
 * @param {string} path
 */
async function measure(name, path) {
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => console.error(error));
  await page.screenshot();
  const [idle, start] = [await peakMemory(browser), performance.now()];
  let outcome = "drawn after";
  try {
    await page.goto(String(pathToFileURL(resolve(path))));
    await atRest(page);
    // This waits for the GPU's process too.
    await page.screenshot();
  } catch (error) {
    outcome = `${String(error).split("\n")[0]} after`;
  }
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const memory = ((await peakMemory(browser)) - idle).toFixed(0);
  console.log(`${name}: ${outcome} ${seconds} s, in ${memory} MiB more than an empty tab`);
  await browser.close();
}

writeData();
await measure("forcemap", pagePath);
await measure("sigma.js, nodes alone", sigmaPage(false));
await measure("sigma.js", sigmaPage(true));
rmSync(folder, { recursive: true });
