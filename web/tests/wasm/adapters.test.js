// The force for d3 and the layout for Cytoscape, with the real packages in Node.

import assert from "node:assert/strict";
import { test } from "node:test";

import cytoscape from "cytoscape";
import * as d3 from "d3-force";
import * as d3In3d from "d3-force-3d";

import forcemap from "../../src/cytoscape.js";
import { forceLayout } from "../../src/d3.js";
import { distance, groups, median, purity } from "./graphs.js";

const ORIGIN = { x: 0, y: 0 };
const radiusOf = (nodes, centre = ORIGIN) => median(nodes.map((node) => distance(node, centre)));
const copy = (nodes) => nodes.map((node) => ({ ...node }));

function simulated({ nodes, links }, simulation = d3.forceSimulation(nodes)) {
  const force = forceLayout(links).id((node) => node.id);
  return { nodes, links, force, simulation: simulation.force("layout", force).stop() };
}

test("the force gives a drawing at d3's scale, round the centre", () => {
  for (const count of [2, 20]) {
    const theirs = groups(count);
    const link = d3.forceLink(theirs.links).id((node) => node.id);
    const simulation = d3
      .forceSimulation(theirs.nodes)
      .force("link", link)
      .force("charge", d3.forceManyBody());
    simulation.force("center", d3.forceCenter()).stop().tick(300);
    const ours = simulated(groups(count));
    ours.force.center([400, 300]);
    ours.simulation.tick(300);
    const ratio = radiusOf(ours.nodes, { x: 400, y: 300 }) / radiusOf(theirs.nodes);
    assert.ok(ratio > 0.6 && ratio < 1.6, `${ratio}`);
    assert.ok(purity(ours.nodes) >= purity(theirs.nodes));
    assert.equal(ours.links[0].source, ours.nodes[0]);
  }
});

test("it fills as many dimensions as d3-force-3d has", () => {
  for (const dimensions of [1, 2, 3]) {
    const graph = groups(6);
    const { nodes, simulation } = simulated(graph, d3In3d.forceSimulation(graph.nodes, dimensions));
    simulation.tick(300);
    const spread = ["x", "y", "z"].filter(
      (axis) => median(nodes.map((node) => Math.abs(node[axis] ?? 0))) > 3,
    );
    assert.equal(spread.length, dimensions);
    assert.ok(dimensions === 1 || purity(nodes) === 1);
  }
});

test("alpha scales the motion, and a pin draws its neighbours along", () => {
  const { nodes, simulation } = simulated(groups(20));
  const start = copy(nodes);
  simulation.alpha(0).tick(5);
  assert.deepEqual(nodes, start);
  const before = copy((simulation.alpha(1).tick(300), nodes));
  const pin = { x: 1.6 * nodes[5].x + 50, y: 1.6 * nodes[5].y };
  [nodes[5].fx, nodes[5].fy] = [pin.x, pin.y];
  simulation.alphaTarget(0.3).tick(200);
  assert.ok(distance(nodes[6], pin) < 0.7 * distance(before[6], pin));
  assert.ok(median(nodes.map((node, at) => distance(node, before[at]))) < 0.02 * radiusOf(before));
  nodes[5].fx = nodes[5].fy = null;
  simulation.tick(200);
  assert.ok(distance(nodes[5], pin) > 1 && distance(nodes[5], nodes[6]) < 0.3 * radiusOf(before));
});

test("pins count from the start, and on one axis", () => {
  const layered = groups(4);
  for (const node of layered.nodes) node.fy = 100 * node.group;
  simulated(layered).simulation.tick(300);
  assert.ok(layered.nodes.every((node) => node.y === node.fy && Math.abs(node.x) < 1000));

  const nodes = [{ fx: 1000, fy: 500 }, {}, { fx: 1400, fy: 500 }];
  const links = [0, 2].map((source) => ({ source, target: 1 }));
  d3.forceSimulation(nodes).force("layout", forceLayout(links)).stop().tick(300);
  assert.ok(distance(nodes[1], { x: 1200, y: 500 }) < 100, JSON.stringify(nodes[1]));
});

test("it follows changes of the nodes and links, and the rest stays", () => {
  const { nodes, links, force, simulation } = simulated(groups(20));
  const before = copy((simulation.tick(300), nodes));
  const [gone, added] = [nodes[0], { id: "new" }];
  simulation.nodes([added, ...nodes.slice(1)]);
  force.links([
    ...links.filter((link) => link.source !== gone && link.target !== gone),
    { source: "new", target: "n205" },
  ]);
  simulation.alpha(1).tick(300);
  assert.ok(distance(added, nodes[205]) < 0.25 * radiusOf(before));
  assert.ok(median(nodes.map((node, at) => distance(node, before[at]))) < 0.02 * radiusOf(before));
});

test("a graph can grow from nothing, and be replaced", () => {
  const { nodes, links } = groups(5);
  const { force, simulation } = simulated({ nodes: [], links: [] });
  simulation.tick(1);
  const number = (end) => Number((end.id ?? end).slice(1));
  for (let count = 1; count <= nodes.length; count++) {
    simulation.nodes(nodes.slice(0, count));
    force.links(
      links.filter(({ source, target }) => Math.max(number(source), number(target)) < count),
    );
    simulation.alpha(1).tick(3);
  }
  simulation.tick(300);
  assert.ok(
    purity(nodes) > 0.95 && radiusOf(nodes) > 150 && radiusOf(nodes) < 450,
    `${radiusOf(nodes)}`,
  );
  const other = groups(3);
  simulation.nodes(other.nodes);
  force.links(other.links);
  simulation.alpha(1).tick(300);
  assert.equal(purity(other.nodes), 1);
});

test("bad links are refused with their cause", () => {
  assert.throws(
    () => simulated({ nodes: [{ id: "a" }], links: [{ source: "a", target: "b" }] }),
    /node not found: b/,
  );
  const { force, simulation } = simulated(groups(2));
  force.strength((_, index) => (index === 3 ? NaN : 1));
  assert.throws(() => simulation.tick(), /the strength of link 3 is NaN/);
});

cytoscape.use(forcemap);

function cytoscapeOf({ nodes, links }) {
  const elements = [...nodes, ...links].map((data) => ({ data }));
  const cy = cytoscape({ elements, headless: true, styleEnabled: true });
  const placed = () =>
    cy.nodes(":childless").map((node) => ({ ...node.data(), ...node.position() }));
  return { cy, placed };
}

test("Cytoscape gets its events, groups apart and no overlap", async (context) => {
  const { cy, placed } = cytoscapeOf(groups(8));
  context.after(() => cy.destroy());
  const events = [];
  cy.on("layoutstart layoutready layoutstop", ({ type }) => events.push(type));
  cy.layout({ name: "forcemap", stop: () => events.push("stop") }).run();
  assert.deepEqual(events, ["layoutstart", "layoutready", "stop", "layoutstop"]);
  const nodes = placed();
  assert.equal(purity(nodes), 1);
  assert.ok(nodes.every((a) => nodes.every((b) => a === b || distance(a, b) > 29)));
});

test("locked nodes stay, and the others gather round them", (context) => {
  const { cy, placed } = cytoscapeOf(groups(8));
  context.after(() => cy.destroy());
  cy.$id("n3").position({ x: 5000, y: -700 }).lock();
  cy.layout({ name: "forcemap" }).run();
  const before = placed();
  assert.deepEqual([before[3].x, before[3].y], [5000, -700]);
  assert.ok(distance(before[4], before[3]) < 300, `${distance(before[4], before[3])}`);

  cy.nodes().lock();
  cy.add([{ data: { id: "new" } }, { data: { source: "new", target: "n90" } }]);
  cy.layout({ name: "forcemap" }).run();
  const after = placed();
  assert.deepEqual(after.slice(0, -1), before);
  assert.ok(distance(after.at(-1), after[90]) < 300, `${distance(after.at(-1), after[90])}`);
});

test("children keep together, and an empty graph is no error", (context) => {
  const children = Array.from({ length: 30 }, (_, node) => ({
    id: `n${node}`,
    group: node % 3,
    parent: `p${node % 3}`,
  }));
  const parents = ["p0", "p1", "p2"].map((id) => ({ id }));
  const { cy, placed } = cytoscapeOf({
    nodes: [...parents, ...children],
    links: [{ source: "p0", target: "n1" }],
  });
  context.after(() => cy.destroy());
  cy.layout({ name: "forcemap" }).run();
  assert.ok(purity(placed()) > 0.9);
  cy.elements().remove();
  cy.layout({ name: "forcemap" }).run();
});
