// Times an iteration on one thread beside graphology's, from the same positions.
//
// node web/benches/iteration.js EDGES.txt

import { readFileSync } from "node:fs";

import { MultiDirectedGraph } from "graphology";
import * as theirs from "graphology-layout-forceatlas2";

import { Layout, layout } from "../src/index.js";

/** A random start is evenly spread, which flatters a tree. */
const WARM_UP = 100;
const ROUNDS = 5;
const PEER_STEPS = 4;

/** @param {() => unknown} work */
async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const lines = readFileSync(process.argv[2], "utf8").match(/^\d+\s+\d+/gm) ?? [];
const edges = lines.flatMap((line) => line.split(/\s+/).map(Number));
const { positions } = await layout({ edges }, { init: "random", iterations: WARM_UP });

const graph = new MultiDirectedGraph();
for (let node = 0; 2 * node < positions.length; node++) {
  graph.addNode(node, { x: positions[2 * node], y: positions[2 * node + 1] });
}
for (let end = 0; end < edges.length; end += 2) graph.addEdge(edges[end], edges[end + 1]);
const forceAtlas2 = /** @type {any} */ (theirs).default;
const settings = { barnesHutOptimize: true, barnesHutTheta: 1.2, scalingRatio: 2 };

/** The clock starts when it reads the last edge, which leaves out its copying of the graph. */
function timePeer() {
  let [edgesLeft, start] = [graph.size, 0];
  forceAtlas2(graph, {
    iterations: PEER_STEPS,
    settings,
    getEdgeWeight() {
      if (--edgesLeft === 0) start = performance.now();
      return 1;
    },
  });
  return (performance.now() - start) / PEER_STEPS;
}

for (let round = 0; round < ROUNDS; round++) {
  const peer = timePeer();
  const running = await Layout.create({ edges, positions }, { backend: "cpu" });
  await running.run({ iterations: 1 });
  const ours = (await timed(() => running.run({ iterations: 64 }))) / 64;
  running.close();
  console.log(
    `graphology ${peer.toFixed(0)} ms, forcemap ${ours.toFixed(1)} ms: ${(peer / ours).toFixed(1)} times as fast`,
  );
}
