import { TemplateError } from "../errors.ts";
import { type Place, positionAt } from "../source.ts";
import { anyNodeOn, parseAxisAndTest, startsCall, startsStep } from "./parse-step.ts";
import { operandsOf, type PathSyntax, predicatesOf, type Step, type Syntax } from "./syntax.ts";
import { type Fail, Tokens } from "./tokenize.ts";

export interface ParsedExpression {
  readonly text: string;
  readonly syntax: Syntax;
  /** Where `text` starts. */
  readonly place: Place;
}

/** Parsing, compiling and evaluating recurse, so this keeps them within the stack. */
const MAX_NESTING = 400;
const TOO_DEEP = `This expression nests or chains more than ${MAX_NESTING} parts. Break it up with data-let.`;

/** From the loosest to the tightest. */
const LEVELS = ["or", "and", "= !=", "< <= > >=", "+ -", "* div mod", "|"];
const PRECEDENCE = new Map(LEVELS.flatMap((row, level) => row.split(" ").map((operator) => [operator, level])));
const UNION_LEVEL = LEVELS.length - 1;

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
    return this.#nested(() => this.#binary(0, first));
  }

  #nested(parse: () => Syntax): Syntax {
    if (this.#depth++ > 2 * MAX_NESTING) throw this.#tokens.fail(TOO_DEEP, this.#tokens.peek().offset);
    const syntax = parse();
    this.#depth--;
    return syntax;
  }

  #binary(loosest: number, first?: Syntax): Syntax {
    const tokens = this.#tokens;
    let left = !first && tokens.at("-") ? this.#negation() : this.#path(first);
    for (;;) {
      const operator = tokens.peek().text;
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) return left;
      tokens.take();
      const right = this.#binary(level + 1);
      left = { kind: "binary", operator, left, right, ...this.#from(left) };
    }
  }

  #negation(): Syntax {
    const minus = this.#tokens.take();
    const operand = this.#nested(() => this.#binary(UNION_LEVEL));
    return { kind: "negate", operand, ...this.#from(minus) };
  }

  #path(first?: Syntax): Syntax {
    const tokens = this.#tokens;
    const opening = first ?? tokens.peek();
    let start: PathSyntax["start"];
    const steps: Step[] = [];
    if (!first && (tokens.at("/") || tokens.at("//"))) {
      start = "root";
      if (tokens.at("/") && !startsStep(tokens, 1)) tokens.take();
    } else if (!first && startsStep(tokens)) {
      start = "context";
      steps.push(this.#step());
    } else {
      start = this.#filtered(first ?? this.#primary());
      if (!tokens.at("/") && !tokens.at("//")) return start;
    }
    while (tokens.at("/") || tokens.at("//")) {
      const slash = tokens.take();
      if (slash.text === "//") steps.push(anyNodeOn("descendant-or-self", slash));
      if (steps.length > MAX_NESTING) throw tokens.fail(TOO_DEEP, tokens.peek().offset);
      steps.push(this.#step());
    }
    return { kind: "path", start, steps, ...this.#from(opening) };
  }

  #step(): Step {
    const tokens = this.#tokens;
    const step = parseAxisAndTest(tokens);
    const predicates: Syntax[] = [];
    while (tokens.at("[")) {
      if (predicates.length > MAX_NESTING) throw tokens.fail(TOO_DEEP, tokens.peek().offset);
      predicates.push(this.#predicate());
    }
    return { ...step, predicates };
  }

  #filtered(unfiltered: Syntax): Syntax {
    let primary = unfiltered;
    while (this.#tokens.at("[")) {
      const predicate = this.#predicate();
      primary = { kind: "filter", primary, predicate, ...this.#from(primary) };
    }
    return primary;
  }

  #predicate(): Syntax {
    this.#tokens.expect("[");
    const predicate = this.expression();
    this.#tokens.expect("]");
    return predicate;
  }

  #primary(): Syntax {
    const tokens = this.#tokens;
    if (tokens.at("(")) return this.#parenthesized();
    if (startsCall(tokens)) return this.#call();
    const token = tokens.peek();
    const { kind, text } = token;
    if (kind !== "literal" && kind !== "number" && text !== "$") throw tokens.unexpected();
    tokens.take();
    if (kind === "literal") return { kind, value: text.slice(1, -1), ...this.#from(token) };
    if (kind === "number") return { kind, value: Number(text), text, ...this.#from(token) };
    if (tokens.peek().kind !== "name" || tokens.peek().text.includes("*")) throw tokens.unexpected();
    return { kind: "variable", name: tokens.take().text, ...this.#from(token) };
  }

  /** A run of opening brackets is read in a loop: it adds nothing to the tree, so no length of it is too deep. */
  #parenthesized(): Syntax {
    let open = 0;
    while (this.#tokens.skip("(")) open++;
    let inner: Syntax | undefined;
    do {
      inner = this.expression(inner);
      this.#tokens.expect(")");
    } while (--open > 0);
    return inner;
  }

  #call(): Syntax {
    const tokens = this.#tokens;
    const name = tokens.take();
    const args: Syntax[] = [];
    tokens.expect("(");
    if (!tokens.at(")")) {
      do args.push(this.expression());
      while (tokens.skip(","));
    }
    tokens.expect(")");
    return { kind: "call", name: name.text, args, ...this.#from(name) };
  }

  /** The span from `offset` to the last token that was taken. */
  #from({ offset }: { readonly offset: number }): { offset: number; end: number } {
    return { offset, end: this.#tokens.end };
  }
}

function checkNesting(syntax: Syntax, depth: number, fail: Fail): void {
  if (depth > MAX_NESTING) throw fail(TOO_DEEP, syntax.offset);
  const steps = syntax.kind === "path" ? syntax.steps.length : 0;
  for (const operand of operandsOf(syntax)) checkNesting(operand, depth + 1, fail);
  for (const predicate of predicatesOf(syntax)) checkNesting(predicate, depth + steps + 2, fail);
}
