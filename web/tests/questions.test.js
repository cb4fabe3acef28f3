// What a page answers, against the same figures worked out here from the command's other outputs.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";

import { atRest } from "./browser.js";
import { NASTY, address, folder, forcemap, names, open } from "./pages.js";

const TOPICS = ["violin", "comet", "sourdough", "glacier", "origami", "falcon"];
const [GROUP, TEAM] = [400, 50];
const grouped = (count) => count.toLocaleString("en");
let nodes, edges, neighbors;

/** Six groups of eight teams each, a hub, and a pair apart. */
function planted() {
  let state = 1;
  const below = (end) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * end);
  const count = TOPICS.length * GROUP;
  const made = Array.from({ length: count }, (_, id) => ({
    id,
    label: `${TOPICS[Math.floor(id / GROUP)]} team${Math.floor(id / TEAM)}-n${id}`,
    shelf: id < GROUP && id % 5 > 0 ? "strings" : ["top", "low", NASTY][below(3)],
    pages: id < GROUP ? 500 + below(100) : below(300),
    born: `${1 + below(28)}.${1 + below(12)}.${1990 + below(10)}`,
    ...(id % 7 === 0 ? { note: "=cmd|x" } : {}),
  }));
  const near = (id, size) => id - (id % size) + below(size);
  const links = made.flatMap(({ id }) => {
    const far = id % 5 === 0 ? [id % 10 === 0 ? (id + GROUP) % count : below(count)] : [];
    return [
      ...[TEAM, TEAM, TEAM, TEAM, GROUP, GROUP, GROUP, GROUP].map((size) => near(id, size)),
      ...far,
    ].map((target) => ({
      source: id,
      target,
    }));
  });
  const extra = ["acme/maple", "bo/maple-tools", "maplestory", "lone one", "lone two"];
  made.push(...extra.map((label, at) => ({ id: count + at, label })));
  const linksOf = (at, degree) =>
    Array.from({ length: degree }, (_, target) => ({ source: count + at, target: 900 + target }));
  links.push(...linksOf(0, 9), ...linksOf(1, 3), ...linksOf(2, 30), {
    source: count + 3,
    target: count + 4,
  });
  return { nodes: made, edges: links.filter(({ source, target }) => source !== target) };
}

function distancesFrom(start) {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    for (const other of neighbors[node])
      if (!distances.has(other)) distances.set(other, distance + 1);
  }
  return distances;
}

async function search(page, query, list = "#matches") {
  await page.getByRole("searchbox").fill(query);
  await atRest(page);
  return page.locator(`${list} li bdi`).allTextContents();
}

async function visit(page, node) {
  await search(page, nodes[node].label);
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => !document.querySelector("#matches li"));
  await atRest(page);
}

async function expectCount(page, fits) {
  await atRest(page);
  const count = nodes.filter(fits).length;
  assert.ok(count > 0 && count < nodes.length);
  assert.equal(
    await page.textContent("#selected"),
    `${grouped(count)} of ${grouped(nodes.length)} nodes`,
  );
}

const texts = (page, selector) => page.locator(selector).allTextContents();

/** Opens the page's address in a new page, as someone would who was sent the link. */
async function again(page) {
  await atRest(page);
  return open("books.html", new URL(page.url()).hash);
}

before(() => {
  writeFileSync(join(folder, "books.json"), JSON.stringify(planted()));
  forcemap("map", "books.json", "-o", "books.html", "-o", "out.json", "--page-attributes=all");
  ({ nodes, edges } = JSON.parse(readFileSync(join(folder, "out.json"), "utf8")));
  neighbors = nodes.map(() => new Set());
  for (const { source, target } of edges) {
    neighbors[source].add(target);
    neighbors[target].add(source);
  }
});

test("a search puts whole words first, forgives a typo, and finds regions", async () => {
  const page = await open("books.html");
  assert.deepEqual(await search(page, "maple"), ["acme/maple", "bo/maple-tools", "maplestory"]);
  assert.deepEqual(await search(page, "tools MAPLE"), ["bo/maple-tools"]);
  assert.deepEqual(await search(page, "mapel"), ["acme/maple", "bo/maple-tools"]);
  assert.match((await search(page, "glacier", "#region-matches"))[0], /glacier/);
  await page.getByRole("button", { name: `Show all ${GROUP} on the map` }).click();
  await expectCount(await again(page), ({ label }) => label.includes("glacier"));
});

test("a path is a shortest one, and two steps reach what they should", async () => {
  const page = await open("books.html");
  for (const [from, to] of [
    [3, 1333],
    [2399, 801],
  ]) {
    await visit(page, from);
    await page.getByRole("button", { name: "Path to…" }).click();
    await visit(page, to);
    const path = (await texts(page, "#path bdi")).map((label) =>
      nodes.findIndex((node) => node.label === label),
    );
    assert.deepEqual(
      [path[0], path.at(-1), path.length - 1],
      [from, to, distancesFrom(from).get(to)],
    );
    assert.ok(path.slice(1).every((node, at) => neighbors[path[at]].has(node)));
    assert.ok((await names(page)).some(({ text }) => text === nodes[to].label));
  }
  assert.deepEqual(await texts(await again(page), "#path bdi"), await texts(page, "#path bdi"));

  await visit(page, 7);
  await page.getByRole("button", { name: "Two steps" }).click();
  const within = [...distancesFrom(7).values()].filter((distance) => distance <= 2).length - 1;
  await (await again(page)).getByText(`${within} nodes within two steps.`).waitFor();
  await page.getByRole("button", { name: "Path to…" }).click();
  await visit(page, nodes.length - 1);
  assert.equal(await page.textContent("#node-name"), "No path");
});

test("a region's card has the figures of its members", async () => {
  const page = await open("books.html");
  const name = (await names(page)).find(({ text }) => text === "violin");
  await page.mouse.click(name.x, name.y);
  await page.locator("#figures").waitFor();
  for (const level of ["community", "district"]) {
    const number = Number((await address(page)).region.replace(`${level}-`, ""));
    const members = nodes.filter((node) => node[level] === number);
    const ends = members.flatMap(({ id }) => [...neighbors[id]].map((other) => nodes[other]));
    const outside = ends.filter((node) => node[level] !== number);
    const figures = `${grouped(members.length)} nodes, ${Math.round((100 * members.length) / nodes.length)}% of the map, with ${grouped((ends.length - outside.length) / 2)} links inside and ${grouped(outside.length)} to the rest.`;
    assert.equal(await page.textContent("#figures"), `A ${level} of ${figures}`);
    assert.equal(await page.textContent("#node-name"), members[0][`${level}_name`]);

    const [other, count] = await texts(page, "#ties li:first-child :is(bdi, small)");
    const linksTo = (name) => outside.filter((node) => node[`${level}_name`] === name).length;
    assert.equal(
      count,
      `${Math.max(...outside.map((node) => linksTo(node[`${level}_name`])))} links`,
    );
    assert.equal(count, `${linksTo(other)} links`);
    const inner = ({ id }) =>
      [...neighbors[id]].filter((end) => nodes[end][level] === number).length;
    const leader = await page.textContent("#members bdi");
    assert.equal(
      inner(members.find(({ label }) => label === leader)),
      Math.max(...members.map(inner)),
    );

    const share = (all) =>
      `${Math.round((100 * all.filter(({ shelf }) => shelf === "strings").length) / all.length)}%`;
    const median = (all) =>
      all
        .flatMap(({ pages }) => pages ?? [])
        .sort((a, b) => a - b)
        .find((_, at, own) => at === (own.length - 1) >> 1);
    assert.deepEqual((await texts(page, "#traits li")).slice(0, 2), [
      `shelf strings${share(members)} map: ${share(nodes)}`,
      `pages median${median(members)} map: ${median(nodes)}`,
    ]);
    assert.match(await page.textContent("#firmness"), /firm|loose/);
    if (level === "community") await page.locator("#parts button").first().click();
  }
});

test("the list of regions has the largest, and the pair with the most links", async () => {
  const page = await open("books.html");
  await page.getByRole("button", { name: "Regions" }).click();
  await page.locator("#closest").waitFor();
  const size = (number) => grouped(nodes.filter(({ community }) => community === number).length);
  assert.deepEqual((await texts(page, "#largest small")).slice(0, 5), [0, 1, 2, 3, 4].map(size));
  const counts = {};
  for (const { id, community } of nodes) {
    for (const other of [...neighbors[id]].map((end) => nodes[end].community)) {
      if (other > community) counts[[community, other]] = (counts[[community, other]] ?? 0) + 1;
    }
  }
  assert.equal(
    await page.textContent("#closest button > small"),
    `${Math.max(...Object.values(counts))} links`,
  );
});

test("filters count what passes them all, last in the address, and are saved harmlessly", async () => {
  const page = await open("books.html");
  await page.getByRole("button", { name: "Filter" }).click();
  const add = async (name) => {
    await page.getByLabel("Filter by", { exact: true }).selectOption({ label: name });
    await atRest(page);
  };
  await add("pages");
  const { x, y, width } = await page.locator(".histogram").boundingBox();
  await page.mouse.move(x + 0.2 * width, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 0.9 * width, y + 20);
  await page.mouse.up();
  const [low, high] = await Promise.all(
    ["from", "to"].map((end) => page.getByLabel(`pages ${end}`).inputValue()),
  );
  const hasPages = ({ pages }) => pages >= Number(low) && pages <= Number(high);
  await expectCount(page, hasPages);

  await add("born");
  await page.getByLabel("born from").fill("15.6.1992");
  await page.getByLabel("born to").fill("1996");
  await add("shelf");
  await page.getByRole("checkbox", { name: NASTY }).check();
  const day = (born) =>
    Number(
      born
        .split(".")
        .reverse()
        .map((part) => part.padStart(2, "0"))
        .join(""),
    );
  const fits = (node) =>
    hasPages(node) &&
    day(node.born) >= 19920615 &&
    day(node.born) < 19970000 &&
    node.shelf === NASTY;
  await expectCount(page, fits);

  const shared = await again(page);
  await expectCount(shared, fits);
  const [download] = await Promise.all([
    shared.waitForEvent("download"),
    shared.click("#save-table"),
  ]);
  const [header, ...rows] = readFileSync(await download.path(), "utf8")
    .trimEnd()
    .split("\r\n");
  assert.equal(header, "\ufeffid,label,degree,shelf,pages,born,note,community_name,district_name");
  assert.deepEqual(
    rows.map((row) => parseInt(row)).sort(),
    nodes
      .filter(fits)
      .map(({ id }) => id)
      .sort(),
  );
  assert.ok(
    rows.some((row) => row.includes(",'=cmd|x,")) && !rows.some((row) => row.includes(",=")),
  );
  assert.equal(await page.locator("img").count(), 0);
});

test("a lasso holds what lies within it, and only a short one goes into the address", async () => {
  const grid = Array.from({ length: 121 }, (_, id) => `${id},${id % 11},${Math.floor(id / 11)}`);
  writeFileSync(join(folder, "grid.csv"), `id,x,y\n${grid.join("\n")}`);
  writeFileSync(join(folder, "pair.txt"), "0 1\n");
  forcemap(
    "layout",
    "pair.txt",
    "--nodes=grid.csv",
    "--iterations=0",
    "--frame=all",
    "-o",
    "grid.html",
  );
  const page = await open("grid.html");
  const circle = async (corners, turns) => {
    // The grid fills 92% of the height, so its step is 55.2 pixels.
    const point = (at) =>
      [Math.cos, Math.sin].map(
        (wave, axis) => [600, 300][axis] + 3.4 * 55.2 * wave((2 * Math.PI * at) / corners),
      );
    await page.keyboard.down("Shift");
    await page.mouse.move(...point(0));
    await page.mouse.down();
    for (let at = 1; at < corners * turns; at++) await page.mouse.move(...point(at));
    await page.mouse.up();
    await page.keyboard.up("Shift");
    await atRest(page);
  };
  const inside = grid.filter(
    (_, id) => Math.hypot((id % 11) - 5, Math.floor(id / 11) - 5) < 3.4,
  ).length;
  await circle(24, 1);
  const shared = await open("grid.html", new URL(page.url()).hash);
  assert.equal(await shared.textContent("#selected"), `${inside} of 121 nodes`);
  await circle(80, 2);
  assert.equal(await page.textContent("#selected"), `${inside} of 121 nodes`);
  assert.equal((await address(page)).lasso, undefined);
  assert.ok(await page.getByText("too long for the address").isVisible());
});

test("a double click only zooms, and every zoom has something to read", async () => {
  const page = await open("books.html");
  const far = (await names(page)).map(({ text }) => text);
  assert.ok(
    TOPICS.every((topic) => far.some((text) => text.startsWith(topic))),
    String(far),
  );
  const isOfDistrict = (text) => nodes.some((node) => node.district_name.includes(text));
  const { x, y } = (await names(page)).find(({ text }) => text === "comet");
  await page.mouse.dblclick(x, y);
  assert.deepEqual(Object.keys(await address(page)), ["x", "y", "zoom"]);
  assert.ok((await names(page)).some(({ text }) => text.includes("team") && isOfDistrict(text)));
  await page.mouse.dblclick(x, y, { delay: 120 });
  assert.deepEqual(Object.keys(await address(page)), ["x", "y", "zoom"]);
  await page.mouse.dblclick(x, y);
  assert.ok((await names(page)).some(({ text }) => /-n\d+$/.test(text) && !isOfDistrict(text)));
});

test("any address opens the map, and stays text", async () => {
  const filters = ["{", "null", '{"key":"x"}', '{"key":"degree","from":{},"values":[{}]}'];
  const words = [
    ["matching", NASTY],
    ["region", "district-99999"],
    ["from", "1e99"],
    ["lasso", "1_1*NaN_2*3"],
  ];
  const hash = new URLSearchParams([...words, ...filters.map((filter) => ["filter", filter])]);
  const page = await open("books.html", `#${hash}`);
  assert.match(await page.textContent("#selected"), /^0 of/);
  assert.ok((await page.textContent("#selected-by")).includes(NASTY));
  assert.equal(await page.locator("img").count(), 0);
});
