// Draws discs, lines and images with WebGL2, in the screen's CSS pixels.

import { DISCS, DOTS, IMAGE, LINES, ROW } from "./shaders.js";

/** The texels of one draw call: that many discs, or half as many lines. */
export const BATCH = 16 * ROW;
/** A disc of a smaller radius has no rim. */
const RIMLESS = 2;

/** @typedef {{texture: WebGLTexture, target: WebGLFramebuffer}} Sheet Something to draw on. */

export class Brush {
  #bits = new Uint32Array(4 * BATCH);
  #reals = new Float32Array(this.#bits.buffer);
  #used = 0;
  #screen = [1, 1];
  #background = [0, 0, 0];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.gl = gl;
    this.discs = compile(gl, DISCS);
    this.dots = compile(gl, DOTS);
    this.lines = compile(gl, LINES);
    this.images = compile(gl, IMAGE);
    this.pending = this.discs;
    this.shapes = this.#texture(gl.NEAREST);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** @param {number} filter */
  #texture(filter) {
    const { gl } = this;
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    return texture;
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {Uint8Array | null} pixels With their alpha multiplied in.
   */
  image(width, height, pixels) {
    const { gl } = this;
    const texture = this.#texture(gl.LINEAR);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return texture;
  }

  /** @returns {Sheet} One as large as the canvas. */
  sheet() {
    const { gl } = this;
    const texture = this.image(gl.drawingBufferWidth, gl.drawingBufferHeight, null);
    const target = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    return { texture, target };
  }

  /** @param {Sheet} sheet */
  discard({ texture, target }) {
    this.gl.deleteFramebuffer(target);
    this.gl.deleteTexture(texture);
  }

  /**
   * Draws on a sheet from now on, or else on the canvas.
   * @param {Sheet | null} sheet
   * @param {import("./camera.js").Camera} camera
   * @param {import("./dom.js").Rgb} background
   */
  turnTo(sheet, camera, background) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, sheet && sheet.target);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    this.#screen = [camera.width, camera.height];
    this.#background = background.map((channel) => channel / 255);
  }

  clear() {
    const [red, green, blue] = this.#background;
    this.gl.clearColor(red, green, blue, 1);
    this.gl.clear(this.gl.COLOR_BUFFER_BIT);
  }

  /**
   * @param {WebGLTexture} texture
   * @param {import("./camera.js").Box} box
   * @param {{opacity?: number, veil?: number}} look The veil is in the background's colour.
   */
  stretch(texture, { left, top, right, bottom }, { opacity = 1, veil = 0 }) {
    const { gl } = this;
    const uniform = this.#use(this.images);
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.uniform4f(uniform("box"), left, top, right, bottom);
    gl.uniform1f(uniform("opacity"), opacity);
    gl.uniform1f(uniform("veil"), veil);
    gl.drawArrays(gl.TRIANGLES, 0, 6);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} radius
   * @param {number} color Packed, with its alpha.
   */
  disc(x, y, radius, color) {
    const at = this.#reserve(radius < RIMLESS ? this.dots : this.discs, 4);
    this.#reals[at] = x;
    this.#reals[at + 1] = y;
    this.#reals[at + 2] = radius;
    this.#bits[at + 3] = color;
  }

  /**
   * A line whose width and colour change from one end to the other.
   * @param {[number, number, number, number]} ends
   * @param {[number, number]} widths
   * @param {[number, number]} colors Packed, with their alpha.
   */
  line(ends, widths, colors) {
    const at = this.#reserve(this.lines, 8);
    for (let part = 0; part < 4; part++) this.#reals[at + part] = ends[part];
    for (let end = 0; end < 2; end++) {
      this.#reals[at + 4 + end] = widths[end] / 2;
      this.#bits[at + 6 + end] = colors[end];
    }
  }

  /**
   * @param {WebGLProgram} program
   * @param {number} words
   */
  #reserve(program, words) {
    if (program !== this.pending || this.#used + words > this.#bits.length) this.flush();
    this.pending = program;
    this.#used += words;
    return this.#used - words;
  }

  /** Draws the discs or lines that are waiting. */
  flush() {
    const { gl } = this;
    const texels = this.#used / 4;
    if (texels === 0) return;
    this.#use(this.pending);
    gl.bindTexture(gl.TEXTURE_2D, this.shapes);
    const rows = Math.ceil(texels / ROW);
    const { TEXTURE_2D, RGBA32UI, RGBA_INTEGER, UNSIGNED_INT } = gl;
    gl.texImage2D(TEXTURE_2D, 0, RGBA32UI, ROW, rows, 0, RGBA_INTEGER, UNSIGNED_INT, this.#bits);
    if (this.pending === this.dots) gl.drawArrays(gl.POINTS, 0, texels);
    else gl.drawArrays(gl.TRIANGLES, 0, 3 * texels);
    this.#used = 0;
  }

  /** @param {WebGLProgram} program */
  #use(program) {
    const { gl } = this;
    const uniform = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
    gl.useProgram(program);
    gl.uniform2fv(uniform("screen"), this.#screen);
    gl.uniform1f(uniform("density"), gl.drawingBufferWidth / this.#screen[0]);
    gl.uniform3fv(uniform("background"), this.#background);
    return uniform;
  }
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string[]} sources
 */
function compile(gl, sources) {
  const program = gl.createProgram();
  const logs = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((kind, at) => {
    const shader = gl.createShader(kind);
    if (!shader) throw new Error("WebGL2 has stopped working");
    gl.shaderSource(shader, sources[at]);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return () => gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`WebGL2 refused a shader: ${logs.map((log) => log()).join(" ")}`);
  }
  return program;
}
