// The two imports of `web/engine/src/suspend.rs`.

/** @type {{Suspending?: new (wait: () => Promise<void>) => unknown}} */
const { Suspending } = /** @type {object} */ (WebAssembly);

let isAwake = false;
/** @type {(() => void) | undefined} */
let wake;

async function sleep() {
  if (!isAwake) await new Promise((resolve) => (wake = () => resolve(undefined)));
  isAwake = false;
}

// Without JSPI no GPU is opened, so nothing calls this.
export const suspend = Suspending ? new Suspending(sleep) : sleep;

export function resume() {
  isAwake = true;
  wake?.();
}
