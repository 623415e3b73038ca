import type { IntlMessageFormat } from "intl-messageformat";
import { DataError, TemplateError } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import type { Input } from "../../xml/decode.ts";
import { readJson } from "../../xml/json/read.ts";
import { readXml } from "../../xml/read.ts";
import type { Tree } from "../../xml/tree.ts";
import { codeDrawer, type Encoders } from "../codes/draw.ts";
import { Catalogue } from "../messages/catalogue.ts";
import type { Needs, Resources } from "./resources.ts";

/** Where resources come from. Only what is needed has to be at hand. Paths are from the template's folder. */
export interface Supply {
  read(path: string): Input | undefined;
  /** The name of a file in errors. */
  describe(path: string): string;
  /** The template's own come before shared ones. */
  readonly messageFiles: readonly string[];
  readonly defaultLocale: string | undefined;
  readonly limits: Limits;
  readonly MessageFormat: typeof IntlMessageFormat | undefined;
  readonly encoders: Encoders | undefined;
}

export function fill(resources: Resources, { documents }: Needs, supply: Supply): void {
  const { MessageFormat, encoders, defaultLocale, limits } = supply;
  for (const [path, place] of documents) resources.documents.set(path, readDocument(path, place, supply));
  if (encoders) resources.drawCode = codeDrawer(encoders);
  if (!MessageFormat) return;
  const files = supply.messageFiles.map((path) => ({
    file: supply.describe(path),
    content: supply.read(path) ?? "{}",
  }));
  resources.messages = inTemplate(() => new Catalogue(files, { MessageFormat, defaultLocale, limits }));
}

function readDocument(path: string, place: Place, { read, describe, limits }: Supply): Tree {
  const content = read(path);
  if (content === undefined) {
    const reason = `There is no file ${quote(path)}. Add it, or correct the path, which is relative to this file.`;
    throw new TemplateError(reason, positionOf(place));
  }
  const readAs = /\.json(?:\.gz)?$/i.test(path) ? readJson : readXml;
  // The tree refers to its bytes for as long as the template lives, and the caller's may change.
  const own = typeof content === "string" ? content : Buffer.from(content);
  return inTemplate(() => readAs(own, { file: describe(path), limits }).open());
}

/** The readers blame the data, but these files are the template's. */
function inTemplate<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof DataError ? new TemplateError(error.reason, error) : error;
  }
}
