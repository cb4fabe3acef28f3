// What a page gives away, and how it behaves within another.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inflateSync } from "node:zlib";

import { atRest } from "./browser.js";
import { browser, folder, forcemap, open } from "./pages.js";

/** All that a page holds, unpacked, and the warnings of its making. */
function contentOf(...options) {
  const warnings = forcemap("map", "staff.json", "-o", "staff.html", ...options);
  const text = readFileSync(join(folder, "staff.html"), "utf8");
  const sections = [...text.matchAll(/id="data-\w+">([^<]*)/g)];
  const unpacked = sections.map(([, packed]) => inflateSync(Buffer.from(packed, "base64")));
  return { content: text + unpacked.join(""), warnings };
}

before(() => {
  const nodes = Array.from({ length: 30 }, (_, at) => ({
    id: `secretid${at}`,
    label: at % 10 < 4 ? "" : `person ${String.fromCharCode(97 + at)}x`,
    illness: `secret${["gout", "mumps", "croup"][Math.floor(at / 10)]}`,
    floor: at % 2,
  }));
  const edges = nodes.flatMap(({ id }, at) =>
    nodes.slice(at - (at % 10), at).map((other) => ({ source: id, target: other.id })),
  );
  writeFileSync(join(folder, "staff.json"), JSON.stringify({ nodes, edges }));
});

test("a page holds nothing that was left out, not even in its regions", async () => {
  const all = contentOf("--name-by=illness", "--page-attributes=all").content;
  assert.ok(all.includes("secretid") && all.includes('"name":"secretgout"'));
  for (const option of ["--seed=1", "--name-by=illness", "--regions-by=illness"]) {
    const { content, warnings } = contentOf("--page-attributes=floor", option);
    assert.doesNotMatch(content, /secret|illness/, option);
    assert.match(content, /person ex/);
    assert.match(warnings, /12 nodes have no label/);
  }
  assert.match(
    contentOf("--page-attributes=illness", "--name-by=illness").content,
    /"name":"secretgout"/,
  );
  assert.doesNotMatch(contentOf("--page-attributes=none", "--label=none").content, /secret|person/);
  await open("staff.html");

  writeFileSync(join(folder, "bare.txt"), "a b\n");
  assert.match(
    forcemap("map", "bare.txt", "-o", "bare.html", "--page-attributes=none"),
    /shows their ids; --label/,
  );
});

test("no shader passes a value on flat", () => {
  const { content } = contentOf();
  assert.match(content, /#version 300 es/);
  assert.doesNotMatch(content, /\bflat (in|out)\b/);
});

test("each of many maps in a page is drawn when it is in view, and takes the wheel once clicked", async () => {
  forcemap("map", "staff.json", "-o", "staff.html");
  const source = readFileSync(join(folder, "staff.html"), "utf8");
  const frame = `<iframe sandbox="allow-scripts" style="display: block; width: 900px; height: 500px"
    srcdoc="${source.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></iframe>`;
  writeFileSync(join(folder, "many.html"), `<!doctype html>${frame.repeat(18)}`);
  const page = await browser.newPage({ viewport: { width: 1000, height: 600 } });
  await page.goto(String(pathToFileURL(join(folder, "many.html"))));
  for (const at of [...Array(18).keys(), 0]) {
    await page.locator("iframe").nth(at).scrollIntoViewIfNeeded();
    const map = page.frameLocator("iframe").nth(at);
    await map.locator("#map:not(.blank)").waitFor();
    await atRest(map);
    const isLost = (canvas) => canvas.getContext("webgl2").isContextLost();
    assert.equal(await map.locator("#drawing").evaluate(isLost), false, `map ${at}`);
  }

  const first = page.frameLocator("iframe").first();
  await page.evaluate(() => scrollTo(0, 0));
  await page.mouse.move(500, 400);
  await page.mouse.wheel(0, 60);
  await page.waitForFunction(() => scrollY === 60);
  await page.mouse.click(320, 400);
  await atRest(first);
  const before = await first.locator("#names").evaluate((canvas) => canvas.toDataURL());
  await page.mouse.wheel(0, -200);
  await first.locator('#map[aria-busy="true"]').waitFor();
  await atRest(first);
  assert.equal(await page.evaluate(() => scrollY), 60);
  assert.notEqual(await first.locator("#names").evaluate((canvas) => canvas.toDataURL()), before);

  await first
    .locator("#drawing")
    .evaluate((canvas) =>
      canvas.getContext("webgl2").getExtension("WEBGL_lose_context").loseContext(),
    );
  await first.getByText("Click to draw it again").click();
  await first.locator("#map:not(.blank)").waitFor();
});
