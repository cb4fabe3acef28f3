// A histogram of numbers or dates, across which the reader drags a range.

import { clamp, counted, make } from "./dom.js";
import { rankOf, spelled } from "./scale.js";

const BARS = 24;
/** Bars grow wider in turn if nine tenths of the nodes lie within this share of the range. */
const SKEWED = 0.1;

/**
 * For each bar, where it starts and ends among the sorted amounts.
 * @param {Float64Array} sorted
 */
function barsOf(sorted) {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const range = most - least;
  const isSkewed = sorted[Math.floor(0.9 * sorted.length)] - least < SKEWED * range;
  const step = sorted[rankOf(sorted, least, true)] - least;
  const count = range > 0 ? Math.min(BARS, Math.round(range / step) + 1) : 1;
  const edge = (/** @type {number} */ share) =>
    least + (isSkewed ? step * ((1 + range / step) ** share - 1) : share * range);
  const starts = Array.from({ length: count }, (_, bar) =>
    bar === 0 ? 0 : rankOf(sorted, edge(bar / count)),
  );
  const bars = starts.map((start, bar) => ({ start, end: starts[bar + 1] ?? sorted.length }));
  // Narrow bars that no whole number falls into would be gaps where there are none.
  return isSkewed ? bars.filter(({ start, end }) => end > start) : bars;
}

/**
 * @param {import("./column.js").Column} column
 * @param {import("./scale.js").Scale} scale
 * @param {(from: string, to: string) => void} onRange
 */
export function histogram(column, scale, onRange) {
  const { sorted } = scale;
  const bars = barsOf(sorted);
  const tallest = Math.max(...bars.map(({ start, end }) => end - start));
  const text = (/** @type {number} */ rank) => spelled(column, scale, sorted[rank]);
  const shapes = bars.map(({ start, end }) => {
    const shape = make("span");
    shape.style.height = end > start ? `${Math.max((100 * (end - start)) / tallest, 4)}%` : "0";
    shape.onpointerenter = () => {
      shape.title ||= `${text(start)} to ${text(end - 1)}: ${counted(end - start, "node")}`;
    };
    return shape;
  });
  const chart = Object.assign(make("div", ...shapes), {
    className: "histogram",
    role: "img",
    ariaLabel: `Histogram of ${column.facts.name}, from ${text(0)} to ${text(sorted.length - 1)}`,
  });

  let anchor = 0;
  const barAt = (/** @type {PointerEvent} */ { clientX }) => {
    const { left, width } = chart.getBoundingClientRect();
    return clamp(Math.floor(((clientX - left) / width) * bars.length), 0, bars.length - 1);
  };
  const stretch = (/** @type {PointerEvent} */ event) => {
    const { start } = bars[Math.min(anchor, barAt(event))];
    const { end } = bars[Math.max(anchor, barAt(event))];
    if (end > start) onRange(text(start), text(end - 1));
  };
  chart.addEventListener("pointerdown", (event) => {
    chart.setPointerCapture(event.pointerId);
    anchor = barAt(event);
    stretch(event);
  });
  chart.addEventListener(
    "pointermove",
    (event) => chart.hasPointerCapture(event.pointerId) && stretch(event),
  );

  /** @type {(low: number, high: number) => void} Lights the bars that reach into a range. */
  const mark = (low, high) =>
    bars.forEach(({ start, end }, bar) => {
      shapes[bar].classList.toggle("within", sorted[end - 1] >= low && sorted[start] <= high);
    });
  return { chart, mark, least: text(0), most: text(sorted.length - 1) };
}
