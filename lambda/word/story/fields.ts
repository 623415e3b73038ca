import { TemplateError } from "../../errors.ts";
import { positionOf, quote } from "../../source.ts";
import { markerFault } from "../../template/markers/marker.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import { compiled } from "../output.ts";
import type { Dynamic, Element } from "../package/elements.ts";
import type { StoryTools } from "./attributes.ts";
import { compileAddress, readAddress } from "./links.ts";
import type { Scopes } from "./scopes.ts";

/** A field such as a page number, which is a stretch of runs between marks. */
export interface Field {
  /** Its begin, separator and end. */
  readonly marks: Element[];
  /** The texts of its code. */
  readonly code: Element[];
}

export function fieldsIn(elements: readonly Element[]): Field[] {
  const fields: Field[] = [];
  const open: Field[] = [];
  for (const element of elements) {
    if (element.name === "w:fldChar") {
      const type = element.get("w:fldCharType");
      if (type === "begin") {
        const field = { marks: [], code: [] };
        fields.push(field);
        open.push(field);
      }
      open.at(-1)?.marks.push(element);
      if (type === "end") open.pop();
    } else if (element.name === "w:instrText" || element.name === "w:t") {
      // The result of a field that stands in another's code is code too.
      open.findLast(({ marks }) => marks.length === 1)?.code.push(element);
    }
  }
  return fields;
}

/** A link may be a field, and its address may hold tokens. No other field code may, for Word runs it. */
export function mergeFields(elements: readonly Element[], fields: readonly Field[], tools: StoryTools): void {
  for (const element of elements) {
    const step = element.name === "w:fldSimple" && mergeCode(element.get("w:instr") ?? "", element, tools);
    if (step) element.set("w:instr", step);
  }
  for (const { code } of fields) {
    const [first, ...others] = code;
    if (!first) continue;
    const text = code.map((one) => one.text).join("");
    const step = mergeCode(text, first, tools);
    if (!step) continue;
    if (code.some(({ name }) => name === "w:t")) throw tokenInCode(text, first, tools);
    first.fill([step]).set("xml:space", "preserve");
    for (const other of others) other.remove();
  }
}

/** A quoted argument, in which a token may have quotes of its own. */
const ARGUMENT = String.raw`"((?:\[\[.*?\]\]|[^"])*)"`;
const LINK = new RegExp(String.raw`^\s*HYPERLINK\s+(?:${ARGUMENT}|([^\s"\\]\S*))(.*)$`, "is");
const ANCHOR = new RegExp(String.raw`\s*\\l\s+${ARGUMENT}`, "is");
const OPENER = /(?:\[|%5b){2}/i;

function mergeCode(code: string, element: Element, tools: StoryTools): Dynamic | undefined {
  if (!OPENER.test(code)) return undefined;
  const [, quoted, bare, rest = ""] = LINK.exec(code) ?? [];
  const target = quoted ?? bare;
  const anchor = ANCHOR.exec(rest)?.[1];
  const switches = rest.replace(ANCHOR, "");
  const written = target === undefined || OPENER.test(switches) ? "" : target + (anchor ? `#${anchor}` : "");
  const address = readAddress(written, element, tools);
  if (!address) throw tokenInCode(code, element, tools);
  return compiled(() => {
    const url = compileAddress(address, tools.values);
    return (output, context) => output.add(escapeXmlAttribute(` HYPERLINK "${url(context)}"${switches}`));
  });
}

function tokenInCode(code: string, element: Element, { text }: StoryTools): Error {
  return new TemplateError(
    `A token cannot stand in the field code ${quote(code.trim())}, where Word would run the data. Delete the field, and type the token as ordinary text.`,
    positionOf(text.placeOf(element)),
  );
}

/** Half a field would swallow the text after it. */
export function requireWholeFields(fields: readonly Field[], scopes: Scopes): void {
  for (const { marks } of fields) {
    const all = marks.map((mark) => scopes.get(mark));
    const head = all.find(
      (scope) => all.some((other) => other !== scope) && scope?.head && !all.some((other) => other?.outer === scope),
    )?.head;
    if (head) {
      throw markerFault(
        head.marker,
        "This block holds only part of a field, such as a link, a cross-reference or a table of contents. Move its markers outside the field.",
      );
    }
  }
}
