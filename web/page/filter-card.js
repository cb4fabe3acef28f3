// The card in which the reader filters by attributes, or takes up the lasso.

import { NO_VALUE } from "./column.js";
import { grouped, make } from "./dom.js";
import { histogram } from "./histogram.js";
import { selectWithin } from "./lasso.js";
import { actionButton, actionRow, pagedItems } from "./rows.js";
import { scaleOf } from "./scale.js";

/** @typedef {(changes: Partial<import("./selection.js").Filter>) => void} Amend */

/** A column of more different texts than this share of the nodes is only searched, and not listed. */
const LISTED_UP_TO = 0.5;
const ALWAYS_LISTED = 12;

/**
 * @param {string} ariaLabel
 * @param {string} placeholder
 */
function textField(ariaLabel, placeholder, value = "") {
  return Object.assign(make("input"), { ariaLabel, placeholder, value, autocomplete: "off" });
}

/**
 * @param {import("./column.js").Column} column
 * @param {import("./scale.js").Scale} scale
 * @param {import("./selection.js").Filter} filter
 * @param {Amend} amend
 */
function rangeControls(column, scale, filter, amend) {
  const { chart, mark, least, most } = histogram(column, scale, (low, high) => {
    if (low === from.value && high === to.value) return;
    [from.value, to.value] = [low, high];
    amend(read());
  });
  const from = textField(`${column.facts.name} from`, least, filter.from);
  const to = textField(`${column.facts.name} to`, most, filter.to);
  /** A bound that cannot be read yet, as while it is typed, is marked and does not count. */
  const read = () => {
    const [low, high] = [from, to].map((field) => {
      const isValid = !Number.isNaN(scale.read(field.value));
      field.ariaInvalid = String(field.value !== "" && !isValid);
      return isValid ? field.value : undefined;
    });
    mark(low ? scale.read(low) : -Infinity, high ? scale.read(high, true) : Infinity);
    return { from: low, to: high };
  };
  from.oninput = to.oninput = () => amend(read());
  read();
  return [chart, actionRow(from, "to", to)];
}

/**
 * @param {import("./column.js").Column} column
 * @param {import("./selection.js").Filter} filter
 * @param {Amend} amend
 * @param {string} id
 */
function textControls(column, filter, amend, id) {
  const field = textField(`${column.facts.name} contains`, "Contains…", filter.text);
  field.oninput = () => amend({ text: field.value || undefined });
  const distinct = column.texts.length;
  if (distinct > Math.max(ALWAYS_LISTED, LISTED_UP_TO * column.places.length)) return [field];
  const chosen = new Set(filter.values);
  const option = (/** @type {number} */ place) => {
    const value = place === NO_VALUE ? "" : column.texts.get(place);
    const box = Object.assign(make("input"), { type: "checkbox", checked: chosen.has(value) });
    box.onchange = () => {
      if (!chosen.delete(value)) chosen.add(value);
      amend({ values: chosen.size > 0 ? [...chosen] : undefined });
    };
    const count = make("small", grouped(column.count(place)));
    return make("li", make("label", box, make("bdi", value || "none"), count));
  };
  const list = pagedItems({ id, labelledBy: `${id}-name`, first: 6 }, column.groups(), option);
  return distinct > ALWAYS_LISTED || filter.text ? [field, ...list] : list;
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @param {import("./selection.js").Filter} filter
 * @param {number} number
 */
async function filterSection(viewer, filter, number) {
  const column = await viewer.data.column(filter.key);
  if (!column) return "";
  const scale = await scaleOf(column);
  /** @type {Amend} */
  const amend = (changes) => {
    const amended = (/** @type {typeof filter} */ own) =>
      own.key === filter.key ? { ...own, ...changes } : own;
    viewer.restyle({ filters: viewer.choices.filters.map(amended) });
  };
  const remove = actionButton("Remove", () => {
    viewer.restyle({ filters: viewer.choices.filters.filter(({ key }) => key !== filter.key) });
  });
  remove.ariaLabel = `Remove the filter by ${column.facts.name}`;
  const id = `filter${number}`;
  const name = Object.assign(make("bdi", column.facts.name), { id: `${id}-name` });
  const controls = scale
    ? rangeControls(column, scale, filter, amend)
    : textControls(column, filter, amend, id);
  return Object.assign(make("section", make("h3", name, remove), ...controls), {
    className: "filter",
  });
}

/**
 * @param {import("./viewer.js").Viewer} viewer
 * @returns {Promise<import("./details.js").Card>}
 */
export async function filterCard(viewer) {
  const { filters } = viewer.choices;
  const unused = viewer.data.facts.columns.filter(({ key }) =>
    filters.every((own) => own.key !== key),
  );
  const options = unused.map(({ name, key }) => new Option(name, key));
  const menu = make("select", new Option("Add a filter…", ""), ...options);
  Object.assign(menu, { id: "add-filter", ariaLabel: "Filter by" });
  menu.onchange = () =>
    viewer.restyle({ filters: [...viewer.choices.filters, { key: menu.value }] });

  const lasso = actionButton("Lasso", () => (viewer.isLassoing = !viewer.isLassoing));
  Object.assign(lasso, {
    id: "lasso",
    ariaPressed: String(viewer.isLassoing),
    title: "Or drag with Shift",
  });
  const inView = actionButton("What is in view", () => {
    const { width, height } = viewer.camera;
    selectWithin(viewer, [[0, 0], [width, 0], [width, height], [0, height]]); // prettier-ignore
  });
  const sections = await Promise.all(
    filters.map((filter, at) => filterSection(viewer, filter, at)),
  );
  return {
    heading: ["Filter"],
    body: [menu, ...sections, make("h3", "Select on the map"), actionRow(lasso, inView)],
  };
}
