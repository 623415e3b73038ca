import { TemplateError } from "../errors.ts";
import { limitExceeded } from "../limits.ts";
import { type Place, positionOf, quote } from "../source.ts";
import { DOCUMENT_NODE } from "../xml/nodes.ts";
import { documentOf } from "./documents.ts";
import type { Context, Evaluation, Item, Items, Nodes, Scalar, Value } from "./evaluation.ts";

/** Making a value takes about as long as visiting this many nodes. So the step limit also bounds how many are held. */
const STEPS_PER_VALUE = 16;

export function isNode(item: Item): item is number {
  return typeof item === "number";
}

export function areNodes(items: Items): items is Nodes {
  return items.every(isNode);
}

export function itemsOf(value: Value): Items {
  return typeof value === "object" ? value : [{ value }];
}

export function itemToValue(item: Item): Value {
  return isNode(item) ? [item] : item.value;
}

export function itemsToValue(items: Items): Value {
  const [first] = items;
  return items.length === 1 && typeof first === "object" ? first.value : items;
}

/** Of a node, its text. */
export function itemToScalar(item: Item, evaluation: Evaluation): Scalar {
  return isNode(item) ? evaluation.text(item) : item.value;
}

/** Where a relative path starts. */
export function contextNode({ item }: Context, place: Place): number {
  if (isNode(item)) return item;
  throw new TemplateError(
    `A path cannot start here, where "." is the value ${quote(String(item.value))} and not a node. Start it with "/", ` +
      "or bind the node outside the loop, with data-let or let, and start with that variable.",
    positionOf(place),
  );
}

/** What `/` gives: the document of the context node, or the data if the context is a value. */
export function contextDocument({ item }: Context): number {
  return isNode(item) ? documentOf(item) : DOCUMENT_NODE;
}

/** Builds a sequence within the limits, so that data cannot make one that fills the memory. */
export class SequenceBuilder {
  readonly #items: Item[] = [];
  readonly #evaluation: Evaluation;
  readonly #place: Place;
  #characters = 0;

  constructor(evaluation: Evaluation, place: Place) {
    this.#evaluation = evaluation;
    this.#place = place;
  }

  get value(): Value {
    return itemsToValue(this.#items);
  }

  add(value: Value): void {
    this.checkRoom(typeof value === "object" ? value.length : 1);
    if (typeof value === "object") for (const item of value) this.#push(item);
    else this.#push({ value });
  }

  checkRoom(more: number): void {
    const { limits } = this.#evaluation.settings;
    if (this.#items.length + more > limits.maxSequenceItems) {
      throw limitExceeded("This sequence has too many items", "maxSequenceItems", limits, positionOf(this.#place));
    }
  }

  #push(item: Item): void {
    const evaluation = this.#evaluation;
    if (!isNode(item) && typeof item.value === "string") {
      this.#characters += evaluation.built(item.value, this.#place).length;
      evaluation.checkLength(this.#characters, this.#place);
    }
    evaluation.spend(isNode(item) ? 1 : STEPS_PER_VALUE, this.#place);
    this.#items.push(item);
  }
}
