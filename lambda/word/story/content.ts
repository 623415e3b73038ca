import { type Element, isElement, isMarkerNode, type Node } from "../package/elements.ts";

// What Word's elements are, as far as merging cares.

const names = (list: string): ReadonlySet<string> => new Set(list.split(" ").map((name) => `w:${name}`));

/** They describe their parent, and come first in it. */
export const PROPERTIES = names("pPr rPr sdtPr sdtEndPr smartTagPr customXmlPr tblPr tblGrid tblPrEx trPr tcPr");

/** The two ends of bookmarks and the like. They may stand between runs, paragraphs or rows. */
export const RANGE_MARKS = names("bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd permStart permEnd");

const UNSEEN = names("proofErr lastRenderedPageBreak commentReference");

/** They hold runs, paragraphs or rows, and change nothing about them. Google Docs puts `w:sdt` around all sorts. */
export const WRAPPERS = names("sdt sdtContent customXml");

/** They can be cut in two, and are nothing without content. */
export const INLINE = new Set([...WRAPPERS, ...names("t r hyperlink smartTag dir bdo")]);

/** They hold paragraphs and tables, and must end in a paragraph. */
export const CONTAINERS = names("body tc txbxContent hdr ftr footnote endnote");

/** The character that an element of a run stands for, if it does. */
export function characterOf(element: Element): string | undefined {
  switch (element.name) {
    case "w:tab":
    case "w:ptab":
      return "\t";
    case "w:cr":
      return "\n";
    case "w:br":
      return (element.get("w:type") ?? "textWrapping") === "textWrapping" ? "\n" : undefined;
    case "w:noBreakHyphen":
      return "\u2011";
    case "w:softHyphen":
      return "\u00ad";
    default:
      return undefined;
  }
}

/** Whether anything in it would show. With `spaceCounts`, spaces, tabs and line breaks do. */
export function hasContent(element: Element, spaceCounts: boolean): boolean {
  return element.children.some((node) => {
    if (typeof node === "string") return element.name === "w:t" && (spaceCounts ? node : node.trim()) !== "";
    if (!isElement(node)) return !isMarkerNode(node);
    if (PROPERTIES.has(node.name) || RANGE_MARKS.has(node.name) || UNSEEN.has(node.name)) return false;
    if (INLINE.has(node.name)) return hasContent(node, spaceCounts);
    return spaceCounts || characterOf(node) === undefined;
  });
}

/** What must outlive an element that goes: the markers and the range marks in it. */
export function remainsOf(element: Element): Node[] {
  return element.children.flatMap((node) => {
    if (!isElement(node)) return isMarkerNode(node) ? [node] : [];
    return RANGE_MARKS.has(node.name) ? [node] : remainsOf(node);
  });
}

/** A paragraph that ends a section carries the section's settings. */
export function sectionOf(paragraph: Element): Element | undefined {
  return paragraph.child("w:pPr")?.child("w:sectPr");
}

/** Optional ids, which no two elements may share. */
export function dropOptionalIds(element: Element): void {
  for (const name of ["w14:paraId", "w14:textId", "w14:anchorId", "wp14:anchorId", "wp14:editId"]) element.unset(name);
}
