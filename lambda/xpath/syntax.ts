export const AXES = [
  "ancestor",
  "ancestor-or-self",
  "attribute",
  "child",
  "descendant",
  "descendant-or-self",
  "following",
  "following-sibling",
  "namespace",
  "parent",
  "preceding",
  "preceding-sibling",
  "self",
] as const;

export type Axis = (typeof AXES)[number];

export type NodeTest =
  /** `local` is "*" for a wildcard. */
  | { readonly kind: "name"; readonly prefix: string; readonly local: string }
  /** `type` is node, text, comment or processing-instruction. */
  | { readonly kind: "type"; readonly type: string; readonly target?: string };

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Syntax[];
  readonly offset: number;
}

/** Offsets are within the expression. */
interface Span {
  readonly offset: number;
  readonly end: number;
}

export interface PathSyntax extends Span {
  readonly kind: "path";
  readonly start: "root" | "context" | Syntax;
  readonly steps: readonly Step[];
}

export interface CallSyntax extends Span {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Syntax[];
}

export interface BinarySyntax extends Span {
  readonly kind: "binary";
  readonly operator: string;
  readonly left: Syntax;
  readonly right: Syntax;
}

export type Syntax =
  | PathSyntax
  | CallSyntax
  | BinarySyntax
  | (Span & { readonly kind: "literal"; readonly value: string })
  /** `text` is as it was written, with the digits that `value` cannot hold. */
  | (Span & { readonly kind: "number"; readonly value: number; readonly text: string })
  | (Span & { readonly kind: "variable"; readonly name: string })
  | (Span & { readonly kind: "negate"; readonly operand: Syntax })
  | (Span & { readonly kind: "filter"; readonly primary: Syntax; readonly predicate: Syntax });

/** The parts that are evaluated in the same context as `syntax` itself. */
export function operandsOf(syntax: Syntax): readonly Syntax[] {
  switch (syntax.kind) {
    case "call":
      return syntax.args;
    case "binary":
      return [syntax.left, syntax.right];
    case "negate":
      return [syntax.operand];
    case "filter":
      return [syntax.primary];
    case "path":
      return typeof syntax.start === "string" ? [] : [syntax.start];
    default:
      return [];
  }
}

export function predicatesOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === "path") return syntax.steps.flatMap((step) => step.predicates);
  return syntax.kind === "filter" ? [syntax.predicate] : [];
}

export function isCallOf(syntax: Syntax, name: string): boolean {
  return syntax.kind === "call" && syntax.name === name;
}

export function usesPosition(syntax: Syntax): boolean {
  return isCallOf(syntax, "position") || isCallOf(syntax, "last") || operandsOf(syntax).some(usesPosition);
}

/** Whether the value can differ between two evaluations at the same node: through a variable or `current()`. */
export function usesScope(syntax: Syntax): boolean {
  if (syntax.kind === "variable" || isCallOf(syntax, "current")) return true;
  return operandsOf(syntax).some(usesScope) || predicatesOf(syntax).some(usesScope);
}

/** Whether the value can depend on the context node, position or size. */
export function usesContext(syntax: Syntax): boolean {
  if (syntax.kind === "path" && syntax.start === "context") return true;
  if (syntax.kind === "call" && syntax.name !== "current" && (syntax.args.length === 0 || syntax.name === "lang"))
    return true;
  return operandsOf(syntax).some(usesContext);
}

/** A name test as it is written. */
export function spell(test: NodeTest): string {
  if (test.kind === "type") return `${test.type}()`;
  return test.prefix ? `${test.prefix}:${test.local}` : test.local;
}
