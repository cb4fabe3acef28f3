// Makes pages in a scratch folder and opens them. A test fails if its page has an error or makes a request.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";

import { atRest, launch } from "./browser.js";

export const folder = mkdtempSync(join(tmpdir(), "forcemap-"));
export const NASTY = `</script><img src=x onerror="window.pwned=1"><!--`;
export const browser = await launch();
export const problems = [];

/** Gives its warnings. */
export function forcemap(...words) {
  const run = spawnSync(process.env.FORCEMAP_COMMAND, words, {
    cwd: folder,
    encoding: "utf8",
  });
  assert.equal(run.status, 0, run.stderr);
  return run.stderr;
}

/** Records what each frame draws and writes. */
function spy() {
  window.drawn = [];
  const wrap = (prototype, name, note) => {
    const original = prototype[name];
    prototype[name] = function (...values) {
      note.apply(this, values);
      return original.apply(this, values);
    };
  };
  let vertices = 0;
  wrap(WebGL2RenderingContext.prototype, "drawArrays", (_, __, count) => (vertices += count));
  wrap(CanvasRenderingContext2D.prototype, "clearRect", () => {
    window.drawn.push({ vertices, names: [] });
    vertices = 0;
  });
  wrap(CanvasRenderingContext2D.prototype, "fillText", function (text, x, y) {
    const [width, size] = [this.measureText(text).width, Number(/([\d.]+)px/.exec(this.font)[1])];
    window.drawn.at(-1).names.push({ text, x, y, width, size });
  });
}

export async function open(name, hash = "", options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 600 }, ...options });
  page.on("pageerror", (error) => problems.push(error));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  await page.addInitScript(spy);
  await page.goto(pathToFileURL(join(folder, name)) + hash);
  await atRest(page);
  return page;
}

export async function address(page) {
  await atRest(page);
  return Object.fromEntries(new URLSearchParams(new URL(page.url()).hash.slice(1)));
}

export async function names(page) {
  await atRest(page);
  return page.evaluate(() => window.drawn.at(-1).names);
}

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(problems.splice(0), []);
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});
