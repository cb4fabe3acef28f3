// The types of `engine.js`, which `scripts/build-web` makes from `web/engine`. The calls that
// concern files and regions are only in `atlas.js`.

export default function init(options: {
  module_or_path: Uint8Array | URL;
}): Promise<{ serve(): void }>;

export function initSync(options: { module: Uint8Array }): { serve(): void };

export class Device {
  static open(isShared: boolean): Promise<Device>;
  is_software(): boolean;
}

export class Settings {
  constructor(model: string);
  set(name: string, value: unknown): void;
}

export class Plan {
  constructor(isMap: boolean);
  model(): string;
  configure(settings: Settings): void;
  set(name: string, values: string[]): void;
  keep_positions(): void;
  edges(
    nodes: number,
    ends: Uint32Array,
    weights: Float32Array | undefined,
    undirected: boolean,
  ): Plan;
  property(name: string, values: Float32Array): Plan;
  positions(dimensions: number, coordinates: Float32Array): Plan;
}

export type Watch = (placed: number, iteration: number, movement: number) => void;
/** Each queues a job. `web/engine/src` has their arguments. */
type Job = (...values: unknown[]) => void;
export const build: Job, make: Job, prepare: Job, write: Job, run: Job, positions: Job, status: Job;
export const configure: Job, move_node: Job, set_fixed: Job, set_positions: Job, set_sizes: Job;
export const frame: Job, edit: Job, reheat: Job, refit: Job, handles: Job;
export function select(slot: number): void;
export function close(slot: number): void;
export function option_names(): string[];
export function setting_names(): string[];
export function result(): unknown;
