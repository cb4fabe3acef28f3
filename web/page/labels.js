// Places names where there is room, and writes them on a canvas over the map.
//
// Names that are showing are placed first, and need less room than newcomers. So none flickers at
// the edge of fitting.

import { overlap } from "./camera.js";
import { css } from "./dom.js";
import { holds } from "./tiles.js";

/**
 * A name that would like to be shown.
 * @typedef {object} Wish
 * @property {number} key A node's number, or below zero for a region.
 * @property {number} x
 * @property {number} y
 * @property {number | null} clearance The radius to keep free, or null to lie across the point.
 * @property {() => string[]} lines
 * @property {number} size
 * @property {boolean} isBold
 * @property {import("./dom.js").Rgb} color
 */

/** @typedef {{wish: Wish, lines: string[], box: import("./camera.js").Box, side: number, since: number}} Placed */

/** The pixels kept free round a name that is showing, and round a new one. */
const GAP = { old: 1, new: 9 };
const LINE_HEIGHT = 1.2;
/** In milliseconds. */
const FADE_IN = 160;

export class Labels {
  /** @type {Map<number, Placed>} */
  placed = new Map();
  /** @type {Map<string, number>} */
  #widths = new Map();

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {{secondLine: number, mostLetters: number}} conventions
   */
  constructor(context, conventions = { secondLine: 1, mostLetters: Infinity }) {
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
      const isInView = holds(screen, wish.x, wish.y);
      if (this.placed.has(wish.key) || !isInView || (!old && this.placed.size >= most)) continue;
      const lines = wish.lines().map((line) => shorten(line, this.conventions.mostLetters));
      // A name that loses its place changes sides at once, or it would blink on the way.
      for (const side of old ? [old.side, -old.side] : [1, -1]) {
        const box = this.#box(wish, lines, side);
        const stays = side === old?.side;
        const gap = stays ? GAP.old : GAP.new;
        if (!stays && isCut(box, screen)) continue;
        if (taken.some((other) => overlap(box, other, gap))) continue;
        this.placed.set(wish.key, { wish, lines, box, side, since: old?.since ?? now });
        taken.push(box);
        break;
      }
    }
  }

  /**
   * @param {Wish} wish
   * @param {string[]} lines
   * @param {number} side 1 for below the point, and -1 for above.
   */
  #box(wish, lines, side) {
    const width = Math.max(...lines.map((line, at) => this.#width(line, this.#font(wish, at))));
    const height = LINE_HEIGHT * wish.size * (1 + this.conventions.secondLine * (lines.length - 1));
    const middle =
      wish.y + (wish.clearance === null ? 0 : side * (wish.clearance + 1 + height / 2));
    return {
      left: wish.x - width / 2,
      right: wish.x + width / 2,
      top: middle - height / 2,
      bottom: middle + height / 2,
    };
  }

  /**
   * @param {Wish} wish
   * @param {number} line
   */
  #font({ size, isBold }, line) {
    return `${isBold ? 650 : 450} ${line === 0 ? size : size * this.conventions.secondLine}px system-ui, sans-serif`;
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
      lines.forEach((line, at) => {
        const linesDown = at === 0 ? 0.5 : 1 + this.conventions.secondLine / 2;
        const y = box.top + LINE_HEIGHT * wish.size * linesDown;
        context.font = this.#font(wish, at);
        context.globalAlpha = 0.85 * opacity;
        context.strokeText(line, wish.x, y);
        context.globalAlpha = opacity;
        context.fillText(line, wish.x, y);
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

/**
 * @param {string} text
 * @param {number} most
 */
function shorten(text, most) {
  const letters = [...text.slice(0, 4 * most)];
  return letters.length > most ? `${letters.slice(0, most).join("")}…` : text;
}
