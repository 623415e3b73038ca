import type { XmlData } from "./data.ts";
import { type Fingerprint, flatFingerprints, flatlyHidden, flatView, nestedFingerprints } from "./fingerprints.ts";
import { DOCUMENT_NODE, NONE } from "./nodes.ts";
import { isContent, RecordView } from "./record-view.ts";
import { planSplit, type SplitPlan } from "./split-plan.ts";
import type { Tree } from "./tree.ts";

/** One record of a split. It sees the document that a file with this record alone would hold. */
export interface XmlRecord extends XmlData {
  /** A hash of the document as this record sees it. No change to another record alters it. */
  fingerprint(): string;
  /** The hash that version 0.1 gave this record, if that is another. */
  formerFingerprints(): string[];
  /** The record without even the siblings of a picked ancestor, for handing to its recipient. */
  alone(): XmlData;
  /** The nodes that every record sees among the children of its ancestors. */
  shared(): number[];
  /** What all the records are shown in: the view of `open`, and then that of `alone` if it is another. */
  views(): RecordView[];
}

/**
 * `records` are elements of `whole`, in document order. `picked` are the elements that the split's predicates single
 * out: if one of them holds every record, its siblings stay within reach.
 */
export function splitRecords(whole: Tree, records: readonly number[], picked: ReadonlySet<number>): XmlRecord[] {
  const split = new Split(whole, records, picked);
  return records.map((node) => new SplitRecord(split, node));
}

class SplitRecord implements XmlRecord {
  readonly node: number;
  readonly #split: Split;

  constructor(split: Split, node: number) {
    this.#split = split;
    this.node = node;
  }

  open(): Tree {
    return this.#split.view.show(this.node);
  }

  fingerprint(): string {
    return this.#split.recipes.current(this.node);
  }

  formerFingerprints(): string[] {
    return this.#split.recipes.former.map((recipe) => recipe(this.node));
  }

  alone(): XmlData {
    return { node: this.node, open: () => this.#split.strictView.show(this.node) };
  }

  views(): RecordView[] {
    return [...new Set([this.#split.view, this.#split.strictView])];
  }

  shared(): number[] {
    const { view, plan } = this.#split;
    const tree = view.show(NONE);
    return plan.common.flatMap((node) => tree.children(node)).filter((node) => !plan.common.includes(node));
  }
}

interface Recipes {
  readonly current: Fingerprint;
  readonly former: readonly Fingerprint[];
}

/** What the records have in common. Only a job needs the hashes, and only an attachment the strict view. */
class Split {
  readonly plan: SplitPlan;
  readonly view: RecordView;
  readonly #whole: Tree;
  readonly #records: readonly number[];
  readonly #picked: ReadonlySet<number>;
  #strictView: RecordView | undefined;
  #recipes: Recipes | undefined;

  constructor(whole: Tree, records: readonly number[], picked: ReadonlySet<number>) {
    this.#whole = whole;
    this.#records = records;
    this.#picked = picked;
    this.plan = planSplit(whole, records, picked);
    this.view = RecordView.of(whole, this.plan);
  }

  get strictView(): RecordView {
    this.#strictView ??= this.plan.common.some((node) => this.#picked.has(node))
      ? RecordView.of(this.#whole, planSplit(this.#whole, this.#records, new Set()))
      : this.view;
    return this.#strictView;
  }

  get recipes(): Recipes {
    this.#recipes ??= this.#chooseRecipes();
    return this.#recipes;
  }

  #chooseRecipes(): Recipes {
    const hidden = flatlyHidden(this.#whole, this.#records);
    if (hidden.size === this.plan.hidden.size && this.plan.common.every((node) => this.#isFrame(node))) {
      return { current: flatFingerprints(this.view), former: [] };
    }
    return { current: nestedFingerprints(this.view), former: [flatFingerprints(flatView(this.#whole, hidden))] };
  }

  /**
   * Whether a common ancestor only frames the records, as `<Customers>` does. One with data of its own may be the first
   * customer of several, whose records must keep their hashes when the second is added.
   */
  #isFrame(node: number): boolean {
    const tree = this.view.show(NONE);
    if (node === DOCUMENT_NODE || node === tree.root || this.#picked.has(node)) return true;
    const isOwnData = (child: number): boolean => isContent(tree, child) && !this.plan.common.includes(child);
    return tree.attributes(node).length === 0 && !tree.children(node).some(isOwnData);
  }
}
