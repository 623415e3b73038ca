import { XmlMergeError } from "../../../lambda/errors.ts";
import { DEFAULT_LIMITS } from "../../../lambda/limits.ts";
import { ELEMENT } from "../../../lambda/xml/nodes.ts";
import { parse } from "../../../lambda/xml/parser.ts";
import { scan } from "../../../lambda/xml/scanner.ts";
import { Utf8Source } from "../../../lambda/xml/utf8-source.ts";
import { Documents } from "./documents.ts";

const DAMAGED_COPIES = 4;
const MAX_FAULTS = 10;
const USUAL = { file: "data", limits: DEFAULT_LIMITS };
const STRICT = { file: "data", limits: { ...DEFAULT_LIMITS, maxDataDepth: 4 }, xmlEntitiesOnly: true };

/** Gives each document to the scanner and to saxes, and counts how they answer. */
export function compareReaders(count, seed) {
  const documents = new Documents(seed);
  const outcomes = { "read by both": 0, "left to saxes": 0, "refused by both": 0 };
  const faults = [];
  let original = "";
  for (let index = 0; index < count && faults.length < MAX_FAULTS; index++) {
    const isOriginal = index % (DAMAGED_COPIES + 1) === 0;
    if (isOriginal) original = documents.wellFormed();
    const text = isOriginal ? original : documents.damaged(original);
    const outcome = compare(text, index % 7 === 0 ? STRICT : USUAL);
    // A scanner that gave up on everything would never be wrong.
    const isFault = !(outcome in outcomes) || (isOriginal && outcome === "left to saxes");
    if (isFault) faults.push(`${outcome}: ${JSON.stringify(text)}`);
    else outcomes[outcome]++;
  }
  return { outcomes, faults };
}

export function compare(text, options = USUAL) {
  const scanned = scan(new Utf8Source(options.file, Buffer.from(text)), options);
  const parsed = parseOrRefuse(text, options);
  if (!scanned) return parsed ? "left to saxes" : "refused by both";
  if (!parsed) return "accepted by the scanner alone";
  return describe(scanned) === describe(parsed) ? "read by both" : "the trees differ";
}

function parseOrRefuse(text, options) {
  try {
    return parse(text, options);
  } catch (error) {
    if (error instanceof XmlMergeError && error.line > 0) return undefined;
    throw error;
  }
}

/** All that can be asked of a tree. */
function describe(tree) {
  const nodes = Array.from({ length: tree.size }, (_, node) => [
    tree.tag(node),
    tree.parent(node),
    tree.next(node),
    tree.firstChild(node),
    tree.offset(node),
    tree.kind(node) > ELEMENT ? tree.text(node) : tree.attributesEnd(node),
  ]);
  return JSON.stringify([tree.root, tree.names.all, tree.idAttributes && [...tree.idAttributes], nodes]);
}
