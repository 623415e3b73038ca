import { execFile } from "node:child_process";
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { parseArgs, promisify } from "node:util";
import { type BuildOptions, build } from "esbuild";
import { LAMBDA_OPTIONS } from "./lambda-options.ts";

/** These read their own WebAssembly at run time, so the Lambda asset carries them unbundled, less what it never runs. */
const UNBUNDLED = ["libxml2-wasm", "libxslt-wasm"];
const NOT_RUN = /\.(?:map|md|d\.m?ts)$/;

/** Started by its file name, from beside the chunks. */
const XSLT_WORKER = { "xslt-worker": "lambda/xslt/xslt-worker.ts" };

const common: BuildOptions = { bundle: true, splitting: true, format: "esm", platform: "node", logLevel: "warning" };

async function buildLambda(): Promise<void> {
  const lambda = { ...LAMBDA_OPTIONS, outdir: "dist/lambda", external: [...UNBUNDLED, "@sparticuz/chromium"] };
  // Built together, they would cut what they share into more chunks.
  await Promise.all(
    [{ index: "lambda/handler.ts" }, XSLT_WORKER].map((entryPoints) => build({ ...lambda, entryPoints })),
  );
  for (const name of UNBUNDLED) {
    const options = { recursive: true, dereference: true, filter: (path: string) => !NOT_RUN.test(path) };
    await cp(`node_modules/${name}`, `dist/lambda/node_modules/${name}`, options);
  }
}

async function buildPackage(): Promise<void> {
  await build({
    ...common,
    entryPoints: {
      index: "lambda/index.ts",
      cli: "cli/main.ts",
      cdk: "infra/index.ts",
      "inspect-templates": "infra/inspect-templates.ts",
      ...XSLT_WORKER,
    },
    outdir: "dist",
    target: "node20",
    packages: "external",
    // This writes constants into the code, which takes a tenth off a merge.
    minifySyntax: true,
    loader: { ".cjs": "copy" },
  });
}

async function buildPreviewPage(): Promise<void> {
  const folder = "cli/preview/page";
  await build({
    ...common,
    entryPoints: { index: `${folder}/index.html`, page: `${folder}/main.ts`, style: `${folder}/style.css` },
    outdir: "dist/preview",
    platform: "browser",
    target: "es2022",
    minify: true,
    loader: { ".html": "copy" },
  });
}

async function buildDeclarations(): Promise<void> {
  const tsc = ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"];
  await promisify(execFile)(process.execPath, tsc);
  // tsc leaves ".ts" in the imports of declarations, which only some settings of a user's compiler accept.
  for (const name of await readdir("dist/types", { recursive: true })) {
    if (!name.endsWith(".d.ts")) continue;
    const file = `dist/types/${name}`;
    await writeFile(file, (await readFile(file, "utf8")).replace(/("\.\.?\/[^"]*)\.ts"/g, '$1.js"'));
  }
}

const { values } = parseArgs({ options: { "skip-types": { type: "boolean" } } });
await rm("dist", { recursive: true, force: true });
await Promise.all([buildLambda(), buildPackage(), buildPreviewPage(), values["skip-types"] || buildDeclarations()]);
