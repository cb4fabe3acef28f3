// The manual's first example and the stand-ins, in Vite and Next.js without any configuration.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { launch } from "../browser.js";

const web = fileURLToPath(new URL("../..", import.meta.url));
const work = mkdtempSync(join(tmpdir(), "forcemap-bundlers-"));
const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };

const [, example] = readFileSync(join(web, "../docs/javascript.md"), "utf8").match(
  /```js\n(.*?)```/s,
);
const standIns = `
  import { map } from "forcemap";
  import { forceLayout } from "forcemap/d3";
  import forceAtlas2 from "forcemap/graphology";
  import FA2Layout from "forcemap/graphology/worker";
  import { forceSimulation } from "d3-force";
  import Graph from "graphology";

  const graph = new Graph();
  graph.mergeEdge("Ann", "Bo");
  forceAtlas2.assign(graph, 5);
  forceSimulation([{}, {}]).force("layout", forceLayout([{ source: 0, target: 1 }])).stop().tick();
  export function start() {
    const supervisor = new FA2Layout(graph).start();
    graph.once("eachNodeAttributesUpdated", async () => {
      supervisor.kill();
      console.log("named", (await map(graph)).names[0].split(", ").sort().join(", "));
    });
  }`;
let browser, tarball;

before(async () => {
  const packing = ["pack", "--silent", "--ignore-scripts", "--pack-destination", work];
  tarball = join(work, String(execFileSync("npm", packing, { cwd: web })).trim());
  browser = await launch();
});

after(async () => {
  await browser.close();
  rmSync(work, { recursive: true });
});

/** A project with these files and packages. */
function project(name, packages, files) {
  const cwd = join(work, name);
  const all = {
    "package.json": '{"type": "module"}',
    "example.js": example,
    "stand-ins.js": standIns,
  };
  for (const [file, text] of Object.entries({ ...all, ...files })) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), text);
  }
  execFileSync(
    "npm",
    ["install", "--silent", tarball, "graphology", "events", "d3-force", ...packages],
    {
      cwd,
    },
  );
  return cwd;
}

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a server, and waits until its page has printed the results of both programs. */
async function assertRuns(cwd, tool, ...words) {
  const [port, page, printed] = [await freePort(), await browser.newPage(), []];
  const server = spawn(join(cwd, "node_modules/.bin", tool), [...words, "--port", port], {
    cwd,
    env,
    stdio: "ignore",
  });
  page.on("console", (message) => printed.push(message.text()));
  page.on("pageerror", (error) => printed.push(String(error)));
  const isDone = () =>
    printed.some((line) => /^settled -?\d/.test(line)) && printed.includes("named Ann, Bo");
  try {
    for (let tries = 0, isOpen = false; tries < 600 && !isDone(); tries++) {
      isOpen ||= await page.goto(`http://127.0.0.1:${port}`).then(Boolean, () => false);
      await setTimeout(100);
    }
    assert.ok(isDone(), printed.join("\n"));
  } finally {
    server.kill();
    await page.close();
  }
}

for (const version of [6, 7, 8]) {
  test(`Vite ${version} builds and serves it`, async () => {
    const cwd = project(`vite${version}`, [`vite@${version}`], {
      "index.html": '<script type="module" src="/main.js"></script>',
      "main.js": 'import "./example.js"; import { start } from "./stand-ins.js"; start();',
    });
    execFileSync("npx", ["vite", "build"], { cwd, stdio: "pipe" });
    await assertRuns(cwd, "vite", "preview", "--host", "127.0.0.1");
    await assertRuns(cwd, "vite", "dev", "--host", "127.0.0.1");
  });
}

test("Next.js builds, prerenders and serves it", async () => {
  const cwd = project("next", ["next", "react", "react-dom"], {
    "app/layout.js": "export default ({ children }) => <html><body>{children}</body></html>;",
    "app/page.js": `"use client";
      import { useEffect } from "react";
      import { start } from "../stand-ins.js";

      export default function Page() {
        useEffect(() => void import("../example.js").then(start), []);
        return null;
      }`,
  });
  execFileSync("npx", ["next", "build"], { cwd, env, stdio: "pipe" });
  await assertRuns(cwd, "next", "start", "--hostname", "127.0.0.1");
});
