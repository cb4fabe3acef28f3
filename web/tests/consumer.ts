// A program that uses the installed package. `scripts/check-npm-package` compiles and runs it.

import { Layout, layout, map } from "forcemap";
import forceAtlas2 from "forcemap/graphology";
import FA2Layout from "forcemap/graphology/worker";
import { UndirectedGraph } from "graphology";

const graph = new UndirectedGraph();
graph.mergeEdge("Ann", "Bo");
graph.mergeEdge("Bo", "Cy");

const { positions, outcome } = await layout(graph, { linLog: true });
forceAtlas2.assign(graph, { iterations: 5, settings: forceAtlas2.inferSettings(graph) });
new FA2Layout(graph).kill();
const { names, files } = await map(graph, { outputs: ["png"] });
// @ts-expect-error There is no such model.
const refusal = await Layout.create({ edges: [0, 1] }, { model: "magic" }).catch(String);

const isRight = outcome === "settled" && positions.length === 6 && /magic/.test(String(refusal));
const isMapped = names[0].includes("Bo") && files.png.length > 0;
if (!isRight || !isMapped || !Number.isFinite(graph.getNodeAttribute("Cy", "x")))
  throw new Error("it went wrong");
