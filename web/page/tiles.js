// Finds the nodes in a part of the map.
//
// The nodes are numbered along a Morton curve, so a run of them lies close together. A tile is such
// a run with its box. Their number is bounded, and so is the work of looking through them.

import { holds, overlap } from "./camera.js";

const MOST_TILES = 8192;
const LEAST_TILE = 32;

export class Tiles {
  /** @type {(import("./camera.js").Box & {start: number, end: number, links: number})[]} */
  tiles = [];

  /** @param {import("./data.js").MapData} data */
  constructor(data) {
    this.data = data;
    this.measure();
  }

  measure() {
    const { x, y, links } = this.data;
    const size = Math.max(LEAST_TILE, Math.ceil(x.length / MOST_TILES));
    this.tiles = Array.from({ length: Math.ceil(x.length / size) }, (_, tile) => {
      const [start, end] = [tile * size, Math.min((tile + 1) * size, x.length)];
      const [xs, ys] = [x.subarray(start, end), y.subarray(start, end)];
      return {
        start,
        end,
        links: links.starts[end] - links.starts[start],
        left: Math.min(...xs),
        right: Math.max(...xs),
        top: Math.min(...ys),
        bottom: Math.max(...ys),
      };
    });
  }

  /**
   * No fewer than the nodes in a box and their links.
   * @param {import("./camera.js").Box} box
   */
  work(box) {
    let work = 0;
    for (const tile of this.tiles)
      if (overlap(tile, box)) work += tile.end - tile.start + tile.links;
    return work;
  }

  /** @param {import("./camera.js").Box} box */
  nodes(box) {
    const { x, y } = this.data;
    const tiles = this.tiles.filter((tile) => overlap(tile, box));
    const nodes = new Uint32Array(tiles.reduce((sum, tile) => sum + tile.end - tile.start, 0));
    let count = 0;
    for (const { start, end } of tiles) {
      for (let node = start; node < end; node++) {
        if (holds(box, x[node], y[node])) nodes[count++] = node;
      }
    }
    return nodes.subarray(0, count);
  }
}
