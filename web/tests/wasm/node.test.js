// The package in Node.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";

import { MultiDirectedGraph, UndirectedGraph } from "graphology";
import theirs from "graphology-layout-forceatlas2";

import FA2Layout from "../../src/graphology-worker.js";
import forceAtlas2 from "../../src/graphology.js";
import { Layout, layout, map } from "../../src/index.js";
import { setting_names } from "../../wasm/engine.js";
import { failures, followGephi, followReference } from "./checks.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));

function ring(nodes) {
  return { edges: Uint32Array.from({ length: 2 * nodes }, (_, end) => Math.ceil(end / 2) % nodes) };
}

/** Two cliques of six, joined by one edge. */
function barbell() {
  const graph = new UndirectedGraph();
  for (let node = 0; node < 12; node++) {
    graph.addNode(`n${node}`, { x: Math.sin(7 * node), y: Math.cos(3 * node) });
    for (let other = node < 6 ? 0 : 6; other < node; other++)
      graph.addEdge(`n${node}`, `n${other}`);
  }
  graph.addEdge("n0", "n6");
  return graph;
}

function areApart(at) {
  const distance = (a, b) => Math.hypot(at(a).x - at(b).x, at(a).y - at(b).y);
  return distance("n1", "n7") > 2 * distance("n1", "n2");
}

/** Gives up with its test, or the wait would keep the process alive for ever. */
async function until({ signal }, isDone) {
  while (!isDone()) await setTimeout(10, null, { signal });
}

test("the CPU solver follows Gephi", async () => {
  const fixture = JSON.parse(read("../../../tests/fixtures/gephi-trajectories.json"));
  assert.deepEqual(failures(await followGephi({ Layout, fixture, backend: "cpu" }), 13), []);
});

test("each model agrees with the reference", async () => {
  assert.deepEqual(failures(await followReference({ layout, backend: "cpu" }), 6), []);
});

test("the engine is at most 1.3 MB gzipped", () => {
  assert.ok(gzipSync(read("../../wasm/engine_bg.wasm")).length <= 1.3e6);
});

test("the manual's examples run", async () => {
  const examples = [...String(read("../../../docs/javascript.md")).matchAll(/```js\n(.*?)```/gs)];
  assert.equal(examples.length, 6);
  for (const [, example] of examples) {
    const resolved = example.replace(
      /from "(.*?)"/g,
      (_, name) => `from "${import.meta.resolve(name)}"`,
    );
    await import(`data:text/javascript,${encodeURIComponent(resolved)}`);
  }
});

test("every setting has a type", () => {
  const types = String(read("../../src/options.js"));
  // The first call loads the engine into this thread.
  forceAtlas2(barbell(), 1);
  const camel = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  assert.ok(setting_names().length > 20);
  assert.deepEqual(
    setting_names().filter((name) => !types.includes(`[${camel(name)}]`)),
    [],
  );
});

test("every option of the job has a type", async () => {
  const atlas = await import("../../wasm/atlas.js");
  atlas.initSync({ module: read("../../wasm/atlas_bg.wasm") });
  const types = String(read("../../src/options.js")).toLowerCase();
  const lacking = atlas
    .option_names()
    .filter((name) => !types.includes(`[${name.replaceAll("_", "")}]`));
  // WebAssembly has one thread.
  assert.deepEqual(lacking, ["threads"]);
});

test("a map takes the command's options, and its tables as files", async () => {
  const edges = new File(["who;whom\na;b\nb;c\nc;a\nd;e\ne;f\nf;d\nc;d\n"], "edges.csv");
  const teams = [..."abcdef"].map((id, at) => `${id},${at < 3 ? "Audit" : "Sales"},7710${at}`);
  const nodes = new File([["id,team,salary", ...teams].join("\n")], "nodes.csv");
  const options = { nodes, source: "who", target: "whom", regionsBy: "team", outputs: ["html"] };
  const atlas = await map(edges, options);
  assert.deepEqual([...atlas.names].sort(), ["Audit", "Sales"]);
  assert.match(atlas.warnings.join(), /leaves out "salary"; pageAttributes: "all" adds that/);
  const names = new File(["level,number,name\ncommunity,1,Ours\n"], "names.csv");
  assert.deepEqual((await map(edges, { ...options, names })).names, [atlas.names[0], "Ours"]);
});

test("a run reports progress, can be cancelled, and goes on as if it had not been", async () => {
  const [graph, control, seen] = [ring(3000), new AbortController(), []];
  const running = await Layout.create(graph, { onProgress: ({ placed }) => seen.push(placed) });
  assert.ok(seen.length > 1 && seen.at(-1) > seen[0]);
  const onProgress = () => control.abort(new Error("enough"));
  await assert.rejects(
    running.run({ iterations: 1e9, onProgress, signal: control.signal }),
    /enough/,
  );
  const { iteration } = await running.run({ iterations: 3 });
  assert.deepEqual(
    await running.positions(),
    (await layout(graph, { iterations: iteration })).positions,
  );
  running.close();
  await assert.rejects(running.positions(), /closed/);
});

test("placing can be cancelled", async () => {
  const control = new AbortController();
  const options = { signal: control.signal, onProgress: () => control.abort() };
  await assert.rejects(layout(ring(50_000), options), { name: "AbortError" });
});

test("a cancel in a run's last slice rejects, and so does a watcher that throws", async () => {
  const [running, control] = [await Layout.create(ring(9)), new AbortController()];
  const ending = running.run({ iterations: 1, signal: control.signal });
  // Calls are answered in order, so the run has by then sent off its only slice.
  await running.positions();
  control.abort();
  await assert.rejects(ending, { name: "AbortError" });
  running.close();
  const onProgress = () => assert.fail("the watcher failed");
  await assert.rejects(Layout.create(ring(3000), { onProgress }), /watcher failed/);
});

test("changes of settings add up, also when one does not wait for the other", async () => {
  const changes = [{ linLog: true }, { gravity: 9 }];
  const graph = { ...ring(3), positions: [0, 0, 9, 1, 2, 7] };
  const running = await Layout.create(graph);
  await assert.rejects(running.configure({ gravty: 1 }), /no setting/);
  await Promise.all(changes.map((change) => running.configure(change)));
  await running.run({ iterations: 3 });
  const expected = await layout(graph, { ...changes[0], ...changes[1], iterations: 3 });
  assert.deepEqual(await running.positions(), expected.positions);
  running.close();
});

test("a layout can be changed while it runs", async () => {
  const running = await Layout.create(ring(9), { linLog: true });
  await running.moveNode(4, [70, -3]);
  await running.setFixed(4);
  await running.configure({ model: "yifan-hu" });
  await assert.rejects(running.configure({ linLog: true }), /yifan-hu model has no setting/);
  assert.equal((await running.run()).outcome, "settled");
  assert.deepEqual([...(await running.positions()).subarray(8, 10)], [70, -3]);
  running.close();
});

test("bad input is refused with its cause", async () => {
  const cases = [
    [{ edges: [0, 1, 2] }, {}, /two nodes for each edge/],
    [{ edges: [0, -1] }, {}, /edges\[1\] is -1/],
    [{ edges: [0, 5], nodes: 3 }, {}, /there is no node 5/],
    [{ edges: [0, 1], weights: [NaN] }, {}, /weight of edge 0 is NaN/],
    [{ edges: [0, 1], weights: ["1"] }, {}, /weights\[0\]/],
    [{ edges: [0, 1], positions: [0, 0] }, {}, /positions/],
    [{ edges: [0, 4e9] }, {}, /more than 16000000 nodes/],
    [ring(3), { gravity: -1 }, /gravity is -1/],
    [ring(3), { linLog: 45 }, /linLog/],
    [ring(3), { gravty: 1 }, /no setting gravty/],
    [ring(3), { iterations: 1.5 }, /iterations is 1.5/],
    [ring(3), { backend: "gpu" }, /no GPU is available/],
  ];
  for (const [graph, options, cause] of cases) await assert.rejects(layout(graph, options), cause);
});

test("it stands in for graphology's layout", () => {
  const graph = barbell();
  graph.mergeNodeAttributes("n11", { fixed: true, x: 0.1 });
  assert.deepEqual(forceAtlas2.inferSettings(graph), theirs.inferSettings(graph));
  const mapping = forceAtlas2(graph, 200);
  assert.deepEqual(Object.keys(mapping), Object.keys(theirs(graph, 1)));
  assert.ok(areApart((key) => mapping[key]));
  forceAtlas2.assign(graph, { iterations: 200, outputReducer: (key, own) => ({ ...own, key }) });
  assert.deepEqual(graph.getNodeAttributes("n3"), { ...mapping.n3, key: "n3" });
  assert.equal(graph.getNodeAttribute("n11", "x"), 0.1);
  assert.throws(() => forceAtlas2(graph, { iterations: 1, getEdgeWeight: () => -1 }), /is -1/);
});

test("the stand-in takes and refuses what the original does, in the original's words", () => {
  const laidOut = (edges, size) => {
    const graph = new MultiDirectedGraph();
    for (const [node, key] of ["a", "b", "c"].entries())
      graph.addNode(key, { x: node, y: node ** 2, size });
    for (const [source, target, weight] of edges) graph.addEdge(source, target, { weight });
    return forceAtlas2(graph, 5);
  };
  const [ab, ba] = [
    ["a", "b"],
    ["b", "a"],
  ];
  assert.deepEqual(laidOut([[...ab, "2"]], -Infinity), laidOut([ab]));
  assert.deepEqual(laidOut([ab, ["b", "c", 0]]), laidOut([ab]));
  assert.deepEqual(laidOut([ab, ab]), laidOut([ab, ba]));
  assert.notDeepEqual(laidOut([[...ab, 2]]), laidOut([ab]));

  const refusals = [
    [null, undefined, /graphology/],
    [barbell(), {}, /number/],
    [barbell(), -3, /positive/],
    [barbell(), { iterations: 1, settings: { linLogMode: 1 } }, /linLogMode/],
    [barbell(), { iterations: 1, settings: { edgeWeightInfluence: "1" } }, /edgeWeightInfluence/],
    [barbell(), { iterations: 1, settings: { scalingRatio: -1 } }, /scalingRatio/],
  ];
  for (const [graph, steps, cause] of refusals) {
    for (const each of [theirs, forceAtlas2]) assert.throws(() => each(graph, steps), cause);
  }
});

test("the worker goes on while nodes keep coming", { timeout: 120_000 }, async (context) => {
  const graph = barbell();
  const supervisor = new FA2Layout(graph).start();
  const adding = setInterval(() => graph.mergeEdge("n11", `leaf${graph.order}`), 5);
  context.after(() => (clearInterval(adding), supervisor.kill()));
  const places = new Set();
  await until(context, () => places.add(graph.getNodeAttribute("n1", "x")).size > 10);
  assert.ok(Number.isFinite(graph.getNodeAttribute("leaf12", "x")));
});

test("it stands in for graphology's worker", { timeout: 120_000 }, async (context) => {
  const graph = barbell();
  const supervisor = new FA2Layout(graph).start();
  context.after(() => supervisor.kill());
  await until(context, () => areApart((key) => graph.getNodeAttributes(key)));
  graph.mergeEdge("n3", "new");
  await until(context, () => Number.isFinite(graph.getNodeAttribute("new", "x")));
  graph.mergeNodeAttributes("n0", { x: 1e4, fixed: true });
  await until(context, () => graph.getNodeAttribute("n1", "x") > 300);
  supervisor.stop();
  const stopped = graph.export();
  // A second worker takes many steps meanwhile, so the first had time for one.
  const other = barbell();
  const witness = new FA2Layout(other).start();
  context.after(() => witness.kill());
  await until(context, () => areApart((key) => other.getNodeAttributes(key)));
  assert.deepEqual([graph.export(), supervisor.isRunning()], [stopped, false]);
  assert.throws(() => supervisor.kill().start(), /killed/);
});

test("a map has named communities, and the files that were asked for", async () => {
  const graph = barbell();
  graph.mergeNodeAttributes("n1", { label: "Zoë", postcode: "2000", age: 31 });
  const atlas = await map(graph, { outputs: ["json", "png", "html"], width: 300, title: "Two" });
  assert.deepEqual(atlas.keys, graph.nodes());
  const left = atlas.communities[0];
  assert.deepEqual([...atlas.communities], [...Array(6).fill(left), ...Array(6).fill(1 - left)]);
  assert.match(atlas.names[left], /^n0, (Zoë|n[2-5])$/);
  assert.match(atlas.names[1 - left], /^n6, n([7-9]|1[01])$/);
  const text = (extension) => new TextDecoder().decode(atlas.files[extension]);
  const { x, postcode, age, community_name } = JSON.parse(text("json")).nodes[1];
  assert.deepEqual(
    [Math.fround(x), postcode, age, community_name],
    [atlas.positions[2], "2000", 31, atlas.names[left]],
  );
  assert.match(text("html"), /<title>Two<\/title>/);
  assert.equal(Buffer.from(atlas.files.png).readUInt32BE(16), 300);

  const start = async (init) => (await map(graph, { init, iterations: 0 })).positions[1];
  assert.equal(await start("auto"), 1);
  assert.notEqual(await start(undefined), 1);
});

test("a map is made of arrays or of a file, and bad input names its cause", async () => {
  const { names } = await map({ edges: [0, 1], labels: ["Ann", "Bo"] });
  assert.deepEqual(
    names.map((name) => name.split(", ").sort()),
    [["Ann", "Bo"]],
  );
  const file = new File(["source,target\nAnn,Bo\nBo,Cy\nCy,Cy\n"], "a.csv");
  const { keys, warnings } = await map(file);
  assert.deepEqual(
    [keys, warnings],
    [["Ann", "Bo", "Cy"], ["1 self-loop pulls nothing and adds no mass"]],
  );
  await assert.rejects(map(new File(["a b -1"], "b.txt")), /b.txt, line 1: the weight/);
  await assert.rejects(map(file, { outputs: ["pdf"] }), /"pdf", but must be/);
  await assert.rejects(map(file, { resolution: -1 }), /resolution/);
  await assert.rejects(map({ edges: [0, 1], labels: ["Ann"] }), /1 entries for 2 nodes/);
});

test("an update keeps its regions' numbers, and says what has changed", async () => {
  const graph = barbell();
  const first = await map(graph, { outputs: ["csv"] });
  assert.equal(first.changes, null);
  for (const old of ["n7", "n8", "n9"]) graph.mergeEdge("newcomer", old);
  const second = await map(graph, { previous: new File([first.files.csv], "old.csv") });
  assert.deepEqual([...second.communities], [...first.communities, first.communities[7]]);
  assert.deepEqual([second.changes.came, second.changes.moved], [1, 0]);
  await assert.rejects(map(graph, { previous: "old.csv" }), /must be a File/);
});
