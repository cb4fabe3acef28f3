// The map on the screen: the camera, the reader's choices, and the loop that draws frames.
//
// It sends "change" when the choices or the chosen node change, and "rest" when a view is complete.

import { Camera } from "./camera.js";
import { clamp, element } from "./dom.js";
import { Labels } from "./labels.js";
import { Looks } from "./looks.js";
import { placeNames } from "./naming.js";
import { Painting } from "./painting.js";
import { Renderer } from "./renderer.js";
import { Tiles } from "./tiles.js";

/** In milliseconds: how long the camera must be still to count as resting. */
const RESTING = 110;
/** The most edges of a chosen node that are lit. They go to its largest neighbours. */
const MOST_LIT = 4000;
/** How far the rest is dimmed beside a chosen node. */
const VEIL = 0.72;
/** One can zoom in until nodes are this many pixels apart, and out to this share of the screen. */
const DEEPEST = 6000;
const SMALLEST = 0.05;
/** Denser screens than this cost more than they show. */
const MOST_DENSITY = 2;

/** From this width on, the legend is open, and the whole map fits between the cards. */
export const WIDE_SCREEN = 1100;
const CARD_WIDTH = 250;

export class Viewer extends EventTarget {
  /** @type {number | null} */
  chosen = null;
  /** The links of the chosen node that are lit, to the largest neighbours first. */
  chosenLinks = new Uint32Array();
  /** @type {() => import("./camera.js").Box[]} What covers parts of the screen. */
  obstacles = () => [];
  /** @type {{from: Camera, to: Camera, start: number, duration: number} | null} */
  #flight = null;
  #movedAt = -Infinity;
  #isScheduled = false;

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {import("./data.js").MapData} data
   * @param {Looks} looks
   */
  constructor(gl, data, looks) {
    super();
    this.gl = gl;
    this.data = data;
    this.looks = looks;
    this.choices = looks.choices;
    this.surface = element("map", HTMLElement);
    const lettering = element("names", HTMLCanvasElement).getContext("2d");
    if (!lettering) throw new Error("this browser cannot write on a canvas");
    this.labels = new Labels(lettering, data.facts.conventions);
    this.tiles = new Tiles(data);
    this.renderer = new Renderer(gl, data, this.tiles);
    this.camera = this.whole = new Camera(0, 0, 1, 0, 0);
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(this.surface);
    gl.canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    gl.canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl, data, this.tiles);
      this.redraw();
    });
  }

  #resize() {
    const width = Math.max(this.surface.clientWidth, 1);
    const height = Math.max(this.surface.clientHeight, 1);
    if (width === this.camera.width && height === this.camera.height) return;
    const density = Math.min(devicePixelRatio, MOST_DENSITY);
    for (const canvas of [this.gl.canvas, this.labels.context.canvas]) {
      canvas.width = Math.round(width * density);
      canvas.height = Math.round(height * density);
    }
    const { side, extent } = this.data.facts;
    const wasWhole = this.camera === this.whole;
    const room = width >= WIDE_SCREEN ? width - 2 * CARD_WIDTH : width;
    const scale = 0.92 * Math.min(room / extent[0], height / extent[1]);
    this.whole = new Camera(side / 2, side / 2, scale, width, height);
    this.camera = wasWhole ? this.whole : this.camera.with({ width, height });
    this.#flight = null;
    this.renderer.reset();
    this.redraw();
  }

  /** Where the camera is, or is flying to. */
  get goal() {
    return this.#flight?.to ?? this.camera;
  }

  /** @param {number} scale */
  limit(scale) {
    return clamp(scale, SMALLEST * this.whole.scale, DEEPEST / this.data.facts.spacing);
  }

  /**
   * @param {Camera} camera
   * @param {number} [duration] In milliseconds.
   */
  moveTo(camera, duration = 0) {
    const flies = duration > 0 && !matchMedia("(prefers-reduced-motion)").matches;
    const start = performance.now();
    this.#flight = flies ? { from: this.camera, to: camera, start, duration } : null;
    if (!flies) this.camera = camera;
    this.#movedAt = performance.now();
    this.redraw();
  }

  /**
   * @param {number} factor
   * @param {number} duration
   * @param {number} x The point of the screen that stays in place.
   * @param {number} y
   */
  zoom(factor, duration, x = this.camera.width / 2, y = this.camera.height / 2) {
    this.moveTo(this.goal.zoomed(this.limit(this.goal.scale * factor), x, y), duration);
  }

  /** @param {Partial<import("./looks.js").Choices>} changes */
  async restyle(changes) {
    const choices = (this.choices = { ...this.choices, ...changes });
    this.surface.ariaBusy = "true";
    const looks = await Looks.of(this.data, choices);
    if (choices !== this.choices) return;
    this.looks = looks;
    this.choose(this.chosen);
  }

  /** @param {number | null} node */
  choose(node) {
    this.chosen = node;
    this.chosenLinks =
      node === null ? new Uint32Array() : this.linksBySize(node).slice(0, MOST_LIT);
    this.dispatchEvent(new Event("change"));
    this.redraw();
  }

  /** @param {number} node */
  linksBySize(node) {
    const rank = (/** @type {number} */ link) => this.looks.ranks[this.data.links.neighbors[link]];
    return this.data.links.of(node).sort((a, b) => rank(b) - rank(a));
  }

  /**
   * Chooses a node, and flies to where its nearer neighbours are in view.
   * @param {number} node
   */
  visit(node) {
    this.choose(node);
    const { x, y, links, facts } = this.data;
    const reaches = Float32Array.from(this.chosenLinks, (link) => {
      const other = links.neighbors[link];
      return Math.hypot(x[other] - x[node], y[other] - y[node]);
    }).sort();
    const reach = Math.max(reaches[Math.floor(0.7 * reaches.length)] ?? 0, 3 * facts.spacing);
    const { width, height } = this.camera;
    const scale = this.limit(Math.max((0.35 * Math.min(width, height)) / reach, this.whole.scale));
    // On a phone the node's card covers the lower part.
    const lift = width < 720 ? -0.15 * height : 0;
    this.moveTo(this.camera.with({ x: x[node], y: y[node], scale }).dragged(0, lift), 600);
  }

  /**
   * The node that a point of the screen is deepest within, or else within `grace` pixels of.
   * @param {number} x
   * @param {number} y
   * @param {number} grace
   */
  nodeAt(x, y, grace) {
    const { camera, data, looks } = this;
    const radius = looks.radiiAt(camera.scale);
    const reach = grace + radius(looks.bySize.at(-1) ?? 0);
    /** @type {number | null} */
    let best = null;
    let nearest = grace;
    const around = camera.sees(reach, { left: x, right: x, top: y, bottom: y });
    for (const node of this.tiles.nodes(around)) {
      const apart = Math.hypot(camera.screenX(data.x[node]) - x, camera.screenY(data.y[node]) - y);
      const gap = apart - radius(node);
      if (gap < nearest && looks.isShown(node)) [best, nearest] = [node, gap];
    }
    return best;
  }

  redraw() {
    this.surface.ariaBusy = "true";
    if (!this.#isScheduled) requestAnimationFrame(() => this.#frame());
    this.#isScheduled = true;
  }

  #frame() {
    this.#isScheduled = false;
    if (this.gl.isContextLost()) return;
    const now = performance.now();
    if (this.#flight) {
      const { from, to, start, duration } = this.#flight;
      const share = Math.min((now - start) / duration, 1);
      this.camera = share < 1 ? from.towards(to, 1 - (1 - share) ** 3) : to;
      this.#movedAt = now;
      if (share === 1) this.#flight = null;
    }
    const isMoving = now - this.#movedAt < RESTING;
    const isPainted = this.renderer.work(this.camera, this.whole, this.looks, isMoving);
    if (!this.#present() || !isPainted || isMoving) return this.redraw();
    this.surface.ariaBusy = String(this.choices !== this.looks.choices);
    this.dispatchEvent(new Event("rest"));
  }

  /** Returns whether the names are at rest. */
  #present() {
    const { renderer, data, looks, camera, chosen } = this;
    renderer.present(camera, looks, chosen === null ? 0 : VEIL);
    if (chosen !== null)
      new Painting(renderer.brush, data, looks, camera).light(chosen, this.chosenLinks);
    placeNames(this, renderer.nodesInView);
    return this.labels.draw(camera, looks.background);
  }

  /** @returns {Promise<Blob | null>} The view as a PNG, once it is complete. */
  async picture() {
    this.redraw();
    await new Promise((resolve) => this.addEventListener("rest", resolve, { once: true }));
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [this.gl.canvas.width, this.gl.canvas.height];
    this.#present();
    for (const layer of [this.gl.canvas, this.labels.context.canvas]) {
      canvas.getContext("2d")?.drawImage(layer, 0, 0);
    }
    return new Promise((resolve) => canvas.toBlob(resolve));
  }
}
