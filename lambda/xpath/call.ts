import { distance } from "fastest-levenshtein";
import { TemplateError } from "../errors.ts";
import { type Place, positionOf } from "../source.ts";
import { nearest } from "../suggest.ts";
import { adviceForCall } from "./advice.ts";
import {
  type Compiler,
  type Evaluate,
  type Expression,
  type ItemsExpression,
  type Mode,
  type NodesExpression,
  operandMode,
} from "./expression.ts";
import type { CallSyntax, Syntax } from "./syntax.ts";

/**
 * Functions by their signature, such as `"substring(text, start, length?)"`. The signature gives the number of arguments
 * (`?` for an optional one, `…` for any more) and is shown in errors.
 */
export type FunctionFamily = Readonly<Record<string, (call: Call) => Expression>>;

export type FunctionTable = ReadonlyMap<
  string,
  { readonly signature: string; readonly compile: (call: Call) => Expression }
>;

export function functionTable(...families: readonly FunctionFamily[]): FunctionTable {
  const entries = families.flatMap((family) => Object.entries(family));
  return new Map(
    entries.map(([signature, compile]) => [signature.slice(0, signature.indexOf("(")), { signature, compile }]),
  );
}

export function compileCall(syntax: CallSyntax, functions: FunctionTable, compiler: Compiler, mode: Mode): Expression {
  const call = new Call(syntax, compiler, mode);
  const definition = functions.get(syntax.name);
  if (!definition) throw call.fault(`There is no function ${syntax.name}(). ${remedyFor(syntax.name, functions)}`);
  const parameters: readonly string[] = definition.signature.match(/[^(), ]+(?=[,)])/g) ?? [];
  const least = parameters.filter((parameter) => !/[?…]/.test(parameter)).length;
  const most = parameters.includes("…") ? Number.POSITIVE_INFINITY : parameters.length;
  if (call.count < least || call.count > most) {
    const given = call.count === 1 ? "1 argument" : `${call.count} arguments`;
    throw call.fault(`${syntax.name}() cannot take ${given}. Write it as ${definition.signature}.`);
  }
  return definition.compile(call);
}

function remedyFor(name: string, functions: FunctionTable): string {
  // Functions that do different things have like names, as sin and min do, so only a slip of the hand counts.
  const alike = [...functions.keys()].filter((known) => isSlip(name, known));
  const match = nearest(name, alike);
  return (
    adviceForCall(name) ?? (match ? `Did you mean "${match}"?` : "docs/expressions.md lists those that there are.")
  );
}

function isSlip(name: string, known: string): boolean {
  const [a = "", b = ""] = [name, known].map((one) => one.toLowerCase().replace(/^.*:|[-_]/g, ""));
  return a[0] === b[0] && distance(a, b) <= 2;
}

/** One call of a function, which compiles each argument to the type that it needs. */
export class Call {
  readonly compiler: Compiler;
  readonly mode: Mode;
  readonly place: Place;
  readonly count: number;
  readonly syntax: CallSyntax;

  constructor(syntax: CallSyntax, compiler: Compiler, mode: Mode) {
    this.compiler = compiler;
    this.mode = mode;
    this.place = compiler.placeOf(syntax);
    this.count = syntax.args.length;
    this.syntax = syntax;
  }

  /** An argument that is left out stands for the context item, as XPath has it. */
  argument(index: number): Syntax {
    const { args, offset, end } = this.syntax;
    return args[index] ?? { kind: "path", start: "context", steps: [], offset, end };
  }

  string(index: number): Evaluate<string> {
    return this.compiler.string(this.argument(index), operandMode(this.mode));
  }

  number(index: number): Evaluate<number> {
    return this.compiler.number(this.argument(index), operandMode(this.mode));
  }

  nodes(index: number): NodesExpression {
    return this.compiler.nodes(this.argument(index), operandMode(this.mode));
  }

  items(index: number): ItemsExpression {
    return this.compiler.items(this.argument(index), operandMode(this.mode));
  }

  /** Warns that `nodes` gave none, if this call's value is going to be written. */
  missing(nodes: { readonly reportMissing?: Evaluate<void> }): Evaluate<void> | undefined {
    return this.mode === "value" ? nodes.reportMissing : undefined;
  }

  fault(reason: string, place = this.place): Error {
    return new TemplateError(reason, positionOf(place));
  }
}
