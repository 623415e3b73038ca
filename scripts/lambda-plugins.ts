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

/** A cheaper module to take the place of one that `importer` asks for. */
interface StandIn {
  readonly name: string;
  readonly importer: RegExp;
  readonly contents: string;
  /** Where its own imports start. Default: beside the importer. */
  readonly resolveDir?: string;
}

const HTMLPARSER2 = fileURLToPath(new URL(".", import.meta.resolve("htmlparser2")));

const STAND_INS: readonly StandIn[] = [
  // The package exports these only beside its DOM, which brings a second table of entities.
  {
    name: "htmlparser2",
    importer: /markup[\\/]scan\.ts$/,
    contents: 'export { default as Tokenizer, QuoteType } from "./Tokenizer.js";',
    resolveDir: HTMLPARSER2,
  },
  {
    name: "htmlparser2",
    importer: /css[\\/]tags\.ts$/,
    contents: 'export { Parser } from "./Parser.js";',
    resolveDir: HTMLPARSER2,
  },
  // The same DOM is css-select's default, but it is always given our own.
  { name: "domutils", importer: /css-select[\\/]dist[\\/]index\.js$/, contents: "export {};" },
  // Importing this reads each of its exports, and reading `WebSocket` loads all of undici. `require` does not.
  { name: "node:http", importer: /nodemailer/, contents: 'export default require("node:http");' },
  // `require` builds this table only on first use, and our attachments come with their types.
  {
    name: "./mime-types.js",
    importer: /nodemailer/,
    contents: ["detectMimeType", "detectExtension"]
      .map((name) => `export const ${name} = (value) => require("./mime-types.js").${name}(value);`)
      .join("\n"),
  },
];

function standIn({ name, importer, contents, resolveDir }: StandIn, index: number): Plugin {
  const namespace = `stand-in-${index}`;
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter: new RegExp(`^${name.replaceAll(".", "\\.")}$`) }, (asked) =>
        asked.kind === "import-statement" && importer.test(asked.importer)
          ? { path: name, namespace, pluginData: resolveDir ?? asked.resolveDir }
          : undefined,
      );
      build.onLoad({ filter: /./, namespace }, ({ pluginData }) => ({ contents, resolveDir: pluginData }));
    },
  };
}

/** Each takes some milliseconds off a cold start, and changes nothing else. */
export const LAMBDA_PLUGINS = [fewChunks, ...STAND_INS.map(standIn)];
