// `scripts/build-web` writes the engine's WebAssembly into `engine-bytes.js`, as Base64.

declare const engineBytes: string;
export default engineBytes;
