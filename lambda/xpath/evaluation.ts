import { LimitExceeded } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { type Place, positionOf } from "../source.ts";
import { NONE, TEXT } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import { Documents, indexInTree, isInData } from "./documents.ts";

export type Scalar = string | number | boolean;
/** A member of a sequence. A bare number is a node (see documents.ts), so a value is wrapped. */
export type Item = number | { readonly value: Scalar };
export type Items = readonly Item[];
/** In document order and without repeats, if they come from a `NodesExpression`. */
export type Nodes = readonly number[];
/** A sequence of just one value is always the bare `Scalar`. */
export type Value = Scalar | Items;

export interface Binding {
  readonly name: string;
  readonly value: Value;
  /** What gave the value, if that can be asked again for another round of a loop. */
  readonly definition?: ((context: Context) => Value) | undefined;
  readonly outer: Binding | undefined;
}

/** Where an expression is evaluated. Loops and predicates reuse one context for all their rounds. */
export interface Context {
  readonly evaluation: Evaluation;
  /** What `.` gives. */
  item: Item;
  position: number;
  size: number;
  /** What `current()` gives: the context outside any predicate or mapping. */
  current: Item;
  variables: Binding | undefined;
}

export function copyContext({ evaluation, item, position, size, current, variables }: Context): Context {
  return { evaluation, item, position, size, current, variables };
}

export interface EvaluationSettings {
  readonly locale: string;
  readonly timeZone: string;
  /** The job's moment, in milliseconds since the epoch. */
  readonly now: number;
  readonly limits: Limits;
  /** When the invocation's time runs out, in milliseconds since the epoch. */
  readonly deadline: number;
  /** `describe` is called only for the first warning at a place. */
  warn(code: string, place: Place, describe: () => string): void;
}

const STEPS_BETWEEN_CHECKS = 50_000;
/** Reading this many characters counts as a step. */
const CHARACTERS_PER_STEP = 16;
const RUNAWAY = "Rendering was stopped here; look for a path that searches the whole document in every round of a loop";

/** What all expressions share while one document is rendered: the tree, the settings and the meter. */
export class Evaluation {
  /** The data's tree. For that of any node, use `treeOf`. */
  readonly tree: Tree;
  readonly settings: EvaluationSettings;
  steps = 0;
  /** Whether any path has selected something in the data. */
  matched = false;
  /** Whether any path has looked in the data in vain. */
  missed = false;
  /** Whether namespace nodes may be about, which makes document order more work. */
  usesNamespaceAxis = false;
  #nextCheck = 0;
  #stopAt: number | undefined;
  #documents: Documents | undefined;

  constructor(tree: Tree, settings: EvaluationSettings) {
    this.tree = tree;
    this.settings = settings;
  }

  get documents(): Documents {
    this.#documents ??= new Documents();
    return this.#documents;
  }

  treeOf(node: number): Tree {
    return isInData(node) ? this.tree : this.documents.treeOf(node);
  }

  /** Starts the clock anew: time spent between two renderings, on a PDF for instance, is not rendering time. */
  restartClock(): void {
    this.#stopAt = undefined;
    this.#nextCheck = Math.min(this.steps + STEPS_BETWEEN_CHECKS, this.settings.limits.maxRenderSteps);
  }

  /** Meters work, so that a runaway expression ends in an error at `place`. */
  spend(steps: number, place: Place, advice = RUNAWAY): void {
    this.steps += steps;
    if (this.steps > this.#nextCheck) this.#check(place, advice);
  }

  /** Meters a string that an expression has built. */
  built(text: string, place: Place): string {
    this.checkLength(text.length, place);
    this.spend(Math.floor(text.length / CHARACTERS_PER_STEP), place);
    return text;
  }

  checkLength(length: number, place: Place): void {
    const { limits } = this.settings;
    if (length > limits.maxOutputBytes) {
      throw limitExceeded("This value is too long", "maxOutputBytes", limits, positionOf(place));
    }
  }

  /** The string value of a node, metered at the next `spend`. */
  text(node: number): string {
    const tree = this.treeOf(node);
    const index = indexInTree(node);
    const child = tree.firstChild(index);
    const holdsJustText = child !== NONE && tree.next(child) === NONE && tree.kind(child) === TEXT;
    if (!holdsJustText) for (let at = child; at !== NONE; at = tree.following(at, index)) this.steps++;
    const text = tree.text(holdsJustText ? child : index);
    this.steps += (text.length / CHARACTERS_PER_STEP) | 0;
    return text;
  }

  #check(place: Place, advice: string): void {
    const { limits, deadline } = this.settings;
    const now = Date.now();
    this.#stopAt ??= now + limits.maxRenderMs;
    this.#nextCheck = Math.min(this.steps + STEPS_BETWEEN_CHECKS, limits.maxRenderSteps);
    if (this.steps > limits.maxRenderSteps) throw limitExceeded(advice, "maxRenderSteps", limits, positionOf(place));
    if (now > this.#stopAt) throw limitExceeded(advice, "maxRenderMs", limits, positionOf(place));
    if (now > deadline) {
      throw new LimitExceeded(
        `${advice}. The invocation's time limit is near: simplify the template, or raise the function's timeout.`,
        positionOf(place),
      );
    }
  }
}

/** Work that costs fewer steps than this is cheaper to repeat than to remember. */
export const WORTH_REMEMBERING = 64;

/**
 * Remembers the last costly result of `compute`, which must depend on `key` alone. That is what keeps `../Total` or
 * `sum(/Order/Line/Price)` inside a loop from being worked out again for every row.
 */
export function remembering<Key, Result>(
  compute: (context: Context, key: Key) => Result,
): (context: Context, key: Key) => Result {
  let last: WeakMap<Evaluation, { readonly key: Key; readonly result: Result }> | undefined;
  return (context, key) => {
    const { evaluation } = context;
    const known = last?.get(evaluation);
    if (known && known.key === key) return known.result;
    const stepsBefore = evaluation.steps;
    const result = compute(context, key);
    if (evaluation.steps - stepsBefore > WORTH_REMEMBERING) {
      last ??= new WeakMap();
      last.set(evaluation, { key, result });
    }
    return result;
  };
}
