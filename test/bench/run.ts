import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { measureColdStarts, measureLargestFiles, measureWarmJobs } from "./handler.ts";
import { measureMemory } from "./memory.ts";
import { measureSpeed } from "./speed.ts";
import { measureSplits } from "./splits.ts";
import { measureSpreading } from "./spread.ts";
import { measureStatement } from "./statement.ts";
import { measureWord } from "./word.ts";

/** Each takes a scratch folder and prints its tables. */
const SECTIONS = {
  speed: measureSpeed,
  memory: measureMemory,
  splits: measureSplits,
  spread: measureSpreading,
  statement: measureStatement,
  word: measureWord,
  largest: measureLargestFiles,
  "cold-start": measureColdStarts,
  warm: measureWarmJobs,
};

const named = process.argv.slice(2);
if (named.some((name) => !(name in SECTIONS))) {
  console.error(`Usage: npm run bench -- [${Object.keys(SECTIONS).join("] [")}]`);
  process.exit(2);
}

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}`);
const scratch = mkdtempSync(join(tmpdir(), "xml-merge-bench-"));
try {
  for (const name of named.length > 0 ? named : Object.keys(SECTIONS)) await SECTIONS[name](scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
