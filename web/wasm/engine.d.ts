// The types of `engine.js`, which `scripts/build-web` makes from `web/engine`. The calls that
// concern files and regions are only in `atlas.js`.

export default function init(options: {
  module_or_path: Uint8Array | URL;
}): Promise<{ serve(): void }>;

export class Device {
  static open(): Promise<Device>;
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
  set(name: string, value: unknown): void;
  edges(
    nodes: number,
    ends: Uint32Array,
    weights: Float32Array | undefined,
    undirected: boolean,
  ): Plan;
  property(name: string, values: Float32Array): Plan;
  positions(coordinates: Float32Array): Plan;
}

export type Watch = (placed: number, iteration: number, movement: number) => void;
export function build(plan: Plan, device: Device | undefined, watch: Watch): void;
export function make(...values: unknown[]): void;
export function prepare(...values: unknown[]): void;
export function write(extension: string): void;
export function close(): void;
export function run(steps: number, untilSettled: boolean, seconds: number): void;
export function positions(): void;
export function status(): void;
export function configure(settings: Settings): void;
export function move_node(node: number, point: Float32Array): void;
export function set_fixed(node: number, isFixed: boolean): void;
export function setting_names(): string[];
export function result(): unknown;
