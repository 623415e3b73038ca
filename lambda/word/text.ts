import { DEFAULT_LIMITS } from "../limits.ts";
import type { Element } from "./package/elements.ts";
import { type Story, WordPackage } from "./package/open.ts";
import { characterOf, PROPERTIES } from "./story/content.ts";

const UNLIMITED = {
  ...DEFAULT_LIMITS,
  maxDocxBytes: Number.POSITIVE_INFINITY,
  maxDocxXmlBytes: Number.POSITIVE_INFINITY,
};

/**
 * What a merged document says, for the preview and for expected output: a line for each paragraph or row, with tabs
 * between cells, and then the headers, footers, notes and links.
 */
export function textOfDocx(bytes: Uint8Array): string {
  const { stories } = new WordPackage(bytes, "document.docx", UNLIMITED);
  const sections = stories.map(({ kind, root }) => section(kind === "document" ? "" : kind, linesOf(root)));
  return [...sections, section("links", stories.flatMap(linksOf))].filter(Boolean).join("\n");
}

function section(title: string, lines: readonly string[]): string {
  const text = lines.join("\n");
  if (title === "") return `${text}\n`;
  return text.trim() && `[${title}]\n${text.replace(/^\n+|\n+$/g, "")}\n`;
}

function linesOf(element: Element): string[] {
  if (element.name === "w:p") {
    const boxes: string[] = [];
    return [inlineText(element, boxes), ...boxes];
  }
  if (element.name !== "w:tr") return element.elements.flatMap(linesOf);
  const cells = element.descendants(({ name }) => name !== "w:tc").filter(({ name }) => name === "w:tc");
  return [cells.map((cell) => linesOf(cell).join("\n")).join("\t")];
}

/** `boxes` receives the lines of the text boxes that are anchored in it. */
function inlineText(element: Element, boxes: string[]): string {
  const { name } = element;
  if (name === "w:t") return element.text;
  if (name === "pic:pic" || name === "v:imagedata") return "[picture]";
  if (name === "w:txbxContent") boxes.push(...linesOf(element));
  // The fallback is a second copy.
  if (name === "w:txbxContent" || name === "mc:Fallback" || PROPERTIES.has(name)) return "";
  return characterOf(element) ?? element.elements.map((child) => inlineText(child, boxes)).join("");
}

function linksOf({ root, relationships }: Story): string[] {
  const targets = new Map(
    relationships.filter(({ kind }) => kind === "hyperlink").map(({ id, target }) => [id, target]),
  );
  return root
    .descendants(({ name }) => name !== "mc:Fallback")
    .flatMap((element) => {
      const code = element.name === "w:instrText" ? element.text : (element.get("w:instr") ?? "");
      return targets.get(element.get("r:id") ?? "") ?? /^\s*HYPERLINK\s+"([^"]+)"/i.exec(code)?.[1] ?? [];
    });
}
