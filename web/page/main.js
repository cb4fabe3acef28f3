// Opens the map that the page holds, or says why it cannot.

import { choicesInAddress, followAddress } from "./address.js";
import { MapData } from "./data.js";
import { describeChosenNode } from "./details.js";
import { element } from "./dom.js";
import { obeyKeys, obeyPointers } from "./gestures.js";
import { offerLegend } from "./legend.js";
import { followMoves } from "./live.js";
import { Looks } from "./looks.js";
import { offerSearch } from "./search.js";
import { introduce, offerTools } from "./tools.js";
import { Viewer } from "./viewer.js";

async function openMap() {
  /** @type {import("./data.js").Facts} */
  const facts = JSON.parse(element("facts", HTMLElement).textContent ?? "");
  introduce(facts);
  /** @type {WebGLContextAttributes} */
  const options = { alpha: false, antialias: false, depth: false };
  const gl = element("drawing", HTMLCanvasElement).getContext("webgl2", options);
  if (!gl) throw new Error("it needs WebGL2, which this browser lacks or has switched off");

  const data = await MapData.load(facts);
  const viewer = new Viewer(gl, data, await Looks.of(data, choicesInAddress(facts)));
  obeyPointers(viewer);
  obeyKeys(viewer, offerSearch(viewer));
  describeChosenNode(viewer);
  offerLegend(viewer);
  offerTools(viewer);
  followAddress(viewer);
  followMoves(viewer);
  viewer.addEventListener("rest", () => performance.mark("first full picture"), { once: true });
}

const statusLine = element("status", HTMLElement);
statusLine.textContent = "Opening the map…";
openMap().then(
  () => statusLine.remove(),
  (/** @type {Error} */ error) => {
    document.body.classList.add("failed");
    statusLine.role = "alert";
    statusLine.textContent = `The map cannot be shown: ${error.message}.`;
  },
);
