import { didYouMean } from "../suggest.ts";
import { AXES, type Axis, type NodeTest, type PathSyntax, type Step, type Syntax } from "./syntax.ts";
import type { Fail, Token } from "./tokenize.ts";

/** What the parser calls as it completes a rule, with the values of that rule's parts. */
export type Actions = Readonly<Record<number, (parts: never) => unknown>>;

interface Located<T> {
  readonly value: T;
  readonly offset: number;
}

const ANY_NODE: NodeTest = { kind: "type", type: "node" };

/**
 * Builds our syntax tree from the rules of the `xpath` package's grammar, by rule number. Its own tree has no positions.
 * `end` gives the offset after the last token of the rule.
 */
export function grammarActions(end: () => number, fail: Fail): Actions {
  const span = ({ offset }: { offset: number }): { offset: number; end: number } => ({ offset, end: end() });
  const path = (start: PathSyntax["start"], steps: readonly Step[], first: { offset: number }): PathSyntax => ({
    kind: "path",
    start,
    steps,
    ...span(first),
  });
  const binary = ([left, { text }, right]: [Syntax, Token, Syntax]): Syntax => ({
    kind: "binary",
    operator: text,
    left,
    right,
    ...span(left),
  });
  const continuePath = ([start, slash, rest]: [Syntax, Token, PathSyntax]): Syntax =>
    path(start, [...stepsOf(slash), ...rest.steps], start);
  const fromRoot = ([slash, rest]: [Token, PathSyntax?]): Syntax =>
    path("root", [...stepsOf(slash), ...(rest?.steps ?? [])], slash);
  const addStep = ([before, slash, step]: [PathSyntax, Token, Step]): Syntax => {
    if (before.steps.length > MAX_NESTING) throw fail(TOO_DEEP, step.offset);
    return path("context", [...before.steps, ...stepsOf(slash), step], before);
  };
  const onAxis = ([axis, test, predicates = []]: [Located<Axis>, Located<NodeTest>, Syntax[]?]): Step => ({
    axis: axis.value,
    test: test.value,
    predicates,
    offset: axis.offset,
  });
  const onChildren = ([test, predicates]: [Located<NodeTest>, Syntax[]?]): Step =>
    onAxis([{ value: "child", offset: test.offset }, test, predicates]);

  return {
    ...Object.fromEntries([3, 5, 7, 8, 10, 11, 12, 13, 15, 16, 18, 19, 20, 24].map((rule) => [rule, binary])),
    22: ([minus, operand]: [Token, Syntax]): Syntax => ({ kind: "negate", operand, ...span(minus) }),
    27: continuePath,
    28: continuePath,
    30: ([primary, predicate]: [Syntax, Syntax]): Syntax => ({ kind: "filter", primary, predicate, ...span(primary) }),
    32: ([, inner]: [Token, Syntax]): Syntax => inner,
    33: ([token]: [Token]): Syntax => ({ kind: "literal", value: token.text.slice(1, -1), ...span(token) }),
    34: ([token]: [Token]): Syntax => ({ kind: "number", value: Number(token.text), ...span(token) }),
    36: ([name]: [Token]): Syntax => ({ kind: "call", name: name.text, args: [], ...span(name) }),
    37: ([name, , args]: [Token, Token, Syntax[]]): Syntax => ({
      kind: "call",
      name: name.text,
      args: args.reverse(),
      ...span(name),
    }),
    38: ([last]: [Syntax]): Syntax[] => [last],
    39: ([argument, , later]: [Syntax, Token, Syntax[]]): Syntax[] => {
      later.push(argument);
      return later;
    },
    43: fromRoot,
    44: fromRoot,
    46: ([step]: [Step]): Syntax => path("context", [step], step),
    47: addStep,
    49: onAxis,
    50: onChildren,
    51: onAxis,
    52: onChildren,
    54: ([predicate]: [Syntax]): Syntax[] => [predicate],
    55: ([predicate, later]: [Syntax, Syntax[]]): Syntax[] => {
      if (later.length > MAX_NESTING) throw fail(TOO_DEEP, predicate.offset);
      return [predicate, ...later];
    },
    56: ([{ text, offset }]: [Token]): Located<Axis> => {
      const value = AXES.find((axis) => axis === text);
      if (!value) throw fail(`There is no axis "${text}".${didYouMean(text, AXES)}`, offset);
      return { value, offset };
    },
    57: ([{ offset }]: [Token]): Located<Axis> => ({ value: "attribute", offset }),
    59: ([{ text, offset }]: [Token]): Located<NodeTest> => ({ value: { kind: "type", type: text }, offset }),
    60: ([{ text, offset }, , target]: [Token, Token, Token]): Located<NodeTest> => ({
      value: { kind: "type", type: text, target: target.text.slice(1, -1) },
      offset,
    }),
    61: ([, predicate]: [Token, Syntax]): Syntax => predicate,
    63: fromRoot,
    64: addStep,
    65: ([dot]: [Token]): Step => anyNodeOn("self", dot),
    66: ([dots]: [Token]): Step => anyNodeOn("parent", dots),
    67: ([dollar, name]: [Token, Token]): Syntax => ({ kind: "variable", name: name.text, ...span(dollar) }),
    68: nameTest,
    69: nameTest,
    70: nameTest,
  };
}

/** Compiling and evaluating recurse, so this keeps them within the stack. */
export const MAX_NESTING = 400;
export const TOO_DEEP = `This expression nests or chains more than ${MAX_NESTING} parts. Break it up with data-let.`;

function stepsOf(slash: Token): Step[] {
  return slash.text === "//" ? [anyNodeOn("descendant-or-self", slash)] : [];
}

function anyNodeOn(axis: Axis, { offset }: Token): Step {
  return { axis, test: ANY_NODE, predicates: [], offset };
}

function nameTest([{ text, offset }]: [Token]): Located<NodeTest> {
  const colon = text.indexOf(":");
  return { value: { kind: "name", prefix: text.slice(0, Math.max(0, colon)), local: text.slice(colon + 1) }, offset };
}
