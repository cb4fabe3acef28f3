// `forcemap.map` in a real Jupyter, from the environment that `scripts/test --slow` makes.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";

import { atRest, launch } from "../browser.js";

const JUPYTER = fileURLToPath(
  new URL("../../../target/venv/bin/jupyter-notebook", import.meta.url),
);
const NOTEBOOK = {
  nbformat: 4,
  nbformat_minor: 4,
  metadata: { kernelspec: { name: "python3", display_name: "Python 3" } },
  cells: [
    {
      cell_type: "code",
      source: "import forcemap, networkx\nforcemap.map(networkx.les_miserables_graph())",
      metadata: {},
      outputs: [],
      execution_count: null,
    },
  ],
};

test("a notebook shows a map that can be searched", { timeout: 400_000 }, async (context) => {
  const [folder, token] = [mkdtempSync(join(tmpdir(), "forcemap-")), randomUUID()];
  writeFileSync(join(folder, "a.ipynb"), JSON.stringify(NOTEBOOK));
  const options = [
    "--no-browser",
    "--ip=127.0.0.1",
    "--port=0",
    `--IdentityProvider.token=${token}`,
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  const env = { ...process.env, HOME: folder, JUPYTER_RUNTIME_DIR: folder };
  const server = spawn(JUPYTER, options, { cwd: folder, env, stdio: "ignore" });
  const browser = await launch();
  context.after(async () => {
    await browser.close();
    if (server.kill()) await once(server, "exit");
    rmSync(folder, { recursive: true });
  });
  const info = join(folder, `jpserver-${server.pid}.json`);
  while (!existsSync(info) || !readFileSync(info, "utf8").endsWith("}")) {
    assert.equal(server.exitCode, null, "Jupyter has ended");
    await setTimeout(200);
  }

  const page = await browser.newPage({ viewport: { width: 1300, height: 950 } });
  page.setDefaultTimeout(180_000);
  await page.goto(`${JSON.parse(readFileSync(info, "utf8")).url}notebooks/a.ipynb?token=${token}`);
  // A cell that is run before the kernel has connected is passed over.
  while ((await page.locator(".jp-OutputArea-output").count()) === 0) {
    const prompt = page.locator(".jp-InputPrompt").first();
    if ((await prompt.textContent()).includes("[ ]")) {
      await prompt.click();
      await page.keyboard.press("Control+Enter");
    }
    await setTimeout(1000);
  }
  const map = page.frameLocator('iframe[title="Network map"]');
  await atRest(map);
  await map.getByRole("searchbox").fill("cosette");
  await map.getByRole("searchbox").press("Enter");
  await map.locator("#neighbors").getByText("Valjean").waitFor();
  assert.equal(await map.locator("#neighbor-count").textContent(), "11 neighbours");
});
