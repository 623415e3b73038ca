import { posix } from "node:path";
import type { Place, Source } from "../../source.ts";
import type { Tree } from "../../xml/tree.ts";
import type { DrawCode } from "../codes/kinds.ts";
import type { Catalogue } from "../messages/catalogue.ts";
import { callsIn, type FoundCall, type Outline } from "../outline.ts";

/** What some expressions need that has not been loaded. */
export interface Needs {
  /** By their paths from the template's folder, each with the first call that names it. */
  readonly documents: ReadonlyMap<string, Place>;
  readonly messages: boolean;
  readonly codes: boolean;
}

const USERS = new Set(["doc", "t", "qr-code", "barcode"]);
const attached = new WeakMap<Source, Resources>();

/**
 * The files and libraries that a template's functions use. They are loaded after its expressions are compiled and before
 * any is evaluated, so rendering never waits, and a template that calls none of these functions loads nothing.
 */
export class Resources {
  readonly documents = new Map<string, Tree>();
  messages: Catalogue | undefined;
  drawCode: DrawCode | undefined;

  /** Makes these the resources of the calls in `outline`, and says what they still lack, if anything. */
  attach(outline: Outline): Needs | undefined {
    const calls = callsIn(outline).filter(({ call }) => USERS.has(call.name));
    const documents = new Map<string, Place>();
    for (const found of calls) {
      attached.set(found.place.source, this);
      const path = documentPath(found);
      if (path !== undefined && !this.documents.has(path) && !documents.has(path)) documents.set(path, found.place);
    }
    const uses = (name: string): boolean => calls.some(({ call }) => call.name === name);
    const messages = !this.messages && uses("t");
    const codes = !this.drawCode && (uses("qr-code") || uses("barcode"));
    return documents.size > 0 || messages || codes ? { documents, messages, codes } : undefined;
  }
}

export function resourcesAt({ source }: Place): Resources | undefined {
  return attached.get(source);
}

/** The file that a call of `doc()` names, from the template's folder. Undefined for any other call. */
export function documentPath({ call: { name, args }, place }: FoundCall): string | undefined {
  const [argument] = args;
  if (name !== "doc" || argument?.kind !== "literal") return undefined;
  const path = argument.value.trim();
  return /^\/|^[a-z][a-z\d+.-]*:/i.test(path) ? path : posix.join(posix.dirname(place.source.path ?? ""), path);
}
