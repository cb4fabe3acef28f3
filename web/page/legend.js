// The legend, and the choice of what colour and size show.

import { NO_VALUE } from "./column.js";
import { element, grouped, make, row } from "./dom.js";
import { WIDE_SCREEN } from "./stage.js";

/** Groups are listed so many at a time. */
const GROUPS_A_PAGE = 40;

/** @param {import("./viewer.js").Viewer} viewer */
export function offerLegend(viewer) {
  const { facts } = viewer.data;
  const list = element("groups", HTMLElement);
  const more = element("more-groups", HTMLButtonElement);
  const colorBy = menu("color-by", facts.columns, "hasColors");
  const sizeBy = menu("size-by", facts.columns, "hasRadii");
  /** @type {import("./column.js").Column | null | undefined} */
  let listed;
  /** @type {Iterator<HTMLElement>} */
  let rows = [].values();

  /** @param {import("./column.js").Column} column */
  function* rowsOf(column) {
    if (column.facts.range) {
      for (const { color, text } of column.facts.range)
        yield make("li", make("p", ...row(color, text)));
      return;
    }
    for (const place of column.groups()) {
      const color = place === NO_VALUE ? facts.missingColor : column.color(place);
      const name = place === NO_VALUE ? "none" : column.texts.get(place);
      const button = make("button", ...row(color, name, grouped(column.count(place))));
      Object.assign(button, { value: place, title: name });
      button.addEventListener("click", () => {
        viewer.restyle({ group: viewer.choices.group === place ? null : place });
      });
      yield make("li", button);
    }
  }

  function listMore() {
    for (let left = GROUPS_A_PAGE; left > 0; left--) {
      const { value, done } = rows.next();
      more.hidden = Boolean(done);
      if (done) break;
      list.append(value);
    }
    markIsolated();
  }

  function markIsolated() {
    for (const button of list.querySelectorAll("button")) {
      button.ariaPressed = String(Number(button.value) === viewer.looks.choices.group);
    }
  }

  function update() {
    const { choices, colorColumn } = viewer.looks;
    [colorBy.value, sizeBy.value] = [choices.colorBy, choices.sizeBy];
    if (colorColumn === listed) return markIsolated();
    listed = colorColumn;
    rows = colorColumn ? rowsOf(colorColumn) : [].values();
    list.replaceChildren();
    listMore();
  }

  colorBy.addEventListener("change", () => viewer.restyle({ colorBy: colorBy.value, group: null }));
  sizeBy.addEventListener("change", () => viewer.restyle({ sizeBy: sizeBy.value }));
  more.addEventListener("click", listMore);
  viewer.addEventListener("change", update);
  const card = element("legend", HTMLDetailsElement);
  // An atlas explains its colours by the names that stand on them.
  card.open = facts.showsLegend && !facts.land && innerWidth >= WIDE_SCREEN;
  card.addEventListener("toggle", () => viewer.redraw());
}

/**
 * @param {string} id
 * @param {import("./column.js").ColumnFacts[]} columns
 * @param {"hasColors" | "hasRadii"} ability What a column needs to be offered.
 */
function menu(id, columns, ability) {
  const select = element(id, HTMLSelectElement);
  const offered = columns.filter((column) => column[ability]);
  for (const { name, key } of offered) select.append(new Option(name, key));
  select.append(new Option("nothing", "none"));
  return select;
}
