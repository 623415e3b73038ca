import { posix } from "node:path";
import { DOMParser } from "@xmldom/xmldom";
import { strFromU8, unzipSync } from "fflate";

// Reads a merged file with fflate and xmldom, and is as strict as Word is known to be.

function parse(xml) {
  const onError = (_level, message) => {
    throw new Error(message);
  };
  return new DOMParser({ onError }).parseFromString(xml, "text/xml").documentElement;
}

const childrenOf = (element) => [...element.childNodes].filter((node) => node.nodeType === 1);
const all = (root, name) => [...root.getElementsByTagName(name)];

/** Its children, with content controls taken for what they hold. */
const contentOf = (element) =>
  childrenOf(element).flatMap((child) => (/^w:sdt(?:Content)?$/.test(child.tagName) ? contentOf(child) : [child]));

function textOf(element) {
  if (element.tagName === "w:t") return element.textContent;
  if (/^(?:w:pPr|w:drawing|mc:AlternateContent)$/.test(element.tagName)) return "";
  return { "w:br": "\n", "w:tab": "\t" }[element.tagName] ?? childrenOf(element).map(textOf).join("");
}

/** A paragraph is its text, and a table is its rows, each of which is its cells, joined by " | ". */
export function blocksOf(container) {
  return contentOf(container).flatMap((block) => {
    if (block.tagName === "w:p") return [textOf(block)];
    if (block.tagName !== "w:tbl") return [];
    const named = (parent, name) => contentOf(parent).filter((one) => one.tagName === name);
    const cellText = (cell) => blocksOf(cell).flat().join(" ¶ ");
    return [named(block, "w:tr").map((row) => named(row, "w:tc").map(cellText).join(" | "))];
  });
}

export function inspect(bytes: Uint8Array) {
  const files = unzipSync(bytes);
  const xml = (name) => strFromU8(files[name]);
  const roots = new Map(
    Object.keys(files).flatMap((name) => (/\.(?:xml|rels)$/.test(name) ? [[name, parse(xml(name))]] : [])),
  );
  const relationshipsOf = (part) => {
    const root = roots.get(posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`));
    return root ? childrenOf(root) : [];
  };
  const main = [...roots].find(([, root]) => root.tagName === "w:document")[0];
  const find = (name, part = main) => all(roots.get(part), name);
  const values = (name, attribute, part = main) => find(name, part).map((one) => one.getAttribute(attribute));
  const targets = (name, attribute, part = main) =>
    values(name, attribute, part).map((id) =>
      relationshipsOf(part)
        .find((one) => one.getAttribute("Id") === id)
        ?.getAttribute("Target"),
    );
  // The settings name the separators of notes, with elements that are called as notes are.
  const stories = new Map([...roots].filter(([, root]) => root.tagName !== "w:settings"));
  return {
    files,
    xml,
    find,
    values,
    targets,
    body: blocksOf(find("w:body")[0]),
    blocksIn: (part) => blocksOf(roots.get(part)),
    faults: [
      ...packageFaults(files, roots, relationshipsOf),
      ...idFaults(stories),
      ...[...stories.values()].flatMap(contentFaults),
    ],
  };
}

function* packageFaults(files, roots, relationshipsOf) {
  const types = childrenOf(roots.get("[Content_Types].xml"));
  for (const name of Object.keys(files)) {
    const covers = (type) =>
      type.getAttribute("PartName") === `/${name}` || name.endsWith(`.${type.getAttribute("Extension")}`);
    if (name !== "[Content_Types].xml" && !types.some(covers)) yield `${name} has no content type`;
  }
  for (const [part, root] of roots) {
    const relationships = relationshipsOf(part);
    const ids = relationships.map((one) => one.getAttribute("Id"));
    yield* repeated(`relationship of ${part}`, ids);
    for (const one of relationships) {
      const target = one.getAttribute("Target");
      if (one.getAttribute("TargetMode") !== "External") {
        if (!files[posix.resolve("/", posix.dirname(part), target).slice(1)]) yield `${target} is missing`;
      } else if (!URL.canParse(target) || /[\s"<>]|\[\[|%5b%5b/i.test(target)) yield `${target} is no address`;
    }
    for (const element of all(root, "*")) {
      for (const id of ["r:id", "r:embed"].map((name) => element.getAttribute(name)))
        if (id !== null && !ids.includes(id)) yield `${part} has no relationship "${id}"`;
    }
  }
}

function* idFaults(roots) {
  const values = (name, attribute) =>
    [...roots.values()].flatMap((root) => all(root, name).flatMap((one) => one.getAttribute(attribute) ?? []));
  for (const pair of [
    "wp:docPr id",
    "v:shape id",
    "v:shape o:spid",
    "w:id w:val",
    "w:p w14:paraId",
    "w:tr w14:paraId",
    "w:bookmarkStart w:id",
    "w:bookmarkStart w:name",
    "w:footnote w:id",
    "w:footnoteReference w:id",
    "w:commentReference w:id",
    "w:num w:numId",
  ])
    yield* repeated(pair, values(...pair.split(" ")));
  const sorted = (name) => values(name, "w:id").sort().join();
  for (const kind of ["bookmark", "commentRange"])
    if (sorted(`w:${kind}Start`) !== sorted(`w:${kind}End`)) yield `a ${kind} has only one end`;
  // LibreOffice pairs notes with their references by order.
  const notes = [...roots.values()]
    .flatMap((root) => all(root, "w:footnote"))
    .filter((note) => !note.hasAttribute("w:type"));
  if (notes.map((note) => note.getAttribute("w:id")).join() !== values("w:footnoteReference", "w:id").join())
    yield "the notes do not match their references";
  for (const id of values("w:numId", "w:val"))
    if (id !== "0" && !values("w:num", "w:numId").includes(id)) yield `list ${id} is missing`;
}

function* repeated(what, values) {
  if (new Set(values).size < values.length) yield `a ${what} is repeated`;
}

const MARKS = "bookmarkStart bookmarkEnd commentRangeStart commentRangeEnd proofErr sdtPr sdtEndPr";
const BLOCKS = `p tbl ${MARKS}`;
const ALLOWED = {
  "w:body": `${BLOCKS} sectPr`,
  "w:tc": `${BLOCKS} tcPr`,
  "w:hdr": BLOCKS,
  "w:ftr": BLOCKS,
  "w:footnote": BLOCKS,
  "w:txbxContent": BLOCKS,
  "w:tbl": `tblPr tblGrid tr ${MARKS}`,
  "w:tr": `tblPrEx trPr tc ${MARKS}`,
  "w:p": `pPr r hyperlink fldSimple ${MARKS}`,
  "w:hyperlink": `r ${MARKS}`,
  "w:t": "",
};

function contentFaults(root) {
  const faults = [];
  let openFields = 0;
  for (const element of [root, ...all(root, "*")]) {
    const { tagName } = element;
    const names = contentOf(element).map((child) => child.localName);
    const stray = names.find((name) => ALLOWED[tagName]?.split(" ").includes(name) === false);
    if (stray) faults.push(`${tagName} holds a ${stray}`);
    if (ALLOWED[tagName]?.startsWith(BLOCKS) && names.findLast((name) => name === "p" || name === "tbl") !== "p")
      faults.push(`a ${tagName} does not end in a paragraph`);
    if (tagName === "w:tbl" && !names.includes("tr")) faults.push("a table has no rows");
    if (tagName === "w:sdtContent" && childrenOf(element).length === 0) faults.push("a content control is empty");
    if (
      /^w:(?:p|r|tc)Pr$/.test(tagName) &&
      element.parentNode.tagName === tagName.slice(0, -2) &&
      childrenOf(element.parentNode)[0] !== element
    )
      faults.push(`a ${tagName} is not first`);
    if (tagName === "w:t" && /^\s|\s$/.test(element.textContent) && element.getAttribute("xml:space") !== "preserve")
      faults.push("a space would be lost");
    if (tagName === "w:fldChar")
      openFields += { begin: 1, separate: 0, end: -1 }[element.getAttribute("w:fldCharType")];
  }
  return openFields === 0 ? faults : [...faults, "a field has only one end"];
}
