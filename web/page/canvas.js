// Holds the map's WebGL2 context. A browser gives a tab only about 16, so a map in a frame, as in a
// notebook, has one only while it is in view.

import { element, make } from "./dom.js";

/** Whether the page is part of another. */
export const IS_FRAMED = window.parent !== window;

/** @type {WebGLContextAttributes} */
const CONTEXT = { alpha: false, antialias: false, depth: false };
const LOST =
  "The browser has taken this map's graphics away, perhaps for other maps. Click to draw it again.";

export class MapCanvas {
  /** @type {WebGL2RenderingContext | null} */
  gl = null;
  /** Is called when a context has come or gone. */
  onChange = () => {};
  #notice = element("lost", HTMLButtonElement);

  /** @throws If the browser has no WebGL2. */
  constructor() {
    this.#notice.addEventListener("click", () => this.#tryToTake());
    if (!IS_FRAMED) {
      this.#take();
      return;
    }
    const observer = new IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) this.#tryToTake();
      else this.#release();
    });
    observer.observe(element("map", HTMLElement));
  }

  #take() {
    // A canvas never gets a second context.
    const canvas = Object.assign(make("canvas"), { id: "drawing" });
    const gl = canvas.getContext("webgl2", CONTEXT);
    if (!gl) throw new Error("it needs WebGL2, which this browser lacks or has switched off");
    element("drawing", HTMLCanvasElement).replaceWith(canvas);
    canvas.addEventListener("webglcontextlost", (event) => {
      if (this.gl !== gl) return;
      event.preventDefault();
      this.#hold(null, LOST);
    });
    canvas.addEventListener("webglcontextrestored", () => canvas.isConnected && this.#hold(gl));
    this.#hold(gl);
  }

  #tryToTake() {
    try {
      if (!this.gl) this.#take();
    } catch (error) {
      this.#hold(null, `The map cannot be shown: ${/** @type {Error} */ (error).message}.`);
    }
  }

  #release() {
    const { gl } = this;
    this.#hold(null);
    gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }

  /** @param {WebGL2RenderingContext | null} gl */
  #hold(gl, complaint = "") {
    this.gl = gl;
    Object.assign(this.#notice, { textContent: complaint, hidden: !complaint });
    element("map", HTMLElement).classList.toggle("blank", !gl);
    this.onChange();
  }
}
