// Times a tick of a d3 simulation with d3's own forces and with ours, and scores both drawings.
//
// node web/benches/d3.js EDGES.txt

import { readFileSync } from "node:fs";

import { forceCenter, forceLink, forceManyBody, forceSimulation } from "d3-force";

import { forceLayout } from "../src/d3.js";

/** Those of a default simulation. */
const TICKS = 300;
/** Our engine rests once it has settled, which makes later ticks cheap. So these are timed apart. */
const EARLY = 20;
const SCORED = 1000;

/** @typedef {import("d3-force").SimulationNodeDatum} Node */

const lines = readFileSync(process.argv[2], "utf8").match(/^\d+\s+\d+/gm) ?? [];
const edges = lines.map((line) => line.split(/\s+/).map(Number));
const count = edges.reduce((most, ends) => Math.max(most, ...ends), 0) + 1;
const neighbors = Array.from({ length: count }, () => /** @type {Set<number>} */ (new Set()));
for (const [source, target] of edges) {
  neighbors[source].add(target);
  neighbors[target].add(source);
}

/**
 * The mean share of a node's k neighbours that are among the k nearest to it.
 * @param {Node[]} nodes
 */
function neighborsKept(nodes) {
  const sample = [...nodes.keys()].filter(
    (node) => node % Math.ceil(count / SCORED) === 0 && neighbors[node].size,
  );
  const shares = sample.map((node) => {
    const { x: ownX = 0, y: ownY = 0 } = nodes[node];
    const distances = Float64Array.from(
      nodes,
      ({ x = 0, y = 0 }) => (x - ownX) ** 2 + (y - ownY) ** 2,
    );
    const reach = distances.toSorted()[neighbors[node].size];
    return (
      [...neighbors[node]].filter((other) => distances[other] <= reach).length /
      neighbors[node].size
    );
  });
  return shares.reduce((sum, share) => sum + share) / shares.length;
}

/** @param {boolean} isOurs */
function simulate(isOurs) {
  /** @type {Node[]} */
  const nodes = Array.from({ length: count }, () => ({}));
  const links = edges.map(([source, target]) => ({ source, target }));
  const simulation = forceSimulation(nodes).stop();
  if (isOurs) simulation.force("layout", forceLayout(links));
  else
    simulation
      .force("link", forceLink(links))
      .force("charge", forceManyBody())
      .force("center", forceCenter());
  const times = Array.from({ length: TICKS }, () => {
    const start = performance.now();
    simulation.tick();
    return performance.now() - start;
  });
  const early = times.slice(1, 1 + EARLY).reduce((sum, time) => sum + time) / EARLY;
  const all = times.reduce((sum, time) => sum + time);
  const radius = Float64Array.from(nodes, ({ x = 0, y = 0 }) => Math.hypot(x, y)).sort()[
    count >> 1
  ];
  console.log(
    `${isOurs ? "forcemap" : "d3"}: first tick ${times[0].toFixed(0)} ms, next ${EARLY} ${early.toFixed(1)} ms each,`,
    `all ${(all / 1000).toFixed(1)} s, neighbours kept ${neighborsKept(nodes).toFixed(4)}, median radius ${radius.toFixed(0)}`,
  );
  return { early, all };
}

const [ours, theirs] = [simulate(true), simulate(false)];
console.log(
  `A tick is ${(theirs.early / ours.early).toFixed(0)} times as fast, and the whole run ${(theirs.all / ours.all).toFixed(0)} times`,
);
