import type { Name, Namespaces } from "../xml/names.ts";
import { ATTRIBUTE, COMMENT, ELEMENT, INSTRUCTION, NAMESPACE, TEXT, tagOf } from "../xml/nodes.ts";
import type { Tree } from "../xml/tree.ts";
import type { NodeTest, Step } from "./syntax.ts";

const KIND_BITS = 7;
const ALL_BITS = -1;
const KINDS: Readonly<Record<string, number>> = { text: TEXT, comment: COMMENT, "processing-instruction": INSTRUCTION };

/**
 * Names are written as the data spells them: no prefix matches no prefix, whatever the default namespace. A prefix that
 * the template's side declares matches by URI instead, and `{ "": "*" }` lets no prefix match any.
 */
export function nameMatches(test: NodeTest, name: Name, namespaces: Namespaces): boolean {
  if (test.kind === "type") return test.target === undefined || test.target === name.qualified;
  if (test.local !== "*" && test.local !== name.local) return false;
  if (test.prefix === "*") return true;
  if (test.prefix === "") return test.local === "*" || name.prefix === "" || namespaces[""] === "*";
  return Object.hasOwn(namespaces, test.prefix) ? namespaces[test.prefix] === name.uri : test.prefix === name.prefix;
}

/** A step's node test. For each tree it works out which tags pass, so that testing a node compares integers. */
export class Matcher {
  readonly #test: NodeTest;
  readonly #namespaces: Namespaces;
  readonly #kind: number | undefined;
  readonly #testsName: boolean;
  #treeSerial = 0;
  #nameCount = 0;
  #mask: number;
  #wanted: number;
  /** Only where several names pass. */
  #tags: ReadonlySet<number> | undefined;

  constructor({ axis, test }: Step, namespaces: Namespaces) {
    const principal = axis === "attribute" ? ATTRIBUTE : axis === "namespace" ? NAMESPACE : ELEMENT;
    this.#test = test;
    this.#namespaces = namespaces;
    this.#kind = test.kind === "name" ? principal : KINDS[test.type];
    this.#testsName = test.kind === "name" ? test.local !== "*" || test.prefix !== "" : test.target !== undefined;
    this.#mask = this.#kind === undefined ? 0 : KIND_BITS;
    this.#wanted = this.#kind ?? 0;
  }

  /** Call this before `matches`. The namespace axis adds names as it goes, so their count matters too. */
  prepare(tree: Tree): void {
    if (this.#testsName && (this.#treeSerial !== tree.serial || this.#nameCount !== tree.names.all.length)) {
      this.#resolve(tree);
    }
  }

  matches(tag: number): boolean {
    return (tag & this.#mask) === this.#wanted && (this.#tags === undefined || this.#tags.has(tag));
  }

  #resolve({ serial, names }: Tree): void {
    const test = this.#test;
    const kind = this.#kind ?? ELEMENT;
    const tags: number[] = [];
    for (const id of test.kind === "name" && test.local !== "*" ? names.withLocal(test.local) : names.all.keys()) {
      const name = names.all[id];
      if (name && nameMatches(test, name, this.#namespaces)) tags.push(tagOf(kind, id));
    }
    const several = tags.length > 1;
    this.#treeSerial = serial;
    this.#nameCount = names.all.length;
    this.#mask = several ? KIND_BITS : ALL_BITS;
    this.#wanted = several ? kind : (tags[0] ?? -1);
    this.#tags = several ? new Set(tags) : undefined;
  }
}
