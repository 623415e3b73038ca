import { TemplateError } from "../errors.ts";
import { type Place, positionAt } from "../source.ts";
import { adviceForCall, DIVIDE, WRITE_OR } from "./advice.ts";
import {
  anyNodeOn,
  atSlash,
  continuesPath,
  parseAxisAndTest,
  parseVariableName,
  startsCall,
  startsStep,
} from "./parse-step.ts";
import { type BindingSyntax, innerPartsOf, operandsOf, type PathSyntax, type Step, type Syntax } from "./syntax.ts";
import { type Fail, literalValue, Tokens } from "./tokenize.ts";

export interface ParsedExpression {
  readonly text: string;
  readonly syntax: Syntax;
  /** Where `text` starts. */
  readonly place: Place;
}

/** Parsing, compiling and evaluating recurse, so this keeps them within the stack. */
const MAX_NESTING = 400;
const TOO_DEEP = `This expression nests or chains more than ${MAX_NESTING} parts. Break it up with data-let.`;

/** Binary operators, from the loosest to the tightest. As in XPath 1.0, `<` binds more tightly than `=`. */
const LEVELS = [
  "or",
  "and",
  "= != eq ne lt le gt ge is << >>",
  "< <= > >=",
  "||",
  "to",
  "+ -",
  "* div idiv mod",
  "| union",
  "intersect except",
];
const PRECEDENCE = new Map(LEVELS.flatMap((row, level) => row.split(" ").map((operator) => [operator, level])));
const UNION_LEVEL = LEVELS.indexOf("| union");
const COMPARISON = /^(?:[!<>]?=|<<?|>>?|eq|ne|[lg][te]|is)$/;
const ARITHMETIC = /^(?:[-+*]|i?div|mod)$/;
const BINDING_KEYWORDS = ["for", "let", "some", "every"] as const;
/** These look like calls up to their bracket, but what follows is not arguments. */
const NOT_CALLS = new Set(["function", "map", "array", "switch", "typeswitch"]);

export function parseExpression(text: string, place: Place): ParsedExpression {
  const fail: Fail = (reason, offset) => new TemplateError(reason, positionAt(place.source, place.offset + offset));
  const tokens = new Tokens(text, fail);
  if (tokens.peek().kind === "end") throw fail("The expression is empty. Write a path, such as Customer/Name.", 0);
  const syntax = new Parser(tokens).expression();
  if (tokens.peek().kind !== "end") throw tokens.unexpected();
  checkNesting(syntax, 0, fail);
  return { text, syntax, place };
}

/** Recursive descent. Where a method takes `first`, that is its leftmost operand, which has been read already. */
class Parser {
  readonly #tokens: Tokens;
  #depth = 0;

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  expression(first?: Syntax): Syntax {
    const head = this.#single(first);
    const members = [head];
    while (this.#tokens.skip(",")) members.push(this.#single());
    return members.length === 1 ? head : { kind: "sequence", members, ...this.#tokens.from(head) };
  }

  /** An expression that a comma ends. No word is reserved: `for` without a variable is an element's name. */
  #single(first?: Syntax): Syntax {
    const tokens = this.#tokens;
    return this.#nested(() => {
      if (first) return this.#binary(0, first);
      const keyword = BINDING_KEYWORDS.find((word) => tokens.at(word) && tokens.at("$", 1));
      if (keyword) return this.#binding(keyword);
      return tokens.at("if") && tokens.at("(", 1) ? this.#conditional() : this.#binary(0);
    });
  }

  #nested(parse: () => Syntax): Syntax {
    this.#bound(this.#depth++);
    const syntax = parse();
    this.#depth--;
    return syntax;
  }

  #bound(count: number): void {
    if (count > MAX_NESTING) throw this.#tokens.fail(TOO_DEEP, this.#tokens.peek().offset);
  }

  /** Starts at the keyword, or at the comma before a further variable. */
  #binding(keyword: BindingSyntax["keyword"]): Syntax {
    const tokens = this.#tokens;
    const opening = tokens.take();
    const name = parseVariableName(tokens);
    tokens.expect(keyword === "let" ? ":=" : "in");
    const source = this.#single();
    const hasMore = tokens.at(",");
    if (!hasMore) tokens.expect(keyword === "for" || keyword === "let" ? "return" : "satisfies");
    const body = hasMore ? this.#nested(() => this.#binding(keyword)) : this.#single();
    return { kind: "binding", keyword, name, source, body, ...tokens.from(opening) };
  }

  #conditional(): Syntax {
    const tokens = this.#tokens;
    const opening = tokens.take();
    const test = this.#between("(", ")");
    tokens.expect("then");
    const yes = this.#single();
    tokens.expect("else");
    return { kind: "if", test, yes, no: this.#single(), ...tokens.from(opening) };
  }

  #binary(loosest: number, first?: Syntax): Syntax {
    const tokens = this.#tokens;
    let left = this.#arrows(first ? this.#mapping(first) : this.#signed());
    for (let previous = ""; ; ) {
      const operator = tokens.peek().text;
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) return left;
      refuseChain(tokens, previous, left);
      tokens.take();
      const right = this.#binary(level + 1);
      if (ARITHMETIC.test(operator)) refuseNothing(tokens, left, right);
      left = { kind: "binary", operator: operator === "union" ? "|" : operator, left, right, ...tokens.from(left) };
      previous = operator;
    }
  }

  /** `a => f(b)` is `f(a, b)`. */
  #arrows(operand: Syntax): Syntax {
    let result = operand;
    while (this.#tokens.skip("=>")) {
      if (!startsCall(this.#tokens)) throw this.#tokens.unexpected();
      result = this.#call(result);
    }
    return result;
  }

  #signed(): Syntax {
    const tokens = this.#tokens;
    if (!tokens.at("-") && !tokens.at("+")) return this.#mapping();
    const sign = tokens.take();
    let operand = this.#nested(() => this.#signed());
    // XPath 1.0 reads "-a | b" as "-(a | b)".
    if (tokens.at("|")) operand = this.#binary(UNION_LEVEL, operand);
    refuseNothing(tokens, operand);
    const span = tokens.from(sign);
    return sign.text === "-"
      ? { kind: "negate", operand, ...span }
      : { kind: "call", name: "number", args: [operand], ...span };
  }

  #mapping(first?: Syntax): Syntax {
    let left = this.#path(first);
    while (this.#tokens.skip("!")) {
      left = { kind: "map", operator: "!", left, right: this.#path(), ...this.#tokens.from(left) };
    }
    return left;
  }

  #path(first?: Syntax): Syntax {
    const tokens = this.#tokens;
    const opening = first ?? tokens.peek();
    let start: PathSyntax["start"] = "context";
    let steps: Step[] = [];
    if (first) start = this.#filtered(first);
    else if (atSlash(tokens)) start = "root";
    else if (startsStep(tokens) && (!tokens.at(".") || atSlash(tokens, 1))) steps.push(this.#step());
    else start = this.#filtered(this.#primary());
    if (start === "root" && tokens.at("/") && !continuesPath(tokens)) tokens.take();

    const soFar = (end: number): Syntax =>
      typeof start !== "string" && steps.length === 0
        ? start
        : { kind: "path", start, steps, offset: opening.offset, end };
    while (atSlash(tokens)) {
      const { end } = tokens.from(opening);
      const slash = tokens.take();
      if (slash.text === "//") steps.push(anyNodeOn("descendant-or-self", slash));
      this.#bound(steps.length);
      if (startsStep(tokens)) steps.push(this.#step());
      else {
        // Valid, but whoever writes "Total / 2" or "Total / $n" means to divide, and would get 2 or $n.
        if (tokens.peek().kind === "number" || (tokens.at("$") && !tokens.at("[", 2) && !atSlash(tokens, 2))) {
          throw tokens.refuse(DIVIDE);
        }
        const spaced = slash.text === "/" && slash.offset > end && tokens.peek().offset > slash.offset + 1;
        const right = this.#filtered(this.#primary());
        start = { kind: "map", operator: "/", spaced, left: soFar(slash.offset), right, ...tokens.from(opening) };
        steps = [];
      }
    }
    return soFar(tokens.from(opening).end);
  }

  #step(): Step {
    const step = parseAxisAndTest(this.#tokens);
    const predicates: Syntax[] = [];
    while (this.#tokens.at("[")) this.#bound(predicates.push(this.#between("[", "]")) - 1);
    return { ...step, predicates };
  }

  #filtered(unfiltered: Syntax): Syntax {
    let primary = unfiltered;
    while (this.#tokens.at("[")) {
      primary = { kind: "filter", primary, predicate: this.#between("[", "]"), ...this.#tokens.from(primary) };
    }
    return primary;
  }

  #between(open: string, close: string): Syntax {
    this.#tokens.expect(open);
    const inner = this.expression();
    this.#tokens.expect(close);
    return inner;
  }

  #primary(): Syntax {
    const tokens = this.#tokens;
    const token = tokens.peek();
    const { kind, text } = token;
    if (text === "(") return this.#parenthesized();
    if (startsCall(tokens)) return this.#call();
    if (text === "$") return { kind: "variable", name: parseVariableName(tokens), ...tokens.from(token) };
    if (kind !== "literal" && kind !== "number" && text !== ".") throw tokens.unexpected();
    const span = tokens.from(tokens.take());
    if (kind === "literal") return { kind, value: literalValue(token), ...span };
    if (kind === "number") return { kind, value: Number(text), text, ...span };
    return { kind: "path", start: "context", steps: [], ...span };
  }

  /** A run of opening brackets is read in a loop: it adds nothing to the tree, so no length of it is too deep. */
  #parenthesized(): Syntax {
    const tokens = this.#tokens;
    const opens: { readonly offset: number }[] = [];
    while (tokens.at("(", 1)) opens.push(tokens.take());
    const innermost = tokens.take();
    const close = (inner: Syntax, open: { readonly offset: number }): Syntax => {
      tokens.expect(")");
      // A message that quotes one of these needs the brackets. Others keep their own position.
      return inner.kind === "sequence" || inner.kind === "binary" ? { ...inner, ...tokens.from(open) } : inner;
    };
    const core: Syntax = tokens.at(")")
      ? { kind: "sequence", members: [], ...tokens.from(innermost) }
      : this.expression();
    return opens.reduceRight<Syntax>((inner, open) => close(this.expression(inner), open), close(core, innermost));
  }

  #call(firstArgument?: Syntax): Syntax {
    const tokens = this.#tokens;
    const { text } = tokens.peek();
    if (text === "if" || NOT_CALLS.has(text)) throw tokens.refuse(adviceForCall(text) ?? "");
    const name = tokens.take();
    const args = firstArgument ? [firstArgument] : [];
    tokens.expect("(");
    if (!tokens.at(")")) {
      do args.push(this.#single());
      while (tokens.skip(","));
    }
    tokens.expect(")");
    return { kind: "call", name: text.replace(/^fn:/, ""), args, ...tokens.from(firstArgument ?? name) };
  }
}

/** XPath 1.0 lets its comparisons chain, as in `a = b = c`. The later operators do not. */
function refuseChain(tokens: Tokens, previous: string, left: Syntax): void {
  const next = tokens.peek().text;
  if (previous === "to" && next === "to") throw tokens.unexpected();
  if (!COMPARISON.test(previous) || !COMPARISON.test(next)) return;
  if (operandsOf(left).some((operand) => operand.kind === "binary" && operand.operator === "||"))
    throw tokens.refuse(WRITE_OR);
  if (/\w|<<|>>/.test(`${previous} ${next}`)) throw tokens.refuse('Join two comparisons with "and" or "or".');
}

/** XPath 1.0's rules would give NaN, and the later ones nothing. */
function refuseNothing(tokens: Tokens, ...operands: Syntax[]): void {
  const nothing = operands.find((operand) => operand.kind === "sequence" && operand.members.length === 0);
  if (nothing) throw tokens.fail("Arithmetic on () gives no number. Write a number or a path.", nothing.offset);
}

function checkNesting(syntax: Syntax, depth: number, fail: Fail): void {
  if (depth > MAX_NESTING) throw fail(TOO_DEEP, syntax.offset);
  const steps = syntax.kind === "path" ? syntax.steps.length : 0;
  for (const operand of operandsOf(syntax)) checkNesting(operand, depth + 1, fail);
  for (const part of innerPartsOf(syntax)) checkNesting(part, depth + steps + 2, fail);
}
