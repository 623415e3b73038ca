import type { BuildOptions } from "esbuild";
import { LAMBDA_PLUGINS } from "./lambda-plugins.ts";

/** How the Lambda is bundled. The benchmark bundles its bare handler in the same way. */
export const LAMBDA_OPTIONS: BuildOptions = {
  bundle: true,
  // This keeps whatever is behind an `import()` out of the start-up path.
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node24",
  outExtension: { ".js": ".mjs" },
  minify: true,
  mainFields: ["module", "main"],
  plugins: LAMBDA_PLUGINS,
  logLevel: "warning",
  // Bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);',
  },
};
