// Places names where there is room, and writes them on a canvas over the map.
//
// Names that are showing are placed first, and need less room than newcomers. So none flickers at
// the edge of fitting.

import { holds, overlap } from "./camera.js";
import { css } from "./dom.js";

/**
 * A place for a name: below a point if `side` is 1, above it if -1, and across it if 0.
 * It starts at the point if `lean` is 1, and ends there if -1.
 * @typedef {{x: number, y: number, side: number, lean?: number}} Spot
 */

/**
 * A name that would like to be shown.
 * @typedef {object} Wish
 * @property {number} key A node's number, or below zero for a region.
 * @property {Spot[]} spots The places that it tries, the best first.
 * @property {number} clearance The radius to keep free beside a spot.
 * @property {() => string[]} lines
 * @property {number} leads How many of the lines are large.
 * @property {number} size
 * @property {boolean} isBold
 * @property {import("./dom.js").Rgb} color
 */

/** @typedef {{wish: Wish, lines: string[], box: import("./camera.js").Box, spot: number, since: number}} Placed */

/** The pixels kept free round a name that is showing, and round a new one. */
const GAP = { old: 1, new: 9 };
const LINE_HEIGHT = 1.2;
/** In milliseconds. */
const FADE_IN = 160;

/**
 * The places for a node's label.
 * @param {number} x
 * @param {number} y
 * @param {boolean} [isUrgent] Whether it may also lean to one side.
 * @returns {Spot[]}
 */
export function besides(x, y, isUrgent = false) {
  const leans = isUrgent ? [0, 1, -1] : [0];
  return leans.flatMap((lean) => [1, -1].map((side) => ({ x, y, side, lean })));
}

export class Labels {
  /** @type {Map<number, Placed>} */
  placed = new Map();
  /** @type {Map<string, number>} */
  #widths = new Map();

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {{secondLine: number}} conventions
   */
  constructor(context, conventions) {
    this.conventions = conventions;
    this.context = context;
  }

  /**
   * @param {Wish[][]} ranks Any wish of a rank comes before all of the next.
   * @param {import("./camera.js").Box} screen
   * @param {import("./camera.js").Box[]} obstacles
   * @param {number} most
   */
  place(ranks, screen, obstacles, most) {
    const before = this.placed;
    const now = performance.now();
    const taken = [...obstacles];
    const wishes = ranks.flatMap((rank) => [
      ...rank.filter((wish) => before.has(wish.key)),
      ...rank.filter((wish) => !before.has(wish.key)),
    ]);
    this.placed = new Map();
    for (const wish of wishes) {
      const old = before.get(wish.key);
      if (this.placed.has(wish.key) || (!old && this.placed.size >= most)) continue;
      if (!wish.spots.some(({ x, y }) => holds(screen, x, y))) continue;
      const lines = wish.lines();
      if (lines[0].trim() === "") continue;
      // A name that loses its place takes another at once, or it would blink on the way.
      for (const spot of new Set([old?.spot ?? 0, ...wish.spots.keys()])) {
        if (spot >= wish.spots.length) continue;
        const box = this.#box(wish, lines, wish.spots[spot]);
        const stays = spot === old?.spot;
        const gap = stays ? GAP.old : GAP.new;
        if (!stays && isCut(box, screen)) continue;
        if (taken.some((other) => overlap(box, other, gap))) continue;
        this.placed.set(wish.key, { wish, lines, box, spot, since: old?.since ?? now });
        taken.push(box);
        break;
      }
    }
  }

  /**
   * The key of the name at a point of the screen.
   * @param {number} x
   * @param {number} y
   */
  keyAt(x, y) {
    return [...this.placed.values()].find(({ box }) => holds(box, x, y))?.wish.key;
  }

  /**
   * @param {Wish} wish
   * @param {string[]} lines
   * @param {Spot} spot
   */
  #box(wish, lines, { x, y, side, lean = 0 }) {
    const width = Math.max(...lines.map((line, at) => this.#width(line, this.#font(wish, at))));
    const height = LINE_HEIGHT * lines.reduce((sum, _, at) => sum + this.#size(wish, at), 0);
    const middle = y + side * (wish.clearance + 1 + height / 2);
    return {
      left: x + ((lean - 1) * width) / 2,
      right: x + ((lean + 1) * width) / 2,
      top: middle - height / 2,
      bottom: middle + height / 2,
    };
  }

  /**
   * @param {Wish} wish
   * @param {number} line
   */
  #size({ size, leads }, line) {
    return line < leads ? size : size * this.conventions.secondLine;
  }

  /**
   * @param {Wish} wish
   * @param {number} line
   */
  #font(wish, line) {
    return `${wish.isBold ? 650 : 450} ${this.#size(wish, line)}px system-ui, sans-serif`;
  }

  /**
   * @param {string} text
   * @param {string} font
   */
  #width(text, font) {
    let width = this.#widths.get(font + text);
    if (width === undefined) {
      if (this.#widths.size > 20_000) this.#widths.clear();
      this.context.font = font;
      this.#widths.set(font + text, (width = this.context.measureText(text).width));
    }
    return width;
  }

  /**
   * @param {import("./camera.js").Camera} camera
   * @param {import("./dom.js").Rgb} background
   * @returns {boolean} Whether all have faded in.
   */
  draw(camera, background) {
    const { context } = this;
    const density = context.canvas.width / camera.width;
    const now = performance.now();
    context.setTransform(density, 0, 0, density, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.lineJoin = "round";
    context.strokeStyle = css(background);
    for (const { wish, lines, box, since } of this.placed.values()) {
      const opacity = Math.min((now - since) / FADE_IN, 1);
      context.fillStyle = css(wish.color);
      context.lineWidth = wish.size / 3.6;
      const x = (box.left + box.right) / 2;
      let bottom = box.top;
      lines.forEach((line, at) => {
        const height = LINE_HEIGHT * this.#size(wish, at);
        const y = (bottom += height) - height / 2;
        context.font = this.#font(wish, at);
        context.globalAlpha = 0.85 * opacity;
        context.strokeText(line, x, y);
        context.globalAlpha = opacity;
        context.fillText(line, x, y);
      });
    }
    return [...this.placed.values()].every(({ since }) => now - since >= FADE_IN);
  }
}

/**
 * @param {import("./camera.js").Box} box
 * @param {import("./camera.js").Box} screen
 */
function isCut({ left, top, right, bottom }, screen) {
  return left < screen.left || right > screen.right || top < screen.top || bottom > screen.bottom;
}
