import { TemplateError } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import { positionAt, type Source } from "../../source.ts";
import { readXml } from "../../xml/read.ts";
import type { Token } from "../tokens.ts";
import type { Item } from "./items.ts";

/** Checks an XML template with the parser that reads data. A partial may have several roots, or none. */
export function requireWellFormed(source: Source, tokens: readonly Token[], limits: Limits, isFragment: boolean): void {
  let text = "";
  for (const { start, end } of tokens) {
    // A token may hold characters that XML forbids there. Only those are masked, so that an error's excerpt stays readable.
    const token = source.text.slice(start, end).replace(/[<>&"']/g, "_");
    text +=
      source.text.slice(text.length, start) +
      (/^\]?>/.test(source.text.slice(end, end + 2)) ? `${token.slice(0, -1)}_` : token);
  }
  text += source.text.slice(text.length);
  if (isFragment)
    text = `<partial>${text.replace(LEADING_DECLARATION, (declaration) => declaration.replace(/\S/g, " "))}</partial>`;
  readXml(text, { file: source.file, limits, Fault: TemplateError, xmlEntitiesOnly: true });
}

/** An HTML partial must not end inside a tag, a comment or a `<script>`, which would take in the values after it. */
export function requireFinished(source: Source, items: readonly Item[]): void {
  const element = items.find((item) => item.kind === "start" && item.content !== "markup" && item.ending === "missing");
  const offset = element?.start ?? unfinishedAt(source.text, items.at(-1));
  if (offset === undefined) return;
  throw new TemplateError(
    'This is still open where the partial ends, so it would take in what follows. Close it; for a "<" in text, write &lt;.',
    positionAt(source, offset),
  );
}

function unfinishedAt(text: string, last: Item | undefined): number | undefined {
  if (!last || last.kind === "start") return undefined;
  if (last.kind === "literal") return /^(?!<!--).*>$|--!?>$/s.test(text.slice(last.start)) ? undefined : last.start;
  const from = last.tokens.at(-1)?.end ?? last.start;
  const opener = text.slice(from).search(/<(?:[a-z!?]|\/[^>])/i);
  return opener < 0 ? undefined : from + opener;
}

export const LEADING_DECLARATION: RegExp = /^\s*<\?xml\s[^>]*>/;
