// Paints one view of the map: its edges, then its nodes from the smallest up.

import { BATCH } from "./brush.js";
import { holds } from "./camera.js";
import { clamp } from "./dom.js";
import { AT_NEIGHBOR, AT_NODE } from "./links.js";
import { packed } from "./looks.js";

/** Edges fade in while the spacing of the nodes grows through this range of pixels. */
const EDGES_FADE_IN = [1.6, 7];
/** The share of the screen that edges may darken, and the most opacity of one. */
const INK = 0.3;
const MOST_OPAQUE = 0.5;
/** Fainter edges leave no trace in eight bits. */
const FAINTEST = 0.012;
/** The opacity of the nodes outside a selection. */
const GHOST = 0.2;
/** Of more than so many of those, a sample is drawn, and darker. */
const MOST_GHOSTS = 120_000;
/** A tie between two regions bows by this share of its length, in so many pieces, and is at most so wide. */
const TIE = { bow: 0.12, pieces: 24, width: 9 };
/** Links are looked through so many at a time. */
const LINKS_A_TURN = 8 * BATCH;
/** The ink of a view is estimated from the rows of so many nodes. */
const INK_SAMPLE = 4000;

/**
 * @param {number} color
 * @param {number} opacity
 */
function withOpacity(color, opacity) {
  return color | (Math.round(255 * opacity) << 24);
}

export class Painting {
  /**
   * @param {import("./brush.js").Brush} brush
   * @param {import("./data.js").MapData} data
   * @param {import("./looks.js").Looks} looks
   * @param {import("./camera.js").Camera} camera
   */
  constructor(brush, data, looks, camera) {
    this.brush = brush;
    this.data = data;
    this.looks = looks;
    this.camera = camera;
    this.radius = looks.radiiAt(camera.scale);
    const spacing = data.facts.spacing * camera.scale;
    const [from, to] = EDGES_FADE_IN;
    this.edgeOpacity = clamp((spacing - from) / (to - from), 0, 1);
    this.lineWidth = clamp(spacing / 50, 0.7, 1.3);
    const { fadedAt } = data.facts.conventions;
    const longerSide = Math.max(camera.width, camera.height);
    this.fadedAt = Math.max(fadedAt.spacings * spacing, fadedAt.share * longerSide);
  }

  /**
   * Paints some nodes and their edges, and pauses after each bounded piece of work.
   * @param {Uint32Array} nodes All those within `box`, from the smallest up.
   * @param {import("./camera.js").Box} box
   */
  *paint(nodes, box) {
    const { looks, brush } = this;
    if (this.edgeOpacity > 0) yield* this.#paintEdges(nodes, box);
    if (looks.selection) {
      const stride = Math.ceil(nodes.length / MOST_GHOSTS);
      const ghost = withOpacity(packed(looks.facts.missingColor), Math.min(GHOST * stride, 1));
      for (let at = 0, drawn = 0; at < nodes.length; at += stride) {
        if (!looks.isShown(nodes[at])) this.#disc(nodes[at], this.radius(nodes[at]), ghost);
        if (++drawn % BATCH === 0) yield brush.flush();
      }
    }
    const least = looks.leastSelected;
    for (let at = 0, drawn = 0; at < nodes.length; at++) {
      const node = nodes[at];
      if (!looks.isShown(node)) continue;
      this.#disc(node, Math.max(this.radius(node), least), withOpacity(looks.colors[node], 1));
      if (++drawn % BATCH === 0) yield brush.flush();
    }
    brush.flush();
  }

  /**
   * @param {Uint32Array} nodes
   * @param {import("./camera.js").Box} box
   */
  *#paintEdges(nodes, box) {
    const { links, facts } = this.data;
    const screen = this.camera.width * this.camera.height;
    const area = Math.min(screen, facts.nodes * (facts.spacing * this.camera.scale) ** 2);
    const opacity = this.edgeOpacity * Math.min((INK * area) / this.#ink(nodes, box), MOST_OPAQUE);
    let work = 0;
    for (const node of nodes) {
      for (let link = links.starts[node]; link < links.starts[node + 1]; link++) {
        const alpha = opacity * this.#strength(node, link, box);
        if (alpha >= FAINTEST) this.#edge(node, link, alpha, this.lineWidth);
        // A line that is drawn costs far more than one that is passed over.
        work += alpha >= FAINTEST ? (2 * LINKS_A_TURN) / BATCH : 1;
        if (work >= LINKS_A_TURN) {
          work = 0;
          yield this.brush.flush();
        }
      }
    }
  }

  /**
   * The area that the edges would cover if they were opaque.
   * @param {Uint32Array} nodes
   * @param {import("./camera.js").Box} box
   */
  #ink(nodes, box) {
    const { links } = this.data;
    const longest = Math.max(this.camera.width, this.camera.height) / 2;
    let ink = 1;
    // The largest nodes have most of the edges, so they all count, and the others are sampled.
    const stride = Math.ceil(nodes.length / INK_SAMPLE);
    for (let at = nodes.length - 1, step = 1; at >= 0; at -= step) {
      step = nodes.length - at > INK_SAMPLE / 8 ? stride : 1;
      const node = nodes[at];
      for (let link = links.starts[node]; link < links.starts[node + 1]; link++) {
        const length = Math.min(this.#length(node, links.neighbors[link]), longest);
        ink += step * this.#strength(node, link, box) * length * this.lineWidth * links.width(link);
      }
    }
    return ink;
  }

  /**
   * From 1 for a short edge, down to 0 for one that is hidden, or drawn from its other end.
   * @param {number} node
   * @param {number} link
   * @param {import("./camera.js").Box} box
   */
  #strength(node, link, box) {
    const { x, y, links } = this.data;
    const other = links.neighbors[link];
    if (other < node && holds(box, x[other], y[other])) return 0;
    if (!this.looks.isShown(node) || !this.looks.isShown(other)) return 0;
    return 1 / (1 + (this.#length(node, other) / this.fadedAt) ** 2);
  }

  /**
   * @param {number} a
   * @param {number} b
   */
  #length(a, b) {
    const { x, y } = this.data;
    return Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2) * this.camera.scale;
  }

  /**
   * @param {number} node
   * @param {number} link
   * @param {number} opacity
   * @param {number} usualWidth
   */
  #edge(node, link, opacity, usualWidth) {
    const { camera, brush, looks, data } = this;
    const other = data.links.neighbors[link];
    const length = this.#length(node, other);
    const [start, end] = [this.radius(node), length - this.radius(other)];
    if (end <= start) return;
    const x = camera.screenX(data.x[node]);
    const y = camera.screenY(data.y[node]);
    const right = (camera.screenX(data.x[other]) - x) / length;
    const down = (camera.screenY(data.y[other]) - y) / length;
    /** @type {(from: number, to: number) => [number, number, number, number]} */
    const part = (from, to) => [x + right * from, y + down * from, x + right * to, y + down * to];

    const width = usualWidth * data.links.width(link);
    const { arrow } = data.facts.conventions;
    const head = arrow.length + arrow.growth * width;
    const heads =
      data.links.heads.length > 0 && end - start > 2 * head ? data.links.heads[link] : 0;
    const [near, far] = [looks.colors[node], looks.colors[other]];
    const shaftStart = heads & AT_NODE ? start + head : start;
    const shaft = part(shaftStart, heads & AT_NEIGHBOR ? end - head : end);
    brush.line(shaft, [width, width], [withOpacity(near, opacity), withOpacity(far, opacity)]);
    for (let bit = AT_NODE; bit <= heads; bit *= 2) {
      const color = withOpacity(bit === AT_NODE ? near : far, Math.min(2 * opacity, 1));
      const ends = bit === AT_NODE ? part(start + head, start) : part(end - head, end);
      if (heads & bit) brush.line(ends, [2 * arrow.wing * head, 0], [color, color]);
    }
  }

  /**
   * @param {number} node
   * @param {number} radius
   * @param {number} color
   */
  #disc(node, radius, color) {
    const { camera, data } = this;
    this.brush.disc(camera.screenX(data.x[node]), camera.screenY(data.y[node]), radius, color);
  }

  /**
   * Paints a neighbourhood or a path at full strength.
   * @param {import("./focus.js").Light} light
   */
  light({ links, nodes, ringed, path }) {
    const opacity = path ? 1 : clamp(8 / Math.sqrt(links.length), 0.15, 0.85);
    for (const [node, link] of links) this.#edge(node, link, opacity, path ? 3 : 1.4);
    for (const node of nodes.toReversed()) {
      this.#disc(node, Math.max(this.radius(node), 2), withOpacity(this.looks.colors[node], 1));
    }
    for (const node of ringed) this.#ring(node);
    this.brush.flush();
  }

  /**
   * Paints a region's links to others as bows, whose widths go with their numbers.
   * @param {number} region
   * @param {[number, number][]} ties The most first.
   */
  ties(region, ties) {
    const { camera, brush } = this;
    const { regions } = this.data.atlas;
    /** @type {(place: number) => [number, number]} */
    const heart = (place) => [
      camera.screenX(regions[place].spots[0][0]),
      camera.screenY(regions[place].spots[0][1]),
    ];
    const [x, y] = heart(region);
    for (const [other, count] of ties.toReversed()) {
      const [endX, endY] = heart(other);
      /** @type {(piece: number) => [number, number]} */
      const point = (piece) => {
        const share = piece / TIE.pieces;
        const bow = 4 * TIE.bow * share * (1 - share);
        return [
          x + (endX - x) * share - (endY - y) * bow,
          y + (endY - y) * share + (endX - x) * bow,
        ];
      };
      const width = Math.max(TIE.width * Math.sqrt(count / ties[0][1]), 1.5);
      const color = withOpacity(packed(regions[other].color), 0.75);
      for (let piece = 0; piece < TIE.pieces; piece++) {
        brush.line([...point(piece), ...point(piece + 1)], [width, width], [color, color]);
      }
      brush.disc(endX, endY, width / 2 + 3, withOpacity(packed(regions[other].color), 1));
    }
    brush.flush();
  }

  /** @param {number} node */
  #ring(node) {
    const radius = Math.max(this.radius(node), 4);
    this.#disc(node, radius + 3, withOpacity(packed(this.looks.ink), 1));
    this.#disc(node, radius, withOpacity(this.looks.colors[node], 1));
  }
}
