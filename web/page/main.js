// Opens the map that the page holds, or says why it cannot.

import { choicesInAddress, followAddress } from "./address.js";
import { MapData } from "./data.js";
import { offerCards } from "./details.js";
import { element } from "./dom.js";
import { MapCanvas } from "./canvas.js";
import { obeyKeys, obeyPointers } from "./gestures.js";
import { offerLegend } from "./legend.js";
import { followMoves } from "./live.js";
import { Looks } from "./looks.js";
import { offerSearch } from "./search.js";
import { showTally } from "./tally.js";
import { introduce, offerTools } from "./tools.js";
import { Viewer } from "./viewer.js";

async function openMap() {
  /** @type {import("./data.js").Facts} */
  const facts = JSON.parse(element("facts", HTMLElement).textContent ?? "");
  introduce(facts);
  const mapCanvas = new MapCanvas();
  const data = await MapData.load(facts);
  const viewer = new Viewer(mapCanvas, data, await Looks.of(data, choicesInAddress(data), null));
  obeyPointers(viewer);
  obeyKeys(viewer, offerSearch(viewer));
  offerCards(viewer);
  showTally(viewer);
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
