// What the reader has chosen on the map, and what follows from each choice.
//
// It sends "change" when anything of that changes, and "ask" when it wants a node from the search.

import { Finder } from "./finder.js";
import { NO_FOCUS, lightFor } from "./focus.js";
import { Looks } from "./looks.js";
import { placeNames } from "./naming.js";
import { inSlices } from "./pacing.js";
import { Painting } from "./painting.js";
import { select } from "./selection.js";
import { PHONE, Stage } from "./stage.js";
import { surveyRegion } from "./survey.js";

/** How far the rest is dimmed beside a chosen node. */
const VEIL = 0.72;
/** The links to so many other regions are drawn. */
const TIES_DRAWN = 5;
/** A box round some nodes is found from so many of them. */
const BOX_SAMPLE = 5000;

export class Viewer extends Stage {
  focus = NO_FOCUS;
  /** @type {import("./focus.js").Light | null} */
  light = null;
  /** @type {{region: number, survey: import("./survey.js").Survey} | null} The chosen region. */
  surveyed = null;
  /** @type {"filters" | "continent" | "community" | null} The filters, or a list of regions. */
  panel = null;
  /** Counts the addresses that were gone to, each of which may bring other filters. */
  visits = 0;
  /** The focus that was last asked for. `focus` follows once its light is worked out. */
  #wanted = NO_FOCUS;
  #isLassoing = false;

  /**
   * @param {import("./canvas.js").MapCanvas} mapCanvas
   * @param {import("./data.js").MapData} data
   * @param {Looks} looks
   */
  constructor(mapCanvas, data, looks) {
    super(mapCanvas, data, looks);
    this.choices = looks.choices;
    this.finder = new Finder(data);
  }

  #announce() {
    this.dispatchEvent(new Event("change"));
    this.redraw();
  }

  /** Whether the next drag draws a lasso. */
  get isLassoing() {
    return this.#isLassoing;
  }

  set isLassoing(isLassoing) {
    this.#isLassoing = isLassoing;
    this.surface.classList.toggle("lassoing", isLassoing);
    document.getElementById("lasso")?.setAttribute("aria-pressed", String(isLassoing));
  }

  /** Whether a path has its start, and the next node that is chosen will be its end. */
  get isAwaitingEnd() {
    return this.#wanted.node !== null && this.#wanted.from === this.#wanted.node;
  }

  /** @param {Partial<import("./looks.js").Choices>} changes */
  restyle(changes) {
    const choices = (this.choices = { ...this.choices, ...changes });
    const isWanted = () => choices === this.choices;
    const work = async () => {
      const { region } = choices;
      const selection = await select(this.data, this.finder, choices, isWanted);
      const isKnown = region === null || region === this.surveyed?.region;
      const survey = isKnown ? null : await inSlices(surveyRegion(this.data, region), isWanted);
      const looks = await Looks.of(this.data, choices, selection ?? null, this.looks);
      if (!isWanted()) return;
      const isRestyled = looks.colors !== this.looks.colors;
      this.looks = looks;
      if (region === null) this.surveyed = null;
      else if (survey) this.surveyed = { region, survey };
      if (isRestyled && this.focus.node !== null) this.refocus({});
      this.#announce();
    };
    return this.during(work());
  }

  /**
   * @param {Partial<import("./focus.js").Focus>} changes
   * @param {boolean} flies Whether to bring what is lit into view.
   */
  refocus(changes, flies = false) {
    const focus = (this.#wanted = { ...this.#wanted, ...changes });
    const { node } = focus;
    const work = async () => {
      const isWanted = () => focus === this.#wanted;
      const light =
        node === null
          ? null
          : await inSlices(lightFor(this.data.links, this.looks, node, focus), isWanted);
      if (light === undefined || !isWanted()) return;
      [this.focus, this.light] = [focus, light];
      if (flies && light) this.#frameLight(light);
      this.#announce();
    };
    return this.during(work());
  }

  /**
   * Chooses a node, which ends a path if one awaits its end.
   * @param {number | null} node
   */
  choose(node, flies = false) {
    const from = node !== null && this.isAwaitingEnd ? this.#wanted.from : null;
    return this.refocus({ node, from, steps: 1 }, flies);
  }

  /** @param {number} node */
  visit(node) {
    this.choose(node, true);
  }

  /**
   * Chooses a region, and flies to it.
   * @param {number} region
   */
  async explore(region, flies = true) {
    this.panel = null;
    this.refocus(NO_FOCUS);
    await this.restyle({ region });
    if (!flies || this.surveyed?.region !== region) return;
    // It gets room round it, for the regions that it is linked to.
    const { left, top, right, bottom } = this.#boxRound(this.surveyed.survey.members, 0.03);
    const margin = 0.3 * Math.max(right - left, bottom - top);
    const box = {
      left: left - margin,
      top: top - margin,
      right: right + margin,
      bottom: bottom + margin,
    };
    this.frame(box, 0.8 * this.whole.scale);
  }

  /** @param {string} matching */
  async lightMatches(matching) {
    this.refocus(NO_FOCUS);
    await this.restyle({ matching, region: null });
    this.moveTo(this.whole, this.camera === this.whole ? 0 : 400);
  }

  /** @param {Viewer["panel"]} panel */
  open(panel) {
    this.panel = panel;
    this.isLassoing = false;
    this.refocus(NO_FOCUS);
    // A phone's card would hide half of what the filters do.
    if (panel !== "filters" || this.camera.width >= PHONE || this.camera !== this.whole) return;
    const { side, extent } = this.data.facts;
    const [across, down] = extent.map((length) => (side - length) / 2);
    this.frame({ left: across, top: down, right: side - across, bottom: side - down });
  }

  /** Lets go of the latest choice. */
  back() {
    if (this.isLassoing) this.isLassoing = false;
    else if (this.#wanted.node !== null) this.refocus(NO_FOCUS);
    else if (this.panel) this.open(null);
    else if (this.choices.region !== null) this.restyle({ region: null });
    else if (this.choices.matching) this.restyle({ matching: "" });
  }

  /** @param {number} node */
  linksBySize(node) {
    const rank = (/** @type {number} */ link) => this.looks.ranks[this.data.links.neighbors[link]];
    return this.data.links.of(node).sort((a, b) => rank(b) - rank(a));
  }

  /**
   * A path is shown whole, and a node in the middle of its nearer neighbours.
   * @param {import("./focus.js").Light} light
   */
  #frameLight({ nodes, path }) {
    if (path) return this.frame(this.#boxRound(nodes, 0));
    const [x, y] = [this.data.x[nodes[0]], this.data.y[nodes[0]]];
    const reaches = Float32Array.from(nodes, (other) =>
      Math.hypot(this.data.x[other] - x, this.data.y[other] - y),
    );
    const reach = reaches.sort()[Math.floor(0.7 * reaches.length)];
    this.frame(
      { left: x - reach, top: y - reach, right: x + reach, bottom: y + reach },
      this.whole.scale,
    );
  }

  /**
   * @param {ArrayLike<number>} nodes
   * @param {number} outliers The share of them that may lie beyond each side.
   * @returns {import("./camera.js").Box}
   */
  #boxRound(nodes, outliers) {
    const stride = outliers > 0 ? Math.ceil(nodes.length / BOX_SAMPLE) : 1;
    const length = Math.ceil(nodes.length / stride);
    const [across, down] = [this.data.x, this.data.y].map((all) =>
      Float32Array.from({ length }, (_, at) => all[nodes[at * stride]]).sort(),
    );
    const [first, last] = [Math.floor(outliers * length), Math.ceil((1 - outliers) * length) - 1];
    return { left: across[first], right: across[last], top: down[first], bottom: down[last] };
  }

  /** @param {import("./renderer.js").Renderer} renderer */
  present(renderer) {
    const { data, looks, camera, light, surveyed } = this;
    renderer.present(camera, looks, light ? VEIL : 0);
    const painting = new Painting(renderer.brush, data, looks, camera);
    const ties = surveyed?.survey.ties.slice(0, TIES_DRAWN) ?? [];
    if (light) painting.light(light);
    else if (surveyed && data.atlas.isSited) painting.ties(surveyed.region, ties);
    const tied = ties.map(([region]) => region);
    placeNames(this, renderer.nodesInView, tied);
  }
}
