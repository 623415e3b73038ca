import type { Place } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import type { ParsedExpression } from "../xpath/parse.ts";
import { type CallSyntax, innerPartsOf, operandsOf, type Syntax } from "../xpath/syntax.ts";

export interface Read {
  readonly parsed: ParsedExpression;
  readonly namespaces: Namespaces;
  readonly isCondition?: boolean;
}

/** What a template reads, in every branch, so that its paths can be checked without data. */
export type Outline = readonly OutlineItem[];

export type OutlineItem =
  | { readonly kind: "read"; readonly read: Read }
  | { readonly kind: "loop"; readonly read: Read; readonly grouped: boolean; readonly inner: Outline }
  | { readonly kind: "let"; readonly read: Read; readonly name: string; readonly inner: Outline }
  /** `inner` fills up when the partial is compiled, and may lead back here. */
  | { readonly kind: "partial"; readonly inner: Outline }
  | { readonly kind: "note"; readonly code: string; readonly message: string; readonly place: Place };

/** Fills an outline while a file is compiled. */
export class Outliner {
  #outline: OutlineItem[];

  constructor(outline: OutlineItem[]) {
    this.#outline = outline;
  }

  record(item: OutlineItem): void {
    this.#outline.push(item);
  }

  /** Records what `compile` reads in `inner`. */
  nested<T>(inner: OutlineItem[], compile: () => T): T {
    const outer = this.#outline;
    this.#outline = inner;
    const compiled = compile();
    this.#outline = outer;
    return compiled;
  }
}

export interface FoundCall {
  readonly call: CallSyntax;
  readonly place: Place;
}

/** Every call of a function, with those of each partial once. */
export function callsIn(outline: Outline): FoundCall[] {
  const found: FoundCall[] = [];
  const search = (syntax: Syntax, { source, offset }: Place): void => {
    if (syntax.kind === "call") found.push({ call: syntax, place: { source, offset: offset + syntax.offset } });
    for (const part of [...operandsOf(syntax), ...innerPartsOf(syntax)]) search(part, { source, offset });
  };
  const outlines = new Set([outline]);
  for (const items of outlines) {
    for (const item of items) {
      if ("read" in item) search(item.read.parsed.syntax, item.read.parsed.place);
      if ("inner" in item) outlines.add(item.inner);
    }
  }
  return found;
}
