// Does long work in slices, so that typing and panning go on beside it.

/** In milliseconds. */
const SLICE = 8;
/** A loop over nodes or links yields after so many. */
export const STRETCH = 20_000;

/**
 * @template T
 * @typedef {Generator<void, T, void>} Work It yields wherever it may be paused.
 */

/** A message lets input and frames go first, and unlike a timer it is not held back. */
function nextTask() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

/**
 * @template T
 * @param {Work<T>} work
 * @param {() => boolean} isWanted
 * @returns {Promise<T | undefined>} Its result, unless that is no longer wanted.
 */
export async function inSlices(work, isWanted = () => true) {
  for (let end = performance.now() + SLICE; isWanted();) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < end) continue;
    await nextTask();
    end = performance.now() + SLICE;
  }
  return undefined;
}

/**
 * Calls `visit` for one stretch of the numbers below `count` after another.
 * @param {number} count
 * @param {(start: number, end: number) => void} visit
 * @returns {Work<void>}
 */
export function* inStretches(count, visit, stretch = STRETCH) {
  for (let start = 0; start < count; start += stretch) {
    yield visit(start, Math.min(start + stretch, count));
  }
}
