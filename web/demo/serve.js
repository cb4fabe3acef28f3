// Serves the demo and the package to this machine alone. Any static host can do the same with the
// folders demo, page, src and wasm.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";

const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".wasm", "application/wasm"],
]);

/**
 * @param {number} port With 0, any free one.
 * @returns {Promise<{address: string, close: () => void}>}
 */
export function serve(port) {
  const server = createServer(async (request, response) => {
    try {
      const path = new URL(request.url ?? "", "http://localhost").pathname.replace(
        /\/$/,
        "/index.html",
      );
      if (!/^\/(demo|page|src|wasm)\/[\w/-]+\.\w+$/.test(path)) throw new Error("not ours");
      const content = await readFile(new URL(`..${path}`, import.meta.url));
      response
        .writeHead(200, { "Content-Type": TYPES.get(extname(path)) ?? "text/plain" })
        .end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const bound = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ address: `http://127.0.0.1:${bound.port}/demo/`, close: () => server.close() });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(`The demo is at ${(await serve(Number(process.env.PORT ?? 8080))).address}`);
}
