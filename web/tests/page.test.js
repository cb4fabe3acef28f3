// The web page that `forcemap map -o map.html` writes, in a real browser.

import assert from "node:assert/strict";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { atRest } from "./browser.js";
import { NASTY, address, browser, folder, forcemap, names, open, problems } from "./pages.js";

const PEOPLE = {
  nodes: [
    { id: "id-zoe", label: "Zoë Łukasz", team: "red", age: 30, x: 0, y: 0 },
    { id: "b", label: "Bazooka", team: "red", age: 90, x: -10, y: 8 },
    { id: "c", label: NASTY, team: "blue", [NASTY]: "javascript:alert(1)", x: 10, y: 8 },
    { id: "d", label: "Zoey", team: "blue", age: 10, x: 10, y: -8 },
    { id: "e", label: "東京", team: "blue", age: 10, x: -10, y: -8 },
  ],
  edges: ["b", "c", "d"].map((target, at) => ({ source: "id-zoe", target, weight: at + 1 })),
  directed: true,
};

function people(name, ...options) {
  const held = options.some((option) => option.startsWith("--page-attributes"));
  const all = held ? [] : ["--page-attributes=all"];
  forcemap("layout", "people.json", "--iterations=0", "-o", name, ...all, ...options);
  return name;
}

/** The pixels of each colour in the picture that the page saves. */
async function savedColors(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  const bytes = [...readFileSync(await download.path())];
  return page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
    context.drawImage(image, 0, 0);
    const [{ data }, counts] = [context.getImageData(0, 0, image.width, image.height), {}];
    for (let at = 0; at < data.length; at += 4) {
      const color = `${data[at]} ${data[at + 1]} ${data[at + 2]}`;
      counts[color] = (counts[color] ?? 0) + 1;
    }
    return counts;
  }, bytes);
}

before(() => {
  writeFileSync(join(folder, "people.json"), JSON.stringify(PEOPLE));
  people("people.html", "--arrows", "--edge-widths", `--title=${NASTY}`);
  forcemap("generate", "social", "30000", "90000", "-o", "large.txt");
  const labels = Array.from({ length: 30000 }, (_, node) => `${node},n${node}\n`);
  writeFileSync(join(folder, "labels.csv"), `id,label\n${labels.join("")}`);
  forcemap("map", "large.txt", "--nodes=labels.csv", "--iterations=20", "-o", "large.html");
});

test("a search ignores case and accents, and Enter goes to the best match", async () => {
  const page = await open("people.html");
  const search = async (text) => {
    await page.getByRole("searchbox").fill(text);
    await atRest(page);
    return page.locator("#matches li").allTextContents();
  };
  assert.deepEqual(await search("ZO"), ["Zoë Łukasz", "Zoey", "Bazooka"]);
  assert.deepEqual(await search("zoe lukasz"), ["Zoë Łukasz"]);
  assert.deepEqual(await search("id-z"), ["Zoë Łukasz"]);
  assert.deepEqual(await search("nobody"), []);
  await page.getByRole("searchbox").fill("東");
  await page.keyboard.press("Enter");
  await page.getByRole("heading", { name: "東京" }).waitFor();
  const chosen = (await names(page)).find(({ text }) => text === "東京");
  assert.ok(Math.abs(chosen.x - 600) < 1);
});

test("a chosen node lists its attributes, and neighbours that can be clicked", async () => {
  const page = await open("people.html");
  await page.mouse.click(600, 300);
  await page.locator("#attributes").getByText("id-zoe").waitFor();
  assert.match(await page.textContent("#attributes"), /teamredage30/);
  assert.equal(await page.locator("#neighbors li").count(), 3);
  await page.getByRole("button", { name: "Zoey 3 → out" }).click();
  await page.getByRole("button", { name: "Zoë Łukasz 3 ← in" }).waitFor();
  assert.ok(await page.locator("#details").isVisible());
  await page.keyboard.press("Escape");
  await atRest(page);
  assert.ok(await page.locator("#details").isHidden());
});

test("users' text stays text, under a policy that runs no other script", async () => {
  const page = await open("people.html");
  assert.equal(await page.title(), NASTY);
  await page.getByRole("searchbox").fill("</script>");
  await page.keyboard.press("Enter");
  await page.getByText("javascript:alert(1)").waitFor();
  assert.equal(await page.textContent("#node-name"), NASTY);
  assert.equal(await page.locator("img, a").count(), 0);
  await page.evaluate(() => {
    const script = document.createElement("script");
    script.textContent = "window.pwned = 1";
    document.body.append(script);
  });
  assert.equal(await page.evaluate(() => window.pwned), undefined);
  assert.match(String(problems.pop()), /Content Security Policy/);
});

test("a page holds the chosen attributes, and says so", async () => {
  const page = await open(people("few.html", "--page-attributes=age", "--color-by=team"));
  await page.getByRole("button", { name: "About this map" }).click();
  const held = await page.locator("#held li").allInnerTexts();
  assert.deepEqual(held, ["label", "degree", "age", "team"]);
  const sections = readFileSync(join(folder, "few.html"), "utf8").match(/id="data-column/g);
  assert.equal(sections.length, held.length);
});

test("colour, size, group and theme show in the saved picture, and last in the address", async () => {
  const [blue, red] = ["47 128 237", "240 78 82"];
  const page = await open("people.html");
  await page.getByLabel("Colour").selectOption("team");
  await page.getByLabel("Size").selectOption("nothing");
  const even = await savedColors(page);
  assert.ok(even["255 255 255"] > 600_000 && even[red] > 100 && even[blue] > even[red]);
  await page.getByLabel("Size").selectOption("age");
  const aged = await savedColors(page);
  assert.ok(aged[red] > 2 * aged[blue]);

  await page.getByRole("button", { name: "red 2" }).click();
  await page.getByRole("button", { name: "Dark theme" }).click();
  await page.getByRole("button", { name: "Zoom out" }).click();
  const isolated = await savedColors(page);
  assert.ok(isolated["14 17 23"] > 600_000 && isolated[red] > 100 && !isolated[blue]);
  const shared = await savedColors(await open("people.html", new URL(page.url()).hash));
  assert.ok(
    Math.abs(shared[red] / isolated[red] - 1) < 0.05 && shared["14 17 23"] && !shared[blue],
  );
});

test("mouse and keyboard move the map as they move a street map", async () => {
  const page = await open("people.html");
  const x = async () => (await names(page)).find(({ text }) => text === "Zoey").x;
  const start = await x();
  await page.mouse.move(600, 500);
  await page.mouse.down();
  await page.mouse.move(500, 500);
  await page.mouse.up();
  assert.ok(Math.abs((await x()) - (start - 100)) < 1);
  await page.mouse.move(start - 100, 500);
  await page.mouse.wheel(0, -100);
  await page.waitForURL(/zoom=1\.3/);
  assert.ok(Math.abs((await x()) - (start - 100)) < 1, "what is under the pointer stays");
  await page.keyboard.press("ArrowRight");
  assert.ok(Math.abs((await x()) - (start - 220)) < 1);
  await page.keyboard.press("0");
  await page.keyboard.press("+");
  assert.equal((await address(page)).zoom, "2");
});

test("on a phone two fingers zoom, a tap chooses, and everything fits", async () => {
  const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
  const page = await open("people.html", "", phone);
  const session = await page.context().newCDPSession(page);
  for (const [type, gap] of [["touchStart", 30], ["touchMove", 60], ["touchEnd"]]) {
    const touchPoints = gap ? [180 - gap, 180 + gap].map((x, id) => ({ x, y: 320, id })) : [];
    await session.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await page.waitForURL(/zoom=2$/);
  await page.touchscreen.tap(180, 320);
  await page.getByRole("heading", { name: "Zoë Łukasz" }).waitFor();
  const cards = await page.locator(".card").all();
  assert.notEqual(cards.length, 0);
  for (const card of cards) {
    const { x, y, width, height } = await card.boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= 360 && y + height <= 640);
  }
});

test("regions are named from afar and nodes up close, without overlap or flicker", async () => {
  const page = await open("large.html");
  assert.ok((await names(page)).length > 10);
  await page.focus("#map");
  for (let step = 0; step < 4; step++) await page.keyboard.press("+");
  const close = await names(page);
  assert.ok(close.length > 20);
  await page.evaluate(() => window.drawn.splice(0, window.drawn.length - 1));
  await page.keyboard.press("ArrowRight");
  await atRest(page);
  const frames = await page.evaluate(() => window.drawn.map((frame) => frame.names));
  assert.ok(frames.length > 1);
  for (const { text } of close) {
    const showing = frames.map((frame) => Number(frame.some((name) => name.text === text)));
    assert.doesNotMatch(showing.join(""), /10+1/, `${text} flickers`);
  }
  for (const frame of frames) {
    const collide = (a, b) =>
      Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.size + b.size) / 2;
    assert.ok(frame.every((a) => frame.every((b) => a === b || !collide(a, b))));
  }
});

test("while a large map moves, a frame draws only stretched pictures", async () => {
  const page = await open("large.html");
  const drawn = await page.evaluate(async () => {
    const opening = window.drawn.splice(0).reduce((sum, frame) => sum + frame.vertices, 0);
    // The clock stands still, so that a slow frame does not count as a rest.
    const now = performance.now();
    performance.now = () => now;
    for (let turn = 0; turn < 5; turn++) {
      document.getElementById("map").dispatchEvent(new WheelEvent("wheel", { deltaY: -10 }));
      await new Promise(requestAnimationFrame);
    }
    return { opening, moving: window.drawn.map((frame) => frame.vertices) };
  });
  assert.ok(drawn.opening > 30_000 && drawn.moving.length >= 4);
  assert.ok(Math.max(...drawn.moving) <= 12, String(drawn.moving));
});

test("without WebGL2 the page says so", async () => {
  const page = await browser.newPage();
  await page.addInitScript(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await page.goto(String(pathToFileURL(join(folder, "people.html"))));
  assert.match(await page.getByRole("alert").textContent(), /needs WebGL2/);
});

test("a small graph gives a small page, and so does one without nodes", async () => {
  forcemap("generate", "social", "77", "254", "-o", "small.txt");
  forcemap("map", "small.txt", "-o", "small.html");
  assert.ok(statSync(join(folder, "small.html")).size < 200_000);
  writeFileSync(join(folder, "empty.txt"), "");
  forcemap("map", "empty.txt", "-o", "empty.html");
  assert.match(await (await open("empty.html")).textContent("#counts"), /^0 nodes/);
});
