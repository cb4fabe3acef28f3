// The map on the screen: the camera, and the loop that draws frames.
//
// It sends "rest" when a view is complete.

import { Camera } from "./camera.js";
import { clamp, element } from "./dom.js";
import { Labels } from "./labels.js";
import { Renderer } from "./renderer.js";
import { Tiles } from "./tiles.js";

/** In milliseconds: how long the camera must be still to count as resting, and how long it flies. */
const RESTING = 110;
const FLIGHT = 600;
/** One can zoom in until nodes are this many pixels apart, and out to this share of the screen. */
const DEEPEST = 6000;
const SMALLEST = 0.05;
/** Denser screens than this cost more than they show. */
const MOST_DENSITY = 2;

/** From this width on, the whole map fits between the cards. Below the next, they lie above and below it. */
export const WIDE_SCREEN = 1100;
export const PHONE = 720;
const CARD_WIDTH = 250;

export class Stage extends EventTarget {
  /** @type {() => import("./camera.js").Box[]} What covers parts of the screen. */
  obstacles = () => [];
  /** @type {Renderer | null} */
  renderer = null;
  /** @type {{from: Camera, to: Camera, start: number, duration: number} | null} */
  #flight = null;
  #movedAt = -Infinity;
  #isScheduled = false;
  /** How much work is under way that will change the view or its cards. */
  #pending = 0;

  /**
   * @param {import("./canvas.js").MapCanvas} mapCanvas
   * @param {import("./data.js").MapData} data
   * @param {import("./looks.js").Looks} looks
   */
  constructor(mapCanvas, data, looks) {
    super();
    this.data = data;
    this.looks = looks;
    this.surface = element("map", HTMLElement);
    const lettering = element("names", HTMLCanvasElement).getContext("2d");
    if (!lettering) throw new Error("this browser cannot write on a canvas");
    this.labels = new Labels(lettering, data.facts.conventions);
    this.tiles = new Tiles(data);
    this.camera = this.whole = new Camera(0, 0, 1, 0, 0);
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(this.surface);
    mapCanvas.onChange = () => {
      this.renderer = mapCanvas.gl && new Renderer(mapCanvas.gl, data, this.tiles);
      this.#sizeCanvases();
    };
    mapCanvas.onChange();
  }

  #resize() {
    const width = Math.max(this.surface.clientWidth, 1);
    const height = Math.max(this.surface.clientHeight, 1);
    if (width === this.camera.width && height === this.camera.height) return;
    const { side, extent } = this.data.facts;
    const wasWhole = this.camera === this.whole;
    const room = width >= WIDE_SCREEN ? width - 2 * CARD_WIDTH : width;
    const scale = 0.92 * Math.min(room / extent[0], height / extent[1]);
    this.whole = new Camera(side / 2, side / 2, scale, width, height);
    this.camera = wasWhole ? this.whole : this.camera.with({ width, height });
    this.#flight = null;
    this.#sizeCanvases();
  }

  #sizeCanvases() {
    const density = Math.min(devicePixelRatio, MOST_DENSITY);
    for (const canvas of this.surface.querySelectorAll("canvas")) {
      canvas.width = Math.round(this.camera.width * density);
      canvas.height = Math.round(this.camera.height * density);
    }
    this.renderer?.reset();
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

  /**
   * Flies to where a part of the map fills the room that the cards leave.
   * @param {import("./camera.js").Box} box
   * @param {number} leastScale
   */
  frame({ left, top, right, bottom }, leastScale = 0) {
    const { width, height } = this.camera;
    const isPhone = width < PHONE;
    const beside = width < WIDE_SCREEN ? CARD_WIDTH + 50 : 0;
    // On a phone the title covers the top, and a card the lower part.
    const room = isPhone
      ? [0.8 * width, 0.24 * height]
      : [0.8 * (width - (beside || 2 * CARD_WIDTH + 100)), 0.75 * height];
    const least = 6 * this.data.facts.spacing;
    const fitting = Math.min(
      room[0] / Math.max(right - left, least),
      room[1] / Math.max(bottom - top, least),
    );
    const scale = this.limit(Math.max(fitting, leastScale));
    const camera = this.camera.with({ x: (left + right) / 2, y: (top + bottom) / 2, scale });
    this.moveTo(
      isPhone ? camera.dragged(0, -0.15 * height) : camera.dragged(beside / 2, 0),
      FLIGHT,
    );
  }

  /**
   * The node that a point of the screen is deepest within, or else within `grace` pixels of.
   * @param {number} x
   * @param {number} y
   * @param {number} grace
   * @param {(node: number) => boolean} counts
   */
  nodeAt(x, y, grace, counts) {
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
      if (gap < nearest && counts(node)) [best, nearest] = [node, gap];
    }
    return best;
  }

  /**
   * The map counts as busy until the work is done.
   * @param {Promise<unknown>} work
   */
  async during(work) {
    this.#pending++;
    this.surface.ariaBusy = "true";
    try {
      await work;
    } finally {
      this.#pending--;
      this.redraw();
    }
  }

  redraw() {
    this.surface.ariaBusy = "true";
    if (!this.#isScheduled) requestAnimationFrame(() => this.#frame());
    this.#isScheduled = true;
  }

  #frame() {
    this.#isScheduled = false;
    const { renderer } = this;
    if (!renderer || renderer.brush.gl.isContextLost()) return;
    const now = performance.now();
    if (this.#flight) {
      const { from, to, start, duration } = this.#flight;
      const share = Math.min((now - start) / duration, 1);
      this.camera = share < 1 ? from.towards(to, 1 - (1 - share) ** 3) : to;
      this.#movedAt = now;
      if (share === 1) this.#flight = null;
    }
    const isMoving = now - this.#movedAt < RESTING;
    const isPainted = renderer.work(this.camera, this.whole, this.looks, isMoving);
    if (!this.#show(renderer) || !isPainted || isMoving) return this.redraw();
    if (this.#pending > 0) return;
    this.surface.ariaBusy = "false";
    this.dispatchEvent(new Event("rest"));
  }

  /**
   * Puts the painting on the canvas, with whatever lies over it.
   * @param {Renderer} renderer
   */
  present(renderer) {
    renderer.present(this.camera, this.looks, 0);
  }

  /**
   * Returns whether the names are at rest.
   * @param {Renderer} renderer
   */
  #show(renderer) {
    this.present(renderer);
    return this.labels.draw(this.camera, this.looks.background);
  }

  /** @returns {Promise<Blob | null>} The view as a PNG, once it is complete. */
  async picture() {
    this.redraw();
    await new Promise((resolve) => this.addEventListener("rest", resolve, { once: true }));
    const layers = this.surface.querySelectorAll("canvas");
    const canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [layers[0].width, layers[0].height];
    if (this.renderer) this.#show(this.renderer);
    for (const layer of layers) canvas.getContext("2d")?.drawImage(layer, 0, 0);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }
}
