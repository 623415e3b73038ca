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
  /** `prefix` or `local` is "*" for a wildcard. */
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

/** `left/right` where `right` is not a step on an axis, or `left ! right`. */
export interface MapSyntax extends Span {
  readonly kind: "map";
  readonly operator: "/" | "!";
  /** Whether a slash has a space on each side, as people write a division. */
  readonly spaced?: boolean;
  readonly left: Syntax;
  readonly right: Syntax;
}

export interface FilterSyntax extends Span {
  readonly kind: "filter";
  readonly primary: Syntax;
  readonly predicate: Syntax;
}

/** Binds one variable for `body`. Several clauses are read as one within another. */
export interface BindingSyntax extends Span {
  readonly kind: "binding";
  readonly keyword: "for" | "let" | "some" | "every";
  readonly name: string;
  readonly source: Syntax;
  readonly body: Syntax;
}

export type Syntax =
  | PathSyntax
  | CallSyntax
  | BinarySyntax
  | MapSyntax
  | FilterSyntax
  | BindingSyntax
  | (Span & { readonly kind: "literal"; readonly value: string })
  /** `text` is as it was written, with the digits that `value` cannot hold. */
  | (Span & { readonly kind: "number"; readonly value: number; readonly text: string })
  | (Span & { readonly kind: "variable"; readonly name: string })
  | (Span & { readonly kind: "negate"; readonly operand: Syntax })
  | (Span & { readonly kind: "sequence"; readonly members: readonly Syntax[] })
  | (Span & { readonly kind: "if"; readonly test: Syntax; readonly yes: Syntax; readonly no: Syntax });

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
    case "map":
      return [syntax.left];
    case "binding":
      return [syntax.source, syntax.body];
    case "sequence":
      return syntax.members;
    case "if":
      return [syntax.test, syntax.yes, syntax.no];
    case "path":
      return typeof syntax.start === "string" ? [] : [syntax.start];
    default:
      return [];
  }
}

/** The parts that are evaluated for each item in turn: predicates, and the right side of a mapping. */
export function innerPartsOf(syntax: Syntax): readonly Syntax[] {
  if (syntax.kind === "path") return syntax.steps.flatMap((step) => step.predicates);
  if (syntax.kind === "map") return [syntax.right];
  return syntax.kind === "filter" ? [syntax.predicate] : [];
}

export function isCallOf(syntax: Syntax, name: string): boolean {
  return syntax.kind === "call" && syntax.name === name;
}

/** Whether it is `.` alone, which may be a value as well as a node. */
export function isContextItem(syntax: Syntax): boolean {
  return syntax.kind === "path" && syntax.start === "context" && syntax.steps.length === 0;
}

/** The name, if the expression is nothing but an element's name without a prefix. */
export function bareName(syntax: Syntax): string | undefined {
  const [step, further] = syntax.kind === "path" && syntax.start === "context" ? syntax.steps : [];
  if (!step || further || step.axis !== "child" || step.predicates.length > 0) return undefined;
  return step.test.kind === "name" && step.test.prefix === "" ? step.test.local : undefined;
}

export function usesPosition(syntax: Syntax): boolean {
  return isCallOf(syntax, "position") || isCallOf(syntax, "last") || operandsOf(syntax).some(usesPosition);
}

/** Whether the value can differ between two evaluations at the same node: through a variable or a loop. */
export function usesScope(syntax: Syntax): boolean {
  return usesScopeBeyond([], syntax);
}

/** Like `usesScope`, but the variables that are named in `bound` do not count. */
export function usesScopeBeyond(bound: readonly string[], syntax: Syntax): boolean {
  if (syntax.kind === "variable") return !bound.includes(syntax.name);
  if (syntax.kind === "binding") {
    return usesScopeBeyond(bound, syntax.source) || usesScopeBeyond([...bound, syntax.name], syntax.body);
  }
  const uses = (part: Syntax): boolean => usesScopeBeyond(bound, part);
  if (isCallOf(syntax, "current") || isCallOf(syntax, "running-sum")) return true;
  return operandsOf(syntax).some(uses) || innerPartsOf(syntax).some(uses);
}

/** Whether the value can depend on the context item, position or size, other than through the item's document. */
export function usesContext(syntax: Syntax): boolean {
  if (syntax.kind === "path" && syntax.start === "context") return true;
  if (syntax.kind === "call" && syntax.name !== "current" && (syntax.args.length === 0 || syntax.name === "lang"))
    return true;
  return operandsOf(syntax).some(usesContext);
}

/** Whether the value can depend on which document the context item is in. */
export function usesDocument(syntax: Syntax): boolean {
  const startsAtRoot = syntax.kind === "path" && syntax.start === "root";
  return startsAtRoot || isCallOf(syntax, "id") || operandsOf(syntax).some(usesDocument);
}

/** A name test as it is written. */
export function spell(test: NodeTest): string {
  if (test.kind === "type") return `${test.type}()`;
  return test.prefix ? `${test.prefix}:${test.local}` : test.local;
}
