import { type Block, matchBlocks } from "../../template/markers/blocks.ts";
import { type Marker, markerFault } from "../../template/markers/marker.ts";
import type { Cut } from "../output.ts";
import { type Element, isElement, isMarkerNode, type MarkerNode, type Node } from "../package/elements.ts";
import { dropOptionalIds, hasContent, INLINE, PROPERTIES, remainsOf, sectionOf } from "./content.ts";

/** The paragraphs that markers have cut up, by their stretches. */
export type Cuts = Map<Element, Cut>;

/**
 * Moves the markers of each block until they are children of one element. What lies between them is then whole runs,
 * paragraphs or rows, and the XML stays balanced however often it is written.
 */
export function placeBlocks(root: Element, cuts: Cuts): void {
  const nodes = markersIn(root);
  const blocks = matchBlocks(nodes.map(({ marker }) => marker));
  const paragraphs = new Set(nodes.map(({ parent }) => parent.closest("w:p")));
  for (const paragraph of paragraphs) if (paragraph && !hasContent(paragraph, false)) clearParagraph(paragraph);
  const placer = new Placer(nodes, cuts);
  // Outer blocks first, so that the markers of inner ones end up nearer to their content.
  for (const block of blocks.reverse()) placer.place(block);
}

function markersIn(element: Element, found: MarkerNode[] = []): MarkerNode[] {
  for (const node of element.children) {
    if (isMarkerNode(node)) found.push(node);
    else if (isElement(node)) markersIn(node, found);
  }
  return found;
}

/** A paragraph of markers alone goes, unless it ends a section, or is all that gives a cell its height. */
function clearParagraph(paragraph: Element): void {
  const { parent } = paragraph;
  const isAlone = parent?.name === "w:tc" && parent.elements.every((one) => one === paragraph || one.name === "w:tcPr");
  const remains = remainsOf(paragraph);
  const stays = isAlone || sectionOf(paragraph);
  paragraph.replaceWith(stays ? [...remains, paragraph.fill(propertiesOf(paragraph))] : remains);
}

class Placer {
  readonly #nodes: readonly MarkerNode[];
  readonly #order: ReadonlyMap<Marker, number>;
  readonly #cuts: Cuts;
  /** For each row that markers were taken out of: the last that went before it, and the first that went after it. */
  readonly #around = new Map<Element, { before: number; after: number }>();

  constructor(nodes: readonly MarkerNode[], cuts: Cuts) {
    this.#nodes = nodes;
    this.#order = new Map(nodes.map(({ marker }, index) => [marker, index]));
    this.#cuts = cuts;
  }

  place({ heads, end }: Block): void {
    const nodes = [...heads, end].flatMap((marker) => this.#nodes[this.#orderOf(marker)] ?? []);
    const paths = nodes.map(({ parent }) => pathTo(parent));
    const [first = []] = paths;
    const shared = first.filter((element, depth) => paths.every((path) => path[depth] === element));
    const below = paths.map((path) => path.slice(shared.length));
    const isRows = below.some((path) => path.some(({ name }) => name === "w:tc"));
    const crossable = ({ name }: Element): boolean =>
      INLINE.has(name) || name === "w:p" || (isRows && (name === "w:tc" || name === "w:tr"));
    const stray = nodes[below.findLastIndex((path) => !path.every(crossable))];
    if (stray) throw misplaced(stray.marker, heads[0]);
    const rows = isRows ? paths.map((path) => rowOf(path, shared)) : [];
    const moving = nodes.flatMap((node, index) => this.#leaveRow(node, rows[index], rows[index - 1]));
    const target = commonParent(moving);
    for (const node of moving) while (node.parent !== target) this.#leaveParent(node);
  }

  /** Cuts the marker's parent in two, and puts the marker between the halves. A half that shows nothing goes. */
  #leaveParent(node: MarkerNode): void {
    const left = node.parent;
    const outer = left.parent;
    const index = left.children.indexOf(node);
    const right = left
      .emptyCopy()
      .fill([...propertiesOf(left).map((one) => one.copy()), ...left.children.slice(index + 1)]);
    left.fill(left.children.slice(0, index));
    const isParagraph = left.name === "w:p";
    if (isParagraph) {
      sectionOf(left)?.remove();
      const whole = this.#cuts.get(left) ?? { paragraph: left };
      this.#cuts.set(left, { ...whole, until: node.marker.start });
      this.#cuts.set(right, { ...whole, from: node.marker.start });
    }
    const [keepsLeft, keepsRight] = [left, right].map((half) => hasContent(half, !isParagraph) || sectionOf(half));
    if (keepsLeft) {
      dropOptionalIds(right);
      right.child("w:sdtPr")?.child("w:id")?.remove();
    }
    outer?.splice(outer.children.indexOf(left), 1, [
      ...(keepsLeft ? [left] : remainsOf(left)),
      node,
      ...(keepsRight ? [right] : remainsOf(right)),
    ]);
  }

  /** `previous` is the row of the block's marker before this one. Gives the marker, after any that went with it. */
  #leaveRow(node: MarkerNode, row: Element | undefined, previous: Element | undefined): MarkerNode[] {
    if (!row || !pathTo(node.parent).includes(row)) return [node];
    const shows = showingParts(row);
    if (shows.every(isMarkerNode)) {
      row.replaceWith(remainsOf(row));
      return [node];
    }
    const { kind } = node.marker;
    const endsRow = shows.slice(shows.indexOf(node)).every(isMarkerNode);
    if (kind === "else" && row === previous && !endsRow) {
      throw markerFault(
        node.marker,
        "This block keeps or leaves out whole rows, so its #else cannot be in the middle of one. Move it to the start of the next row, or give each cell an #if and an #end of its own.",
      );
    }
    const goesAfter = kind === "end" || (kind === "else" && endsRow);
    // A #let next to the marker, on the outside of the block, stays outside it.
    const step = goesAfter ? 1 : -1;
    const moving = [node];
    for (let at = this.#orderOf(node.marker) + step; ; at += step) {
      const neighbour = this.#nodes[at];
      if (neighbour?.marker.kind !== "let" || !shows.includes(neighbour)) break;
      moving.unshift(neighbour);
    }
    for (const one of moving) this.#moveBeside(one, row, goesAfter);
    return moving;
  }

  #moveBeside(node: MarkerNode, row: Element, goesAfter: boolean): void {
    const order = this.#orderOf(node.marker);
    const around = this.#around.get(row) ?? { before: -1, after: Number.POSITIVE_INFINITY };
    if (goesAfter) around.after = Math.min(around.after, order);
    else around.before = Math.max(around.before, order);
    this.#around.set(row, around);
    if (around.before > around.after) {
      throw markerFault(
        node.marker,
        "Markers in different cells stand for whole rows, but this row ends one block and starts another. Give each block rows of its own, or keep its markers within one cell.",
      );
    }
    node.parent.splice(node.parent.children.indexOf(node), 1, []);
    row.replaceWith(goesAfter ? [row, node] : [node, row]);
  }

  #orderOf(marker: Marker): number {
    return this.#order.get(marker) ?? -1;
  }
}

/** From the root down. */
function pathTo(element: Element): Element[] {
  const path: Element[] = [];
  for (let at: Element | undefined = element; at; at = at.parent) path.push(at);
  return path.reverse();
}

function commonParent(nodes: readonly MarkerNode[]): Element | undefined {
  const [first = [], ...others] = nodes.map(({ parent }) => pathTo(parent));
  return first.findLast((element, depth) => others.every((path) => path[depth] === element));
}

/** The row that a marker is in, of the table that all the block's markers are in. */
function rowOf(path: readonly Element[], shared: readonly Element[]): Element | undefined {
  const table = shared.findLastIndex(({ name }) => name === "w:tbl");
  return path.slice(table).find(({ name }) => name === "w:tr");
}

/** The markers of a row, and between them whatever shows. */
function showingParts(element: Element): Node[] {
  return element.children.flatMap((node) => {
    if (isMarkerNode(node)) return [node];
    if (isElement(node) && (INLINE.has(node.name) || node.name === "w:tc" || node.name === "w:p"))
      return showingParts(node);
    const alone = element.emptyCopy();
    alone.children = [node];
    return hasContent(alone, false) ? [node] : [];
  });
}

function propertiesOf(element: Element): Element[] {
  return element.elements.filter(({ name }) => PROPERTIES.has(name));
}

function misplaced(marker: Marker, head: Marker): Error {
  const partner = marker === head ? "its #end" : `its #${head.kind}`;
  return markerFault(
    marker,
    `This #${marker.kind} is in a table, text box or field that ${partner} is not in. Type both in one paragraph, in paragraphs of the same cell, text box or page, or in cells of one table.`,
  );
}
