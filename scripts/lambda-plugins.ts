import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "esbuild";

/** What is loaded before the first request, apart from the adapters; and what `loadEngine` adds. */
const START = ["lambda/events/dispatch.ts"];
const ENGINE = ["lambda/job/loading/load.ts", "lambda/template/compile.ts", "lambda/job/run/run-job.ts"];

/**
 * esbuild makes a chunk for each set of `import()`s that reach a file, and Node spends half a millisecond on each
 * chunk. So each of our own `import()`s is made to reach all that is loaded before it, which keeps that in one piece.
 */
const fewChunks: Plugin = {
  name: "few-chunks",
  setup(build) {
    const namespace = "few-chunks";
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path, resolveDir }) =>
      kind === "dynamic-import"
        ? { path: relative(".", resolve(resolveDir, path)).replaceAll("\\", "/"), namespace }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace }, ({ path }) => {
      const before = path.startsWith("lambda/aws/") ? START : [...START, ...ENGINE];
      const lines = [...before.map((file) => `import "./${file}";`), `export * from "./${path}";`];
      return { contents: lines.join("\n"), resolveDir: "." };
    });
  },
};

/** The package exports its tokenizer only beside its DOM, which only the email's code needs. */
const tokenizerAlone: Plugin = {
  name: "tokenizer-alone",
  setup(build) {
    const namespace = "tokenizer-alone";
    const resolveDir = fileURLToPath(new URL(".", import.meta.resolve("htmlparser2")));
    const contents = 'export { default as Tokenizer, QuoteType } from "./Tokenizer.js";';
    build.onResolve({ filter: /^htmlparser2$/ }, ({ importer, path }) =>
      /markup[\\/]scan\.ts$/.test(importer) ? { path, namespace } : undefined,
    );
    build.onLoad({ filter: /./, namespace }, () => ({ contents, resolveDir }));
  },
};

/** Importing `node:http` reads each of its exports, and reading `WebSocket` loads all of undici. `require` does not. */
const httpByRequire: Plugin = {
  name: "http-by-require",
  setup(build) {
    const namespace = "http-by-require";
    build.onResolve({ filter: /^node:http$/ }, ({ importer, kind, path }) =>
      kind === "import-statement" && importer.includes("nodemailer") ? { path, namespace } : undefined,
    );
    build.onLoad({ filter: /./, namespace }, () => ({ contents: 'export default require("node:http");' }));
  },
};

/** Each takes some milliseconds off a cold start, and changes nothing else. */
export const LAMBDA_PLUGINS = [fewChunks, tokenizerAlone, httpByRequire];
