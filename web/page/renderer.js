// Keeps the work of a frame bounded, as a street map does.
//
// A view of few nodes is painted anew in every frame. Any other is painted onto a sheet once the
// camera rests, a piece in each frame. Until that is done, the last sheet is stretched to fit, over
// one of the whole map.

import { Brush } from "./brush.js";
import { clamp } from "./dom.js";
import { Painting } from "./painting.js";

/** The most nodes and links of a view that is painted in one frame. */
const LIVE_WORK = 30_000;
/** The pieces of any other painting that one frame takes. */
const PIECES = 6;
/** The pixels beyond the screen whose nodes are painted too. */
const MARGIN = 40;

/**
 * @typedef {object} Snapshot
 * @property {import("./brush.js").Sheet} sheet
 * @property {import("./camera.js").Camera} camera
 * @property {import("./looks.js").Looks} looks
 * @property {Uint32Array} nodes Those in view, from the smallest up.
 * @property {Iterator<void> | null} rest What is still to paint.
 */

export class Renderer {
  /** @type {Snapshot | null} The whole map. */
  #overview = null;
  /** @type {Snapshot | null} The last view that was finished. */
  #latest = null;
  /** @type {Snapshot | null} */
  #draft = null;
  /** @type {import("./brush.js").Sheet[]} */
  #spare = [];

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {import("./data.js").MapData} data
   * @param {import("./tiles.js").Tiles} tiles
   */
  constructor(gl, data, tiles) {
    this.brush = new Brush(gl);
    this.data = data;
    this.tiles = tiles;
    const tint = data.land?.map((value, at, all) =>
      at % 4 === 3 ? value : (value * all[at | 3]) / 255,
    );
    this.land = tint && data.facts.land && this.brush.image(...data.facts.land, tint);
  }

  /** The nodes of the last view that was finished, from the smallest up. */
  get nodesInView() {
    return this.#latest?.nodes ?? new Uint32Array();
  }

  /** Forgets all sheets, since the canvas has changed its size. */
  reset() {
    const kept = [...new Set([this.#overview, this.#latest, this.#draft])];
    const sheets = kept.flatMap((snapshot) => (snapshot ? [snapshot.sheet] : []));
    [...sheets, ...this.#spare].forEach((sheet) => this.brush.discard(sheet));
    this.#overview = this.#latest = this.#draft = null;
    this.#spare = [];
  }

  /**
   * Does one frame's painting.
   * @param {import("./camera.js").Camera} camera
   * @param {import("./camera.js").Camera} whole One that shows the whole map.
   * @param {import("./looks.js").Looks} looks
   * @param {boolean} isMoving
   * @returns {boolean} Whether nothing is left to paint.
   */
  work(camera, whole, looks, isMoving) {
    /** @type {(snapshot: Snapshot | null, camera: import("./camera.js").Camera) => boolean} */
    const shows = (snapshot, camera) => snapshot?.camera === camera && snapshot.looks === looks;
    const isLive = this.#isLive(camera);
    if (isMoving && !isLive) return false;
    const needsOverview = !this.#isLive(whole) && !shows(this.#overview, whole);
    const isCurrent = shows(this.#latest, camera);
    if (isCurrent && (isMoving || !needsOverview)) return !needsOverview;
    const wanted = isCurrent ? whole : camera;

    const draft = (shows(this.#draft, wanted) && this.#draft) || this.#begin(wanted, looks);
    this.brush.turnTo(draft.sheet, wanted, looks.background);
    let left = isLive && wanted === camera ? Infinity : PIECES;
    for (; left > 0 && draft.rest; left--) if (draft.rest.next().done) draft.rest = null;
    if (draft.rest) return false;

    const replaced = new Set([this.#latest, this.#overview]);
    if (wanted === camera) this.#latest = draft;
    if (wanted === whole) this.#overview = draft;
    this.#draft = null;
    for (const old of replaced) {
      if (old && old !== this.#latest && old !== this.#overview) this.#spare.push(old.sheet);
    }
    return wanted === whole || !needsOverview;
  }

  /** @param {import("./camera.js").Camera} camera */
  #isLive(camera) {
    return this.tiles.work(this.#box(camera)) <= LIVE_WORK;
  }

  /**
   * A small graph is painted whole, so that edges which only cross the screen are there too.
   * @param {import("./camera.js").Camera} camera
   */
  #box(camera) {
    const { nodes, edges } = this.data.facts;
    return camera.sees(nodes + 2 * edges <= LIVE_WORK / 4 ? Infinity : MARGIN);
  }

  /**
   * @param {import("./camera.js").Camera} camera
   * @param {import("./looks.js").Looks} looks
   */
  #begin(camera, looks) {
    const { brush, data } = this;
    const sheet = this.#draft?.sheet ?? this.#spare.pop() ?? brush.sheet();
    brush.turnTo(sheet, camera, looks.background);
    brush.clear();
    const { land, side, conventions } = data.facts;
    const showsCommunities = looks.choices.colorBy === "community" && looks.selection === null;
    if (this.land && land && showsCommunities) {
      // Up close the tint would only be a blur.
      const zoom = (camera.scale * side) / camera.height;
      const opacity = conventions.landTint * clamp(2 / zoom ** 0.7, 0, 1);
      const whole = { left: 0, top: 0, right: side, bottom: side };
      brush.stretch(this.land, onScreen(whole, camera), { opacity });
    }
    const box = this.#box(camera);
    const nodes = looks.sort(this.tiles.nodes(box));
    const rest = new Painting(brush, data, looks, camera).paint(nodes, box);
    return (this.#draft = { sheet, camera, looks, nodes, rest });
  }

  /**
   * Puts what has been painted on the canvas.
   * @param {import("./camera.js").Camera} camera
   * @param {import("./looks.js").Looks} looks
   * @param {number} veil From 0 to 1: how far it is dimmed.
   */
  present(camera, looks, veil) {
    this.brush.turnTo(null, camera, looks.background);
    this.brush.clear();
    const isExact = this.#latest?.camera === camera || this.#latest === this.#overview;
    for (const snapshot of [isExact ? null : this.#overview, this.#latest ?? this.#draft]) {
      if (!snapshot) continue;
      // WebGL counts a sheet's rows from the bottom.
      const { top, bottom, ...sides } = onScreen(snapshot.camera.sees(0), camera);
      this.brush.stretch(snapshot.sheet.texture, { ...sides, top: bottom, bottom: top }, { veil });
    }
  }
}

/**
 * @param {import("./camera.js").Box} box
 * @param {import("./camera.js").Camera} camera
 */
function onScreen({ left, top, right, bottom }, camera) {
  return {
    left: camera.screenX(left),
    top: camera.screenY(top),
    right: camera.screenX(right),
    bottom: camera.screenY(bottom),
  };
}
