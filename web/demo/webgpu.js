// Draws a layout straight from its position buffer, on the device that runs it.
// The address may give the side of the mesh, as in webgpu.html?side=300.

import { Layout } from "../src/index.js";

const SHADER = `
  struct Vertex { @builtin(position) place: vec4f, @location(0) color: vec3f }
  @vertex fn vertex(@location(0) node: vec4f, @location(1) scale: f32) -> Vertex {
    let color = 0.6 + 0.4 * cos(atan2(node.y, node.x) + vec3f(0.0, 2.1, 4.2));
    return Vertex(vec4f(node.xy * scale, 0.0, 1.0), color);
  }
  @fragment fn fragment(in: Vertex) -> @location(0) vec4f { return vec4f(in.color, 1.0); }`;

const status = /** @type {HTMLElement} */ (document.querySelector("p"));

/** @param {number} side */
function mesh(side) {
  const ends = Array.from({ length: side * side }, (_, node) => [
    (node + 1) % side > 0 ? [node, node + 1] : [],
    node >= side ? [node, node - side] : [],
  ]);
  return Uint32Array.from(ends.flat(2));
}

/**
 * Gives the function that draws a frame.
 * @param {GPUDevice} device
 * @param {Uint32Array<ArrayBuffer>} edges
 */
function renderer(device, edges) {
  const context = /** @type {GPUCanvasContext} */ (
    document.querySelector("canvas")?.getContext("webgpu")
  );
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });
  const module = device.createShaderModule({ code: SHADER });
  const pipeline = device.createRenderPipeline({
    layout: "auto",
    vertex: {
      module,
      buffers: [
        { arrayStride: 16, attributes: [{ shaderLocation: 0, offset: 0, format: "float32x4" }] },
        { arrayStride: 0, attributes: [{ shaderLocation: 1, offset: 0, format: "float32" }] },
      ],
    },
    fragment: { module, targets: [{ format }] },
    primitive: { topology: "line-list" },
  });
  const { INDEX, VERTEX, COPY_DST } = GPUBufferUsage;
  const ends = device.createBuffer({ size: edges.byteLength, usage: INDEX | COPY_DST });
  const view = device.createBuffer({ size: 4, usage: VERTEX | COPY_DST });
  device.queue.writeBuffer(ends, 0, edges);

  return (/** @type {GPUBuffer | null} */ positions, /** @type {number} */ scale) => {
    device.queue.writeBuffer(view, 0, Float32Array.of(scale));
    const encoder = device.createCommandEncoder();
    const target = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: target, loadOp: "clear", storeOp: "store" }],
    });
    pass.setPipeline(pipeline);
    pass.setVertexBuffer(0, positions);
    pass.setVertexBuffer(1, view);
    pass.setIndexBuffer(ends, "uint32");
    pass.drawIndexed(edges.length);
    pass.end();
    device.queue.submit([encoder.finish()]);
  };
}

async function main() {
  const edges = mesh(Number(new URLSearchParams(location.search).get("side") ?? 100));
  const layout = await Layout.create({ edges }, { backend: "gpu", worker: false });
  const draw = renderer(/** @type {GPUDevice} */ (layout.device), edges);
  for (let reach = 1, isDone = false; !isDone;) {
    // The copy of the positions only serves to keep the drawing in view.
    const frame = await layout.frame();
    reach = frame.positions?.reduce((most, x) => Math.max(most, Math.abs(x)), 1) ?? reach;
    isDone = frame.isDone;
    await new Promise(requestAnimationFrame);
    draw(layout.positionBuffer, 0.9 / reach);
    status.textContent = `${isDone ? "Settled after" : "Step"} ${frame.iteration}`;
  }
}

main().catch((error) => (status.textContent = error.message));
