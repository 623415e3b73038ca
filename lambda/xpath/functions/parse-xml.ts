import { DataError } from "../../errors.ts";
import { limitExceeded } from "../../limits.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import { readXml } from "../../xml/read.ts";
import type { Tree } from "../../xml/tree.ts";
import type { FunctionFamily } from "../call.ts";
import { type Evaluation, remembering } from "../evaluation.ts";
import { nodesExpression } from "../expression.ts";

/** Setting up a parse takes about as long as visiting this many nodes, and each character as one more. */
const STEPS_PER_PARSE = 200;
/** Below this length, a text takes far less memory than its tree. */
const SHORT_TEXT = 2000;
const MAX_SHORT_TREES = 256;
/** What a document counts towards `maxDataBytes` besides its text. */
const BYTES_PER_DOCUMENT = 64;

export const PARSE_XML_FUNCTION: FunctionFamily = {
  "parse-xml(text)": (call) => {
    const textOf = call.string(0);
    const treeFor = remembering(({ evaluation }, text: string) => textsOf(evaluation).parse(text, call.place));
    return nodesExpression((context) => {
      const { evaluation } = context;
      const text = textOf(context).trim();
      if (text === "") return [];
      textsOf(evaluation).count(BYTES_PER_DOCUMENT, call.place);
      // Equal texts may share a tree, but are two documents: otherwise a sum over both would count one.
      return [evaluation.documents.add(treeFor(context, text))];
    });
  },
};

const textsByEvaluation = new WeakMap<Evaluation, ParsedTexts>();

function textsOf(evaluation: Evaluation): ParsedTexts {
  const texts = textsByEvaluation.get(evaluation) ?? new ParsedTexts(evaluation);
  textsByEvaluation.set(evaluation, texts);
  return texts;
}

interface Parsed {
  tree: Tree | undefined;
  size: number;
}

/** What one evaluation has parsed. Of short texts, such as one in every row, only the latest trees are kept. */
class ParsedTexts {
  readonly #evaluation: Evaluation;
  readonly #short: Parsed[] = [];
  #bytes = 0;

  constructor(evaluation: Evaluation) {
    this.#evaluation = evaluation;
  }

  /** Gives what yields the tree. Parsing the text again numbers its nodes as before. */
  parse(text: string, place: Place): () => Tree {
    const mayExpand = /<!(?:ENTITY|ATTLIST)/.test(text);
    this.count(text.length + (mayExpand ? this.#evaluation.settings.limits.maxEntityBytes : 0), place);
    const parsed: Parsed = { tree: undefined, size: 0 };
    const tree = (): Tree => parsed.tree ?? this.#read(text, parsed, place);
    tree();
    return tree;
  }

  count(bytes: number, place: Place): void {
    const { limits } = this.#evaluation.settings;
    this.#bytes += bytes;
    if (this.#bytes > limits.maxDataBytes) {
      throw limitExceeded("parse-xml() was given too much text in all", "maxDataBytes", limits, positionOf(place));
    }
  }

  #read(text: string, parsed: Parsed, place: Place): Tree {
    this.#evaluation.spend(STEPS_PER_PARSE + text.length, place);
    const tree = readTree(text, this.#evaluation, place);
    parsed.tree = tree;
    parsed.size = tree.size;
    if (text.length < SHORT_TEXT && this.#short.push(parsed) > MAX_SHORT_TREES) {
      const oldest = this.#short.shift();
      // The namespace axis adds nodes to a tree, and those would be lost.
      if (oldest && oldest.tree?.size === oldest.size) oldest.tree = undefined;
    }
    return tree;
  }
}

function readTree(text: string, { settings: { limits } }: Evaluation, place: Place): Tree {
  try {
    return readXml(text, { file: "parse-xml()", limits }).open();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const where = error.line === undefined ? "" : `, at line ${error.line}, column ${error.column} of it`;
    throw new DataError(`parse-xml() cannot read ${quote(text)}${where}: ${error.reason}`, positionOf(place));
  }
}
