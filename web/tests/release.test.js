// The entry points of the second release still exist. `release.ts` has their types.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { test } from "node:test";

test("the released entry points give what they gave", async () => {
  const { Layout, layout } = await import("forcemap");
  const { default: Supervisor } = await import("forcemap/graphology/worker");
  const lacking = (owner, names) => names.filter((name) => typeof owner[name] !== "function");

  assert.deepEqual(lacking({ layout, create: Layout.create }, ["layout", "create"]), []);
  const methods = ["run", "positions", "configure", "moveNode", "setFixed", "close"];
  assert.deepEqual(lacking(Layout.prototype, methods), []);
  assert.deepEqual(lacking(Supervisor.prototype, ["isRunning", "start", "stop", "kill"]), []);
  // Importing this one would need the WebAssembly.
  assert.ok(existsSync(new URL(import.meta.resolve("forcemap/graphology"))));
});
