// Bundles the extension, the ranking view and the clingo worker into dist/.

import { build } from "esbuild";
import { copyFile } from "node:fs/promises";

const clingo = "./node_modules/clingo-wasm/dist";
const common = { bundle: true, minify: true, outdir: "dist", logLevel: "warning" };

await build({
  ...common,
  entryPoints: { "clingo-worker": "src/worker/main.ts" },
  platform: "node",
  target: "node20",
  alias: { "clingo-module": `${clingo}/clingo.js` },
  // Emscripten's loader is an ES module, and the bundle is CommonJS.
  define: { "import.meta.url": "__filename" },
});
await copyFile(`${clingo}/clingo.wasm`, "dist/clingo.wasm");
