import type { Place } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import type { ParsedExpression } from "../xpath/parse.ts";

export interface Read {
  readonly parsed: ParsedExpression;
  readonly namespaces: Namespaces;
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
