// What a layout needs of the engine, wherever that runs.

/** @abstract */
export class Caller {
  /** @type {{reason: unknown} | null} */
  end = null;
  /** @type {[device?: unknown, positionBuffer?: unknown]} Those of a GPU in this thread. */
  handles = [];

  /**
   * Does some calls. If they fail, or the signal cancels them, the layout is closed.
   * @template T
   * @param {AbortSignal | undefined} signal
   * @param {() => Promise<T>} calls
   */
  async attempt(signal, calls) {
    const abort = () => this.close(signal?.reason);
    signal?.addEventListener("abort", abort);
    try {
      signal?.throwIfAborted();
      return await calls();
    } catch (error) {
      this.close(error);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
  }

  /** @param {unknown} reason What calls reject with from now on. */
  close(reason) {
    this.end ??= { reason };
    this.handles = [];
  }
}
