import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["types", "wasm/engine.js", "wasm/engine-bytes.js", "wasm/atlas.js"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  {
    files: ["tests/**", "benches/**", "demo/serve.js"],
    languageOptions: { globals: globals.node },
  },
];
