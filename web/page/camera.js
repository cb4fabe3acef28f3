// What part of the map is on the screen. Screen lengths are CSS pixels.

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** It never changes, so a picture can keep the camera that it was taken with. */
export class Camera {
  /**
   * @param {number} x The point of the map that is in the middle of the screen.
   * @param {number} y
   * @param {number} scale The screen's pixels in one of the map's.
   * @param {number} width
   * @param {number} height
   */
  constructor(x, y, scale, width, height) {
    this.x = x;
    this.y = y;
    this.scale = scale;
    this.width = width;
    this.height = height;
  }

  /** @param {Partial<Camera>} changes */
  with(changes) {
    const { x, y, scale, width, height } = { ...this, ...changes };
    return new Camera(x, y, scale, width, height);
  }

  /**
   * A coordinate with no more decimals than a tenth of a pixel takes.
   * @param {number} coordinate
   */
  rounded(coordinate) {
    return Number(coordinate.toFixed(Math.max(0, Math.ceil(Math.log10(this.scale)) + 1)));
  }

  /** @param {number} x */
  screenX(x) {
    return this.width / 2 + (x - this.x) * this.scale;
  }

  /** @param {number} y */
  screenY(y) {
    return this.height / 2 + (y - this.y) * this.scale;
  }

  /**
   * The part of the map within a distance of a box on the screen.
   * @param {number} margin
   * @param {Box} box
   * @returns {Box}
   */
  sees(margin, box = { left: 0, top: 0, right: this.width, bottom: this.height }) {
    return {
      left: this.x + (box.left - margin - this.width / 2) / this.scale,
      top: this.y + (box.top - margin - this.height / 2) / this.scale,
      right: this.x + (box.right + margin - this.width / 2) / this.scale,
      bottom: this.y + (box.bottom + margin - this.height / 2) / this.scale,
    };
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  dragged(right, down) {
    return this.with({ x: this.x - right / this.scale, y: this.y - down / this.scale });
  }

  /**
   * Changes the scale, and keeps what is at a point of the screen in place.
   * @param {number} scale
   * @param {number} x
   * @param {number} y
   */
  zoomed(scale, x, y) {
    const [right, down] = [x - this.width / 2, y - this.height / 2];
    return this.dragged(-right, -down).with({ scale }).dragged(right, down);
  }

  /**
   * Part of the way to another camera, on a path that keeps one point of the map still.
   * @param {Camera} goal
   * @param {number} share
   */
  towards(goal, share) {
    const ratio = this.scale / goal.scale;
    const way = Math.abs(ratio - 1) < 1e-6 ? share : (1 - ratio ** share) / (1 - ratio);
    return this.with({
      x: this.x + (goal.x - this.x) * way,
      y: this.y + (goal.y - this.y) * way,
      scale: this.scale / ratio ** share,
    });
  }
}

/**
 * @param {Box} a
 * @param {Box} b
 * @param {number} [gap] Boxes nearer than this count too.
 */
export function overlap(a, b, gap = 0) {
  const meetAcross = a.left <= b.right + gap && b.left <= a.right + gap;
  return meetAcross && a.top <= b.bottom + gap && b.top <= a.bottom + gap;
}

/**
 * @param {Box} box
 * @param {number} x
 * @param {number} y
 */
export function holds(box, x, y) {
  return x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
}
