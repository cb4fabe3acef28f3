// The package and the demo in Chromium, on its own WebGPU.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";

import { serve } from "../../demo/serve.js";
import { atRest, launch } from "../browser.js";
import { failures, followGephi, followReference } from "./checks.js";

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), "utf8");
let browser, server, page;

function inPage(check, values) {
  const given = `{ ...package_, ...${JSON.stringify(values)} }`;
  return page.evaluate(`import("/src/index.js").then((package_) => (${check})(${given}))`);
}

before(async () => {
  [browser, server] = await Promise.all([launch(), serve(0)]);
  page = await browser.newPage();
  page.setDefaultTimeout(180_000);
  await page.goto(server.address);
});

after(async () => {
  await browser.close();
  server.close();
});

for (const backend of ["gpu", "cpu"]) {
  test(`the ${backend} solver follows Gephi`, async () => {
    const fixture = JSON.parse(read("tests/fixtures/gephi-trajectories.json"));
    assert.deepEqual(failures(await inPage(followGephi, { fixture, backend }), 13), []);
  });

  test(`each model on the ${backend} agrees with the reference`, async () => {
    assert.deepEqual(failures(await inPage(followReference, { backend }), 6), []);
  });
}

test("a whole layout settles on the GPU, from within a worker", async () => {
  const ending = await page.evaluate(() => {
    const source = `import { layout } from "${location.origin}/src/index.js";
      const { outcome, backend } = await layout({ edges: [0, 1, 1, 2, 3, 4] }, { backend: "gpu" });
      postMessage({ outcome, backend });`;
    const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(script, { type: "module" });
    return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
  });
  assert.deepEqual(ending, { outcome: "settled", backend: "gpu" });
});

test("the demo unfolds a dropped file, sends it nowhere, and offers the result", async () => {
  const sent = [];
  page.context().on("request", (request) => {
    if (request.method() !== "GET" || !request.url().includes(new URL(server.address).origin))
      sent.push(request.url());
  });
  const drop = (text) =>
    page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "crates.csv"));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, text);
  await drop("source,target,weight\na,b,-1\n");
  await page.getByText(/crates.csv, line 2: the weight is/).waitFor();
  await drop(read("data/dependencies.csv"));
  await page.getByText(/^Iteration \d+/).waitFor();
  const map = page.frameLocator("#viewer");
  const early = await map.locator("#drawing").screenshot();
  await page.getByText(/^Done after/).waitFor();
  await atRest(map);
  assert.notDeepEqual(await map.locator("#drawing").screenshot(), early);
  for (const [name, start] of [
    ["CSV", /^id,x,y,community/],
    ["page", /^<!doctype/],
    ["PNG", /^.PNG/],
    ["GEXF", /<gexf/],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name, exact: true }).click(),
    ]);
    assert.match(readFileSync(await download.path(), "latin1"), start);
  }
  assert.deepEqual(sent, []);
});
