// Other people's renderers in Chromium, with our engine inside. With SCREENSHOTS set to a folder,
// each leaves a picture there.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { serve } from "../../demo/serve.js";
import { launch } from "../browser.js";
import { distance, groups, median, purity } from "./graphs.js";

const SIZE = { width: 900, height: 900 };
/** Without these, Chromium destroys a software WebGPU device that draws to a canvas. */
const FOR_CANVAS = ["--enable-features=Vulkan", "--use-vulkan=swiftshader"];
let browser, server;

before(async () => ([browser, server] = await Promise.all([launch(...FOR_CANVAS), serve(0)])));

after(async () => {
  await browser.close();
  server.close();
});

async function open(context, address, scripts = []) {
  const [page, errors] = [await browser.newPage({ viewport: SIZE }), []];
  page.setDefaultTimeout(180_000);
  page.on("pageerror", (error) => errors.push(error.message));
  await page.goto(server.address + address);
  if (scripts.length > 0)
    await page.setContent('<body style="margin: 0"><div id="view" style="height: 900px"></div>');
  for (const name of scripts) {
    const [folder] = name.split(".");
    await page.addScriptTag({
      path: fileURLToPath(new URL(`../../node_modules/${folder}/dist/${name}.js`, import.meta.url)),
    });
  }
  context.after(async () => {
    const path =
      process.env.SCREENSHOTS && join(process.env.SCREENSHOTS, `${context.name.split(" ")[0]}.png`);
    if (path) await page.screenshot({ path });
    await page.close();
    assert.deepEqual(errors, []);
  });
  return page;
}

/**
 * Each page has `scene`: its `nodes()`, where one is `onScreen`, `add` for a node linked to another,
 * and `rest()`, which waits until the drawing has stopped.
 */
async function assertLive(page) {
  const rested = () =>
    page.evaluate(
      "scene.rest().then(() => scene.nodes().map(({ x, y, z, group }) => ({ x, y, z, group })))",
    );
  const before = await rested();
  assert.ok(purity(before) > 0.98);
  const radius = median(before.map((node) => distance(node, { x: 0, y: 0 })));

  const { x, y } = await page.evaluate("scene.onScreen(45)");
  await page.mouse.move(x, y);
  // The renderers pick a node from a picture that they redraw now and then.
  await page.waitForFunction("scene.isHovering()");
  await page.mouse.down();
  await page.mouse.move(x + 0.6 * (SIZE.width / 2 - x), y + 0.6 * (SIZE.height / 2 - y), {
    steps: 20,
  });
  await page.waitForFunction("scene.hasFollowed()");
  await page.mouse.up();

  await page.evaluate("scene.add('n125')");
  const after = await rested();
  assert.ok(distance(after.at(-1), after[125]) < 0.4 * radius);
  assert.ok(median(before.map((node, at) => distance(node, after[at]))) < 0.15 * radius);
}

/** Runs in the page. */
function watchDrag(scene) {
  const far = (a, b) => Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
  const { rest } = scene;
  let start;
  scene.rest = () => rest().then(() => (start = scene.nodes().map(({ x, y, z }) => ({ x, y, z }))));
  scene.hasFollowed = () =>
    scene.nodes().filter((node, at) => far(node, start[at]) > 15).length > 3;
  globalThis.scene = scene;
}

test("d3-force drives an SVG", async (context) => {
  const kin = ["dispatch", "quadtree", "timer", "force", "selection", "drag"].map(
    (name) => `d3-${name}`,
  );
  const page = await open(context, "", kin);
  const scene = async ({ nodes, links }) => {
    const { d3 } = globalThis;
    const { forceLayout } = await import("/src/d3.js");
    const force = forceLayout(links).id((node) => node.id);
    const simulation = d3.forceSimulation(nodes).force("layout", force);
    const svg = d3.select("#view").append("svg").attr("viewBox", [-450, -450, 900, 900]);
    const [lines, discs] = [svg.append("path").attr("stroke", "#aaa"), svg.append("g")];
    const drag = d3
      .drag()
      .on("start", () => simulation.alphaTarget(0.3).restart())
      .on("drag", ({ subject, x, y }) => Object.assign(subject, { fx: x, fy: y }))
      .on(
        "end",
        ({ subject }) =>
          simulation.alphaTarget(0) && Object.assign(subject, { fx: null, fy: null }),
      );
    simulation.on("tick", () => {
      lines.attr(
        "d",
        links.map(({ source: a, target: b }) => `M${a.x},${a.y}L${b.x},${b.y}`).join(""),
      );
      const all = discs
        .selectAll("circle")
        .data(nodes)
        .join((enter) => enter.append("circle").call(drag));
      all
        .attr("r", 4)
        .attr("fill", ({ group }) => (group < 0 ? "#000" : `hsl(${40 * group} 70% 45%)`));
      all.attr("transform", ({ x, y }) => `translate(${x} ${y})`);
    });
    return {
      nodes: () => nodes,
      onScreen: (node) => ({ x: 450 + nodes[node].x, y: 450 + nodes[node].y }),
      isHovering: () => document.querySelector("circle:hover"),
      rest: () => new Promise((resolve) => simulation.on("end", resolve)),
      add(target) {
        nodes.push({ id: "new", group: -1 });
        links.push({ source: "new", target });
        simulation.nodes(nodes).alpha(1).restart();
      },
    };
  };
  await page.evaluate(`(${scene})(${JSON.stringify(groups(9))}).then(${watchDrag})`);
  await assertLive(page);
});

for (const [name, maker] of [
  ["force-graph", "ForceGraph"],
  ["3d-force-graph", "ForceGraph3D"],
]) {
  test(`${name} takes the force`, async (context) => {
    const page = await open(context, "", [name]);
    const scene = async (maker, { nodes, links }) => {
      const { forceLayout } = await import("/src/d3.js");
      const graph = new globalThis[maker](document.getElementById("view")).nodeAutoColorBy("group");
      graph.d3Force("link", forceLayout()).d3Force("charge", null).d3Force("center", null);
      let hovered = null;
      graph
        .cooldownTime(Infinity)
        .cooldownTicks(120)
        .onNodeHover((node) => (hovered = node));
      graph.graphData({ nodes, links });
      return {
        nodes: () => nodes,
        onScreen: (node) => graph.graph2ScreenCoords(nodes[node].x, nodes[node].y, nodes[node].z),
        isHovering: () => hovered,
        rest: () => new Promise((resolve) => graph.onEngineStop(resolve)),
        add(target) {
          nodes.push({ id: "new", group: -1 });
          graph.graphData({ nodes, links: [...links, { source: "new", target }] });
        },
      };
    };
    await page.evaluate(`(${scene})("${maker}", ${JSON.stringify(groups(9))}).then(${watchDrag})`);
    await assertLive(page);
  });
}

test("cytoscape animates to the layout, and again round a dragged and locked node", async (context) => {
  const page = await open(context, "", ["cytoscape.umd"]);
  await page.evaluate(async ({ nodes, links }) => {
    const { cytoscape } = globalThis;
    cytoscape.use((await import("/src/cytoscape.js")).default);
    const elements = [...nodes, ...links].map((data) => ({ data }));
    const style = [
      {
        selector: "node[group]",
        style: { backgroundColor: (node) => `hsl(${40 * node.data("group")},70%,45%)` },
      },
    ];
    const cy = (globalThis.cy = cytoscape({
      container: document.getElementById("view"),
      elements,
      style,
    }));
    globalThis.layOut = async (options) => {
      await cy
        .layout({ name: "forcemap", animate: true, ...options })
        .run()
        .promiseOn("layoutstop");
      return cy
        .nodes()
        .map((node) => ({ ...node.data(), ...node.position(), shown: node.renderedPosition() }));
    };
  }, groups(9));
  const before = await page.evaluate("layOut()");
  assert.equal(purity(before), 1);
  assert.ok(before.every(({ shown: { x, y } }) => Math.min(x, y) > 0 && Math.max(x, y) < 900));
  const { x, y } = before[45].shown;
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move((x + 450) / 2, (y + 450) / 2, { steps: 10 });
  await page.mouse.up();
  const dropped = await page.evaluate("({ ...cy.$id('n45').lock().position() })");
  assert.ok(distance(dropped, before[45]) > 100);
  await page.evaluate(
    "void cy.add([{ data: { id: 'new' } }, { data: { source: 'new', target: 'n125' } }])",
  );
  const after = await page.evaluate("layOut({ randomize: false })");
  assert.equal(distance(after[45], dropped), 0);
  assert.ok(distance(after[46], dropped) < distance(before[46], dropped));
  assert.ok(distance(after.at(-1), after[125]) < 250);
});

test("webgpu.html draws from the shared buffer", async (context) => {
  const page = await open(context, "webgpu.html?side=20");
  await page.getByText(/^Settled after/).waitFor();
  const picture = (await page.locator("canvas").screenshot()).toString("base64");
  const lit = await page.evaluate(async (picture) => {
    const image = await createImageBitmap(
      await (await fetch(`data:image/png;base64,${picture}`)).blob(),
    );
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas.drawImage(image, 0, 0);
    const { data } = canvas.getImageData(0, 0, image.width, image.height);
    return data.filter((value, at) => at % 4 < 3 && value > 128).length / data.length;
  }, picture);
  assert.ok(lit > 0.005 && lit < 0.2, `${lit}`);
});

test("shared buffers follow an edit, and a lost device is a clear error", async (context) => {
  const page = await open(context, "");
  const found = await page.evaluate(async () => {
    const { Layout } = await import("/src/index.js");
    const layout = await Layout.create({ edges: [0, 1, 1, 2] }, { backend: "gpu", worker: false });
    await layout.edit({
      addNodes: 80,
      addEdges: Array.from({ length: 160 }, (_, end) => (end % 2 ? 1 : 3 + end / 2)),
      removeNodes: [0],
    });
    while (!(await layout.frame()).isDone);
    const { device, positionBuffer } = layout;
    const { MAP_READ, COPY_DST } = globalThis.GPUBufferUsage;
    const copy = device.createBuffer({ size: 16 * 82, usage: MAP_READ | COPY_DST });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(positionBuffer, 0, copy, 0, copy.size);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(globalThis.GPUMapMode.READ);
    const shared = [...new Float32Array(copy.getMappedRange())].filter((_, at) => at % 4 < 2);
    const before = [...(await layout.positions())];
    device.destroy();
    await device.lost;
    const refusal = await layout
      .edit({ addNodes: 1 })
      .then(() => layout.frame())
      .catch(String);
    return { shared, before, refusal, after: [...(await layout.positions())] };
  });
  assert.deepEqual(found.shared, found.before);
  assert.match(found.refusal, /lost|destroyed/);
  assert.deepEqual(found.after, found.before);
});
