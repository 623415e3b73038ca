import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

// Installs the package as a user would, outside the checkout, and uses each of its entry points.

const checkout = resolve(import.meta.dirname, "../..");
const { devDependencies } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
const scratch = mkdtempSync(join(tmpdir(), "xml-merge-package-"));

/** Without what `npm run` adds, which would lend the user this checkout's tools and settings. */
function environmentFor(node) {
  const path = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_(?:local_prefix|allow_scripts))/.test(name),
  );
  return {
    ...Object.fromEntries(own),
    PATH: [...(node ? [dirname(node)] : []), ...path].join(delimiter),
    AWS_EC2_METADATA_DISABLED: "true",
  };
}

const run = (cwd, node, command, ...args) =>
  execFileSync(command, args, { cwd, env: environmentFor(node), encoding: "utf8", stdio: "pipe" });
const install = (cwd, node, ...packages) =>
  run(cwd, node, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);

function emptyProject(name, settings = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module", ...settings }));
  return folder;
}

function installNode20() {
  const folder = emptyProject("node-20", { allowScripts: { node: true } });
  install(folder, undefined, "node@20");
  return join(folder, "node_modules/node/bin/node");
}

function runsTheMainJob(folder, node) {
  const work = mkdtempSync(join(folder, "work-"));
  cpSync(join(folder, "node_modules/xml-merge/templates"), join(work, "templates"), { recursive: true });
  for (const [name, sample] of Object.entries({ "survey-completed": "survey.xml", welcome: "person.xml" })) {
    cpSync(join(work, "templates", name, "samples", sample), join(work, "inbox", name, "a.xml"));
  }
  run(folder, node, join(folder, "node_modules/.bin/xml-merge"), "run", work);
  for (const name of ["survey-completed", "welcome"])
    assert.match(readFileSync(join(work, "output", name, "a.html"), "utf8"), /<\/html>/);
  assert.equal(readdirSync(join(work, "outbox")).length, 3);

  const invoice = join(work, "templates/invoice/samples/invoice.xml");
  run(
    folder,
    node,
    join(folder, "node_modules/.bin/xml-merge"),
    "init",
    join(work, "templates/ubl"),
    "--from",
    invoice,
  );
  assert.ok(readdirSync(join(work, "templates/ubl/messages")).includes("de.json"));
}

async function opensThePreview(folder, node) {
  const args = ["preview", "node_modules/xml-merge/templates", "--port", "0"];
  const preview = spawn(join(folder, "node_modules/.bin/xml-merge"), args, {
    cwd: folder,
    env: environmentFor(node),
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [announcement] = await once(preview.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const [url] = /http:\/\/127\.0\.0\.1:\d+\/?/.exec(announcement);
    const page = await (await fetch(url)).text();
    const script = /<script[^>]* src="([^"]+)"/.exec(page)[1];
    assert.equal((await fetch(new URL(script, url))).status, 200);
  } finally {
    preview.kill();
  }
}

function compileAndRun(folder, node, name) {
  cpSync(join(import.meta.dirname, "user"), folder, { recursive: true });
  const strictly = ["--strict", "--module", "nodenext", "--target", "es2022", "--types", "node"];
  run(folder, node, process.execPath, join(checkout, "node_modules/typescript/bin/tsc"), ...strictly, `${name}.ts`);
  return run(folder, node, "node", `${name}.js`);
}

async function check(label, source, nodes) {
  const folder = emptyProject(label);
  install(folder, nodes[0], source, `@types/node@${devDependencies["@types/node"]}`);
  for (const heavy of ["aws-cdk-lib", "constructs", "@sparticuz/chromium"]) {
    assert.ok(
      !existsSync(join(folder, "node_modules", heavy)),
      `${heavy} was installed for someone who did not ask for it`,
    );
  }
  for (const node of nodes) {
    runsTheMainJob(folder, node);
    await opensThePreview(folder, node);
    assert.equal(compileAndRun(folder, node, "library"), "<p>€1,234.50 Zoë</p> Zoë DataError\n");
  }
  install(folder, nodes[0], ...["aws-cdk-lib", "constructs"].map((name) => `${name}@${devDependencies[name]}`));
  for (const node of nodes) {
    assert.match(compileAndRun(folder, node, "app"), /"nodejs24\.x"/);
    console.log(
      `${label}, Node ${run(folder, node, "node", "--version").trim()}: run, preview, library and construct work`,
    );
  }
}

try {
  const nodes = [installNode20(), process.execPath];
  run(checkout, undefined, "npm", "pack", "--pack-destination", scratch);
  await check(
    "tarball",
    join(
      scratch,
      readdirSync(scratch).find((file) => file.endsWith(".tgz")),
    ),
    nodes,
  );
  // This installs the last commit, not the working tree.
  await check(
    "git",
    `git+${pathToFileURL(checkout)}#${run(checkout, undefined, "git", "rev-parse", "HEAD").trim()}`,
    nodes,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
