// Starts the system's Chromium, with software WebGL2 and WebGPU.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { chromium } from "playwright-core";

/** @param {string[]} more Further flags. */
export function launch(...more) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!executablePath) throw new Error("this needs Chromium on the PATH, or its path in CHROMIUM");
  const args = ["--enable-unsafe-webgpu", "--enable-unsafe-swiftshader", "--use-angle=swiftshader"];
  return chromium.launch({ executablePath, args: [...args, ...more] });
}

/**
 * Waits until a map has drawn all of its view.
 * @param {import("playwright-core").Page | import("playwright-core").FrameLocator} page
 */
export function atRest(page) {
  return page.locator('#map[aria-busy="false"]').waitFor({ timeout: 300_000 });
}
