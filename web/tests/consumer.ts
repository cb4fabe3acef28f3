// A program that uses the installed package. `scripts/check-packages` compiles and runs it.

import cytoscape from "cytoscape";
import { forceSimulation } from "d3-force";
import type { SimulationNodeDatum } from "d3-force";
import { Layout, layout, map } from "forcemap";
import { forceLayout } from "forcemap/d3";
import forcemap from "forcemap/cytoscape";
import type { Options } from "forcemap/cytoscape";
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

type Person = SimulationNodeDatum & { name: string };
const people: Person[] = [{ name: "Ann" }, { name: "Bo" }];
const force = forceLayout<Person>([{ source: "Ann", target: "Bo" }]).id((person) => person.name);
forceSimulation(people)
  .force("layout", force.center([500, 0]))
  .stop()
  .tick(50);
cytoscape.use(forcemap);
const cy = cytoscape({ elements: [{ data: { id: "Ann" } }, { data: { id: "Bo" } }] });
const options: Options = { name: "forcemap", idealEdgeLength: 50 };
cy.layout(options).run();
if (!((people[0].x ?? 0) > 400) || cy.$id("Ann").position("x") === 0)
  throw new Error("an adapter went wrong");

const isRight = outcome === "settled" && positions.length === 6 && /magic/.test(String(refusal));
const isMapped = names[0].includes("Bo") && files.png.length > 0;
if (!isRight || !isMapped || !Number.isFinite(graph.getNodeAttribute("Cy", "x")))
  throw new Error("it went wrong");
