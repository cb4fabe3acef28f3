// A layout in a frame loop, in a worker and in this thread.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Worker } from "node:worker_threads";

import { UndirectedGraph } from "graphology";

import { Layout } from "../../src/index.js";
import { groups, median } from "./graphs.js";

const edges = groups(30).links.flatMap(({ source, target }) =>
  [source, target].map((id) => Number(id.slice(1))),
);
const apart = (first, a, second, b) =>
  Math.hypot(first[2 * a] - second[2 * b], first[2 * a + 1] - second[2 * b + 1]);

async function settle(layout) {
  for (let last = null; ;) {
    const { isDone, outcome, positions } = await layout.frame();
    last = positions ?? last;
    if (isDone) return assert.equal(outcome, "settled") ?? last;
  }
}

for (const worker of [true, false]) {
  const where = worker ? "in a worker" : "in this thread";

  test(`${where}, frames settle, and an edit moves only its surroundings`, async (context) => {
    const layout = await Layout.create({ edges }, { worker });
    context.after(() => layout.close());
    const before = await settle(layout);
    assert.deepEqual(before, await layout.positions());
    assert.equal((await layout.frame()).positions, null);
    assert.deepEqual([layout.device, layout.positionBuffer], [null, null]);

    await layout.edit({
      addNodes: 1,
      addEdges: [600, 5, 600, 6],
      removeNodes: [0],
      removeEdges: [1, 2],
    });
    const after = await settle(layout);
    assert.equal(after.length, 1200);
    const radius = median(Array.from({ length: 600 }, (_, node) => apart(before, node, [0, 0], 0)));
    assert.ok(apart(after, 599, after, 4) < 0.2 * radius);
    const moves = Array.from({ length: 599 }, (_, node) => apart(before, node + 1, after, node));
    assert.ok(median(moves) < 0.001 * radius && Math.max(...moves) > 0);

    await layout.reheat();
    assert.notDeepEqual(await settle(layout), after);
    await layout.setPositions(before);
    assert.deepEqual(await layout.positions(), before);
  });

  test(`${where}, a bad change names its cause and changes nothing`, async () => {
    const layout = await Layout.create({ edges: [0, 1, 1, 2] }, { worker });
    const before = await settle(layout);
    for (const [edit, cause] of [
      [{ addNodes: 1, addEdges: [0, 3, 1, 4] }, /node 4/],
      [{ removeNodes: [0], removeEdges: [0, 2] }, /no edge/],
      [{ addEdges: [0, 2], weights: [-1] }, /weight/],
      [{ addEdges: [0, 2], weights: [1, 1] }, /2 entries for 1 new edges/],
      [{ addEdges: [0, 1, 2] }, /two nodes for each edge/],
      [{ removeNodes: [0.5] }, /removeNodes\[0\] is 0.5/],
      [{ addNodes: -1 }, /addNodes is -1/],
      [{ addLinks: [] }, /no part called addLinks/],
    ]) {
      await assert.rejects(layout.edit(edit), cause);
    }
    await assert.rejects(layout.setPositions([0, 0]), /positions/);
    await assert.rejects(layout.setPositions([0, 0, 1, NaN, 2, 2]), /NaN/);
    assert.deepEqual([(await layout.frame()).isDone, await layout.positions()], [true, before]);
    layout.close();
    await assert.rejects(layout.frame(), /closed/);
  });
}

test("a frame and the changes before it are one message", async (context) => {
  const layout = await Layout.create({ edges });
  context.after(() => layout.close());
  const { mock } = context.mock.method(Worker.prototype, "postMessage");
  const calls = [
    layout.setFixed(0),
    layout.moveNode(0, [7, 8]),
    layout.edit({ addNodes: 1 }),
    layout.frame(),
  ];
  const { positions } = (await Promise.all(calls))[3];
  assert.deepEqual(
    [mock.callCount(), positions.length, positions[0], positions[1]],
    [1, 1202, 7, 8],
  );
});

test("layouts in one thread keep apart, and a timer can cancel a run", async () => {
  const [small, large] = await Promise.all(
    [[0, 1], edges].map((edges) => Layout.create({ edges }, { worker: false })),
  );
  await assert.rejects(large.run({ iterations: 1e9, signal: AbortSignal.timeout(30) }), {
    name: "TimeoutError",
  });
  large.close();
  assert.equal((await settle(small)).length, 4);
  small.close();
});

test("the keys follow an edit", async () => {
  const graph = new UndirectedGraph();
  graph.mergeEdge("Ann", "Bo");
  const layout = await Layout.create(graph, { worker: false });
  await layout.edit({ addNodes: ["Cy"], addEdges: [1, 2], removeNodes: [0] });
  assert.deepEqual(layout.keys, ["Bo", "Cy"]);
  layout.close();
});
