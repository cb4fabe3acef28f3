// The types of `files.js`, which `scripts/build-web` makes from `web/demo/files`.

export default function init(): Promise<unknown>;

export class GraphFile {
  constructor(name: string, bytes: Uint8Array);
  warnings(): string[];
  ids(): string[];
  ends(): Uint32Array;
  weights(): Float32Array;
  write(extension: string, coordinates: Float32Array, atlas: boolean): Uint8Array<ArrayBuffer>;
}
