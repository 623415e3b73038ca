import { didYouMean } from "../suggest.ts";
import { AXES, type Axis, type NodeTest, type Step } from "./syntax.ts";
import { literalValue, type Token, type Tokens } from "./tokenize.ts";

const NODE_TYPES = new Set(["node", "text", "comment", "processing-instruction"]);
const ANY_NODE: NodeTest = { kind: "type", type: "node" };

export function startsCall(tokens: Tokens, ahead = 0): boolean {
  const { kind, text } = tokens.peek(ahead);
  return kind === "name" && tokens.at("(", ahead + 1) && !NODE_TYPES.has(text) && !text.includes("*");
}

export function startsStep(tokens: Tokens, ahead = 0): boolean {
  const { kind, text } = tokens.peek(ahead);
  return kind === "name" ? !startsCall(tokens, ahead) : [".", "..", "@"].includes(text);
}

export function atSlash(tokens: Tokens, ahead = 0): boolean {
  return tokens.at("/", ahead) || tokens.at("//", ahead);
}

/** Whether the slash that comes next has a step after it, or stands for the document by itself. */
export function continuesPath(tokens: Tokens): boolean {
  const { kind, text } = tokens.peek(1);
  return kind === "symbol" ? [".", "..", "@", "(", "$", "/", "//"].includes(text) : kind !== "end";
}

export function anyNodeOn(axis: Axis, { offset }: Token): Step {
  return { axis, test: ANY_NODE, predicates: [], offset };
}

/** A step, up to its predicates. */
export function parseAxisAndTest(tokens: Tokens): Step {
  const first = tokens.peek();
  if (tokens.skip(".")) return anyNodeOn("self", first);
  if (tokens.skip("..")) return anyNodeOn("parent", first);
  return { axis: parseAxis(tokens), test: parseTest(tokens), predicates: [], offset: first.offset };
}

function parseAxis(tokens: Tokens): Axis {
  if (tokens.skip("@")) return "attribute";
  if (tokens.peek().kind !== "name" || !tokens.at("::", 1)) return "child";
  const { text, offset } = tokens.take();
  const axis = AXES.find((name) => name === text);
  if (!axis) throw tokens.fail(`There is no axis "${text}".${didYouMean(text, AXES)}`, offset);
  tokens.take();
  return axis;
}

function parseTest(tokens: Tokens): NodeTest {
  if (tokens.peek().kind !== "name" || startsCall(tokens)) throw tokens.unexpected();
  const { text } = tokens.take();
  if (NODE_TYPES.has(text) && tokens.skip("(")) {
    const target = text === "processing-instruction" ? parseTarget(tokens) : undefined;
    tokens.expect(")");
    return { kind: "type", type: text, target };
  }
  const colon = text.indexOf(":");
  return { kind: "name", prefix: text.slice(0, Math.max(0, colon)), local: text.slice(colon + 1) };
}

function parseTarget(tokens: Tokens): string | undefined {
  const { kind, text } = tokens.peek();
  if (kind === "literal") return literalValue(tokens.take());
  return kind === "name" && !/[*:]/.test(text) ? tokens.take().text : undefined;
}

export function parseVariableName(tokens: Tokens): string {
  tokens.expect("$");
  if (tokens.peek().kind !== "name" || tokens.peek().text.includes("*")) throw tokens.unexpected();
  return tokens.take().text;
}
