// npm run fuzz:xml -- [documents] [seed]
import { compareReaders } from "./compare.ts";

const [count = 1_000_000, seed = 1] = process.argv.slice(2).map(Number);
const started = performance.now();
const { outcomes, faults } = compareReaders(count, seed);

const seconds = Math.round((performance.now() - started) / 1000);
console.log(`${count.toLocaleString("en-US")} documents, seed ${seed}, ${seconds} s\n`);
for (const [outcome, times] of Object.entries(outcomes)) {
  console.log(`${times.toLocaleString("en-US").padStart(9)}  ${outcome}`);
}
console.log(faults.length > 0 ? `\n${faults.join("\n")}` : "\nThe scanner never disagreed with saxes.");
process.exitCode = faults.length > 0 ? 1 : 0;
