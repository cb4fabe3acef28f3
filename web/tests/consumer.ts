// A program that uses the installed package. `scripts/check-packages` compiles and runs it.

import { Layout, layout, map } from "forcemap";
import forceAtlas2 from "forcemap/graphology";
import type {
  ForceAtlas2LayoutParameters,
  ForceAtlas2SynchronousLayoutParameters,
} from "forcemap/graphology";
import FA2Layout from "forcemap/graphology/worker";
import { UndirectedGraph } from "graphology";

type Point = { x: number; y: number };
type Tie = { strength?: number };

const graph = new UndirectedGraph<Point, Tie>();
graph.mergeEdge("Ann", "Bo");
graph.mergeEdge("Bo", "Cy");

const { positions, outcome } = await layout(graph, { linLog: true });
const parameters: ForceAtlas2LayoutParameters<Point, Tie> = {
  settings: forceAtlas2.inferSettings(graph),
  getEdgeWeight: "strength",
};
const steps: ForceAtlas2SynchronousLayoutParameters<Point, Tie> = { ...parameters, iterations: 5 };
forceAtlas2.assign(graph, steps);
forceAtlas2.assign(graph, { iterations: 5, getEdgeWeight: (_, tie) => tie.strength ?? 1 });
new FA2Layout<Point, Tie>(graph, parameters).kill();
const { names, files } = await map(graph, { outputs: ["png"] });
// @ts-expect-error There is no such model.
const refusal = await Layout.create({ edges: [0, 1] }, { model: "magic" }).catch(String);

const isRight = outcome === "settled" && positions.length === 6 && /magic/.test(String(refusal));
const isMapped = names[0].includes("Bo") && files.png.length > 0;
if (!isRight || !isMapped || !Number.isFinite(graph.getNodeAttribute("Cy", "x")))
  throw new Error("it went wrong");
