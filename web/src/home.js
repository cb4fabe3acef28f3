// Where the package's own files are, for the cases that bundlers do not work out.

/**
 * A file of `src`, for Node. Bundlers would copy it if they saw its address spelled out.
 * @param {string} name
 * @param {string} [beside]
 */
export function unbundled(name, beside = import.meta.url) {
  return new URL(name, beside);
}

/**
 * The development servers of Vite 6 and 7 move a package into a cache and leave its worker behind.
 * This is where it stayed, or null if the package has not been moved.
 */
export function workerLeftByVite() {
  const [modules, cached] = import.meta.url.split("/.vite/deps/");
  return cached === undefined ? null : `${modules}/forcemap/src/worker.js`;
}
