import { type Cascade, styleOf } from "../css/cascade.ts";
import { isFoldedAway, type Look, lookOf, PLAIN, showsText } from "../css/look.ts";
import { type Element, type Node, type Page, textOf } from "../css/page.ts";
import { decodeEscapes } from "../template/escape/css.ts";
import { GAP, PlainText } from "./plain-text.ts";

interface Cell {
  readonly name: string;
  readonly text: string;
  /** The widest gap at its edges. */
  readonly gap: number;
  readonly holdsBlocks: boolean;
  /** Whether it is in a table with headings, and its column has text in some row. */
  readonly holdsPlace: boolean;
}

const PARAGRAPHS = /^(?:p|h[1-6]|pre|blockquote|hr|table|ul|ol)$/;
const SIDES = /^(?:margin|padding)(?:-(?:left|right|inline.*))?$/;
/** These read rightly on the line: 1st, Acme®. */
const NEEDS_NO_SHIFT = /^(?:st|nd|rd|th|[^\p{L}\p{N}]*)$/u;
/** A piece of CSS's `content`: a string, an attribute, or another function, which gives no text here. */
const CONTENT = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|attr\(\s*([\w-]+)\s*\)|\w\((?:"[^"]*"|'[^']*'|[^)"'])*\)/gis;
const RULE = "-".repeat(40);

/** The plain-text alternative of an email: what a reader sees of the page on a desktop screen. */
export function textPart(page: Page, cascade: Cascade): string {
  const out = new PlainText();
  new TextWriter(page, cascade).writeNodes(page.roots, PLAIN, out);
  const text = out.finish().replace(/[^\S\n]+$/gm, "");
  return `${text.replace(/\n{3,}/g, "\n\n").replace(/^\n+|\n+$/g, "")}\n`;
}

class TextWriter {
  readonly #page: Page;
  readonly #cascade: Cascade;
  /** The number of each list's next item. */
  readonly #numbers = new Map<Element, number>();
  readonly #usedColumns = new Map<Element, ReadonlySet<number>>();

  constructor(page: Page, cascade: Cascade) {
    this.#page = page;
    this.#cascade = cascade;
  }

  /** Cells that stand side by side become a row, whether tags or CSS make them cells. */
  writeNodes(nodes: readonly Node[], outer: Look, out: PlainText): void {
    const isFlexible = /flex|grid/.test(outer.display);
    const isStacked = /column/.test(outer.style.get("flex-direction") ?? "") || outer.display.includes("grid");
    let cells: Cell[] = [];
    const endRow = (): void => {
      if (cells.length > 0) writeRow(cells, out, isFlexible && isStacked);
      cells = [];
    };
    for (const node of nodes) {
      if (node.kind === "comment") continue;
      if (node.kind !== "element") {
        if (node.text.trim() !== "") endRow();
        if (!isFoldedAway(node)) writeText(node.text, outer, out);
        continue;
      }
      const look = lookOf(node, outer, this.#cascade, this.#page);
      if (look.display === "none") continue;
      if (isFlexible || look.display === "table-cell") {
        const inner = new PlainText();
        this.#writeContent(node, look, inner);
        cells.push({
          name: node.name,
          text: inner.finish().trim(),
          gap: Math.max(inner.leadingGap, inner.trailingGap),
          holdsBlocks: inner.holdsBlocks,
          holdsPlace: this.#holdsPlace(node),
        });
      } else {
        endRow();
        this.#writeElement(node, look, out);
      }
    }
    endRow();
  }

  #holdsPlace(cell: Element): boolean {
    const row = cell.parent;
    const table = row?.parent?.parent;
    if (!row || table?.name !== "table") return false;
    const used = this.#usedColumns.get(table) ?? usedColumns(table);
    this.#usedColumns.set(table, used);
    return used.size > 0 && used.has(elementsIn(row).indexOf(cell));
  }

  #writeElement(element: Element, look: Look, out: PlainText): void {
    const { name } = element;
    const gap = gapAround(element, look);
    out.gap(gap);
    if (name === "br") out.lineBreak();
    else if (name === "hr") out.write(RULE);
    else if (name === "blockquote") out.write(this.#contentOf(element, look).replace(/^(?=.|\n)/gm, "> "));
    else if (look.display === "list-item") out.write(this.#listItem(element, look));
    else if (look.shift) this.#writeShifted(element, look, out);
    else this.#writeContent(element, look, out);
    out.gap(gap);
  }

  #writeShifted(element: Element, look: Look, out: PlainText): void {
    const inner = new PlainText();
    this.#writeContent(element, { ...look, isStruck: false }, inner);
    const text = inner.finish();
    const sign = NEEDS_NO_SHIFT.test(text) ? "" : look.shift === "sup" ? "^" : "_";
    out.gap(inner.leadingGap);
    out.write(sign && /\s/.test(text) ? `${sign}(${text})` : sign + text, look.isStruck);
    out.gap(Math.max(inner.trailingGap, GAP.betweenLikes));
  }

  #writeContent(element: Element, look: Look, out: PlainText): void {
    const { name, attributes, children } = element;
    if (name === "img" && !look.isInvisible) {
      out.gap(GAP.betweenWords);
      writeText(attributes.get("alt") ?? "", { ...PLAIN, isStruck: look.isStruck }, out);
      out.gap(GAP.betweenWords);
    }
    const start = out.length;
    writeText(this.#generated(element, "before"), look, out);
    if (name === "input" || name === "select") writeText(answerOf(element), look, out);
    else this.writeNodes(children, look, out);
    writeText(this.#generated(element, "after"), look, out);
    const target = name === "a" ? (attributes.get("href") ?? "").trim().replace(/^mailto:/i, "") : "";
    if (target === "" || target.startsWith("#")) return;
    const label = out.since(start).trim();
    if (label !== "" && label !== target) out.append(`<${target}>`);
    if (label === "" && !look.isInvisible && (children.length === 0 || holdsImage(element))) out.append(target);
  }

  #contentOf(element: Element, look: Look): string {
    const out = new PlainText();
    this.#writeContent(element, look, out);
    return out.finish();
  }

  #listItem(item: Element, look: Look): string {
    const list = item.parent;
    let marker = " * ";
    if (list?.name === "ol") {
      const given = (element: Element, name: string) => /^-?\d+/.exec(element.attributes.get(name) ?? "")?.[0];
      const isReversed = list.attributes.has("reversed");
      const first = () => given(list, "start") ?? (isReversed ? elementsIn(list).length : 1);
      const number = Number(given(item, "value") ?? this.#numbers.get(list) ?? first());
      this.#numbers.set(list, number + (isReversed ? -1 : 1));
      marker = ` ${numeral(number, list.attributes.get("type"))}. `;
    }
    const text = this.#contentOf(item, look);
    return text && marker + text.replaceAll("\n", `\n${" ".repeat(marker.length)}`);
  }

  /** The text that CSS puts before or after an element's content, such as a separator. */
  #generated(element: Element, part: string): string {
    if (!this.#cascade.get(element)?.some(({ selector }) => selector?.part === part)) return "";
    const style = styleOf(element, this.#cascade, ({ isOnDesktop }) => isOnDesktop, part);
    if (style.get("display") === "none") return "";
    const pieces = [...(style.get("content") ?? "").matchAll(CONTENT)].map(([, double, single, attribute]) => {
      if (attribute) return element.attributes.get(attribute.toLowerCase()) ?? "";
      return decodeEscapes(double ?? single ?? "");
    });
    return pieces.join("");
  }
}

function writeText(text: string, look: Look, out: PlainText): void {
  if (text === "") return;
  out.setSize(look.size);
  if (!showsText(look)) out.gap(GAP.space);
  else if (look.keeps === "spaces") writeLines(text, out, (line) => out.write(line, look.isStruck));
  else if (look.keeps === "lines") writeLines(text, out, (line) => out.flow(line, look.isStruck));
  else out.flow(text, look.isStruck);
}

function writeLines(text: string, out: PlainText, write: (line: string) => void): void {
  for (const [index, line] of text.split("\n").entries()) {
    if (index > 0) out.lineBreak();
    write(line);
  }
}

/** A row of values becomes one line. In a row that only arranges blocks, the cells follow one another. */
function writeRow(all: readonly Cell[], out: PlainText, isStacked: boolean): void {
  const isFilled = ({ text }: Cell): boolean => text !== "";
  const filled = all.filter(isFilled);
  // An empty cell between values keeps its place, so that they stay under their headings. One at the edge is padding,
  // unless the values after it would move under the wrong headings.
  const cells = all.slice(
    all.findIndex((cell) => isFilled(cell) || cell.holdsPlace),
    all.findLastIndex(isFilled) + 1,
  );
  const texts = cells.map(({ text }) => text);
  const [label = "", value] = texts;
  // Two cells of several lines each cannot be told apart on shared lines.
  const isTall = cells.some(({ holdsBlocks }) => holdsBlocks) || texts.filter((text) => text.includes("\n")).length > 1;
  // Without a blank line, a tall row's last value would seem to belong to the next row.
  const around = isTall && filled.length > 1 ? GAP.paragraph : GAP.line;
  out.gap(around);
  if (isStacked || isTall || cells.length < 2) {
    for (const { text, gap } of filled) {
      out.gap(gap);
      out.write(text);
      out.gap(Math.max(gap, GAP.line));
    }
  } else if (cells.map(({ name }) => name).join() === "th,td" && label !== "") {
    out.write(`${label}${/[:?]$/.test(label) ? "" : ":"} ${value}`);
  } else out.write(texts.join(" | ").replace(/^ |(?<=\|) (?= \|)/g, ""));
  out.gap(around);
}

function gapAround({ name, parent }: Element, { display, style, shift }: Look): number {
  if (display.startsWith("inline") || display === "contents") {
    if (/left|right/.test(style.get("float") ?? "") || /absolute|fixed/.test(style.get("position") ?? "")) {
      return GAP.space;
    }
    if (shift) return GAP.none;
    if (display.startsWith("inline-")) return GAP.space;
    return [...style].some(([property, value]) => SIDES.test(property) && /[1-9]/.test(value)) ? GAP.space : GAP.none;
  }
  const isNestedList = parent?.name === "li" && /^[ou]l$/.test(name);
  return PARAGRAPHS.test(name) && !isNestedList ? GAP.paragraph : GAP.line;
}

/** The columns that have text in some row. A table without headings only arranges things, and has none. */
function usedColumns(table: Element): Set<number> {
  const sections = elementsIn(table);
  const rows = sections.flatMap(elementsIn).map(elementsIn);
  const isHeadings = (cells: readonly Element[]): boolean => cells.filter(({ name }) => name === "th").length > 1;
  if (!sections.some(({ name }) => name === "thead") && !rows.some(isHeadings)) return new Set();
  return new Set(rows.flatMap((cells) => cells.flatMap((cell, column) => (textOf(cell).trim() ? [column] : []))));
}

/** What a form's field shows. */
function answerOf(field: Element): string {
  const { name, attributes } = field;
  if (name === "select") {
    const options = elementsIn(field).flatMap((child) => (child.name === "optgroup" ? elementsIn(child) : [child]));
    const selected = options.filter((option) => option.attributes.has("selected"));
    if (attributes.has("multiple")) return selected.map(textOf).join(", ");
    const shown = selected.at(-1) ?? options[0];
    return shown ? textOf(shown) : "";
  }
  const type = attributes.get("type")?.toLowerCase();
  if (type === "checkbox" || type === "radio") return attributes.has("checked") ? "[x]" : "[ ]";
  return type === "hidden" || type === "password" ? "" : (attributes.get("value") ?? "");
}

function elementsIn({ children }: Element): Element[] {
  return children.filter((node) => node.kind === "element");
}

function holdsImage(node: Node): boolean {
  return node.kind === "element" && (node.name === "img" || node.children.some(holdsImage));
}

function numeral(number: number, type = "1"): string {
  const ones = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
  let text = String(number);
  if (/^a$/i.test(type) && number > 0 && number <= 26) text = (number + 9).toString(36);
  if (/^i$/i.test(type) && number > 0 && number < 40) text = "x".repeat(number / 10) + ones[number % 10];
  return /[AI]/.test(type) ? text.toUpperCase() : text;
}
