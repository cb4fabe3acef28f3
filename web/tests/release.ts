// A program written against the second release. `npm run check` checks its types, and never runs it.
// It is frozen: when it fails, change the package, and not this file.

import { Layout, layout } from "forcemap";
import type { Control, Ending, Graph, Progress, RunOptions } from "forcemap";
import type { Settings, StartOptions } from "forcemap";
import forceAtlas2, { assign, inferSettings } from "forcemap/graphology";
import type { ForceAtlas2Settings, Steps } from "forcemap/graphology";
import FA2Layout from "forcemap/graphology/worker";
import type { Emitter } from "forcemap/graphology/worker";
import { UndirectedGraph } from "graphology";

declare const numbers: ArrayLike<number>;
declare const signal: AbortSignal;

const graphology = new UndirectedGraph();
const weigh = (
  edge: string,
  attributes: { weight: number },
  source: string,
  target: string,
  sourceAttributes: object,
  targetAttributes: object,
  undirected: boolean,
) => attributes.weight;

// An object literal may only have known keys, so each of these pins a name and its type.
[
  graphology,
  { edges: numbers, nodes: 3, weights: numbers, undirected: true, positions: numbers },
  { edges: numbers, masses: numbers, sizes: numbers, fixed: [true, 0] },
] satisfies Graph[];

[
  { model: "forceatlas2", scaling: 1, gravity: 1, edgeWeightInfluence: 1, jitterTolerance: 1 },
  { theta: 1, strongGravity: true, linLog: true, dissuadeHubs: true, preventOverlap: true },
  { invertWeights: true, normalizeWeights: true, fixedSpeed: 1, rawWeights: true },
  { model: "neighbor-embedding", exaggeration: 1, fitToFixed: true },
  { model: "spring", stiffness: 1, edgeLength: 1, repulsion: 1, stepSize: 1, shake: 1 },
  { oscillationSensitivity: 1, rotationSensitivity: 1, rotationDamping: 1 },
  { finalTemperature: 1, moveByRounds: true },
  { model: "yifan-hu", relativeStrength: 1, cooling: 1 },
  { model: "fruchterman-reingold", temperature: 1 },
  { scaling: null, fixedSpeed: null, repulsion: null, moveByRounds: null },
] satisfies Settings[];

[
  { backend: "auto", init: "auto", dimensions: 3, seed: 1, pack: true },
  { backend: "gpu", init: "random", weight: "weight" },
  { backend: "cpu", init: "multilevel", weight: weigh },
  { backend: "reference", weight: null },
] satisfies StartOptions[];

const onProgress = (progress: Progress) =>
  void (progress satisfies { placed: number; iteration: number; movement: number });
({ onProgress, signal }) satisfies Control;
({ iterations: 1, maxIterations: 1, timeLimit: 1 }) satisfies RunOptions;

declare const graph: Graph;
declare const options: StartOptions & Settings & RunOptions & Control;
layout satisfies (graph: Graph) => Promise<unknown>;
const result = await layout(graph, { ...options, seed: 1, theta: 1, iterations: 1, signal });
result satisfies Ending & { positions: Float32Array; keys: string[] | null };
result satisfies { outcome: string; iteration: number; backend: string; warnings: string[] };
[
  "settled",
  "iteration-limit",
  "time-limit",
  "oscillating",
] satisfies Ending["outcome"][];
["gpu", "cpu", "reference"] satisfies Ending["backend"][];

Layout.create(graph) satisfies Promise<Layout>;
const running = await Layout.create(graph, { ...options, seed: 1, theta: 1, signal });
running.keys satisfies string[] | null;
running.run() satisfies Promise<Ending>;
running.run({ iterations: 1, maxIterations: 1, timeLimit: 1, onProgress, signal });
running.positions() satisfies Promise<Float32Array>;
running.configure({ ...options, theta: 1 }) satisfies Promise<void>;
running.moveNode(0, numbers) satisfies Promise<void>;
running.setFixed(0) satisfies Promise<void>;
running.setFixed(0, false);
running.close();

const theirSettings = {
  linLogMode: true,
  outboundAttractionDistribution: true,
  adjustSizes: true,
  edgeWeightInfluence: 1,
  scalingRatio: 1,
  strongGravityMode: true,
  gravity: 1,
  slowDown: 1,
  barnesHutOptimize: true,
  barnesHutTheta: 1,
} satisfies ForceAtlas2Settings;
const outputReducer = (key: string, attributes: object) => attributes;

for (const steps of [
  1,
  { iterations: 1, settings: theirSettings, getEdgeWeight: "weight", outputReducer },
  { iterations: 1, getEdgeWeight: weigh },
  { iterations: 1, getEdgeWeight: null },
] satisfies Steps[]) {
  forceAtlas2(graphology, steps) satisfies Record<string, { x: number; y: number }>;
  forceAtlas2.assign(graphology, steps);
  assign(graphology, steps);
}
[inferSettings(1), inferSettings(graphology)] satisfies ForceAtlas2Settings[];
forceAtlas2.inferSettings satisfies typeof inferSettings;

graphology satisfies Emitter;
new FA2Layout(graphology, { settings: theirSettings, getEdgeWeight: weigh, outputReducer });
new FA2Layout(graphology).start().stop().kill().isRunning() satisfies boolean;
