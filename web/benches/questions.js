// Times how soon a map's page opens beside other pages of the same graph, and how soon it answers.
//
// node web/benches/questions.js map.html QUERY OTHER_QUERY [OTHER.html]...

import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { atRest, launch } from "../tests/browser.js";

const ROUNDS = 5;
const [pagePath, query, otherQuery, ...otherPaths] = process.argv.slice(2);

/** @type {Map<string, number[]>} */
const times = new Map();
/** @type {(what: string, time: number) => void} */
const note = (what, time) => void times.set(what, [...(times.get(what) ?? []), time]);

/**
 * In the page: types into a field, or presses a key there, and waits until an element changes.
 * @param {{field: string, text?: string, answer: string}} question
 * @returns {Promise<[number, number]>} That time, and the longest that no other task could run.
 */
async function ask({ field, text, answer }) {
  const box = /** @type {HTMLInputElement} */ (document.querySelector(field));
  const changed = new Promise((done) => {
    const target = /** @type {Element} */ (document.querySelector(answer));
    new MutationObserver(done).observe(target, { childList: true });
  });
  const start = performance.now();
  let [last, longest] = [start, 0];
  const beat = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(beat);
  box.value = text ?? box.value;
  box.dispatchEvent(text ? new Event("input") : new KeyboardEvent("keydown", { key: "Enter" }));
  await changed;
  beat();
  clearInterval(timer);
  return [last - start, longest];
}

/** @param {import("playwright-core").Page} page */
async function question(page) {
  /** @type {(what: string, question: Parameters<typeof ask>[0]) => Promise<void>} */
  const time = async (what, question) => {
    const [taken, longest] = await page.evaluate(ask, question);
    const start = performance.now();
    await atRest(page);
    // This waits for the GPU's process too.
    await page.screenshot();
    note(what, taken);
    note(`${what}: longest task`, longest);
    note(`${what}: then drawn after`, performance.now() - start);
  };
  await time("first search, with its index", { field: "#search", text: "a", answer: "#matches" });
  await time("search", { field: "#search", text: query, answer: "#matches" });
  await page.press("#search", "Enter");
  await page.getByRole("button", { name: "Path to…" }).click();
  await time("search", { field: "#search", text: otherQuery, answer: "#matches" });
  await time("path", { field: "#search", answer: "#node-name" });
  await page.click("#show-filters");
  await page.click("#fit");
  await page.selectOption("#add-filter", "degree");
  await atRest(page);
  await page.screenshot();
  await time("filter", { field: ".filter input", text: "10", answer: "#selected" });
}

for (let round = 0; round < ROUNDS; round++) {
  for (const path of [pagePath, ...otherPaths]) {
    const browser = await launch();
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    page.on("pageerror", (error) => console.error(error));
    await page.screenshot();
    const start = performance.now();
    await page.goto(String(pathToFileURL(resolve(path))));
    await atRest(page);
    await page.screenshot();
    note(`opening ${path}`, performance.now() - start);
    if (path === pagePath) await question(page);
    await browser.close();
  }
}
for (const [what, all] of times) {
  const [least, median, most] = [0, all.length >> 1, -1].map((at) =>
    all
      .sort((a, b) => a - b)
      .at(at)
      ?.toFixed(0),
  );
  console.log(`${what}: ${median} ms (${least} to ${most})`);
}
