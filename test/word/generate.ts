import fc from "fast-check";
import {
  bookmark,
  cell,
  control,
  escaped,
  field,
  footnote,
  link,
  numbered,
  p,
  picture,
  row,
  run,
  table,
  textBox,
} from "./build.ts";

// Generated templates, as a model that can be both written out as Word might store it and worked out directly.

/** The data: every item has a value, a flag, and items of its own. */
export interface Item {
  value: string;
  flag: boolean;
  items: Item[];
}

const value = fc.string({ unit: fc.constantFrom(..."ab <>&\"'\n\t]é😀"), maxLength: 4 }).map((text) => `(${text})`);
const itemTo = (depth) =>
  fc.record({
    value,
    flag: fc.boolean(),
    items: depth === 0 ? fc.constant([]) : fc.array(itemTo(depth - 1), { maxLength: 3 }),
  });
export const data = itemTo(2);

export const xmlOf = ({ value, flag, items }: Item) =>
  `<I><V>${escaped(value)}</V>${flag ? "<F>y</F>" : ""}${items.map(xmlOf).join("")}</I>`;

const some = (one, minLength = 1) => fc.array(one, { minLength, maxLength: 3 });
const blockOf = (content) =>
  fc.record({
    head: fc.constantFrom("each I", "if F"),
    inner: some(content),
    otherwise: fc.option(some(content), { nil: undefined }),
    // Whether the markers have paragraphs or rows of their own.
    apart: fc.boolean(),
  });

const ORNAMENTS = ["picture", "link", "note", "box", "field"];
const inlineTo = (depth) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom("x", "y z", "[[V]]", "[[concat(V, ‘’)]]") },
    { weight: 1, arbitrary: fc.constantFrom(...ORNAMENTS) },
    ...(depth > 0 ? [{ weight: 1, arbitrary: blockOf(inlineTo(depth - 1)) }] : []),
  );
const paragraph = fc.record({ inline: some(inlineTo(1), 0).map((inline) => ["¬", ...inline, "·"]) });
const rowTo = (depth) => {
  // Each cell starts and ends with a paragraph, which can take the markers of a block of rows.
  const content = (depth > 0 ? fc.array(flowTo(depth - 1), { maxLength: 1 }) : fc.constant([])).chain((middle) =>
    middle.length > 0 ? fc.tuple(paragraph, fc.constant(middle[0]), paragraph) : fc.tuple(paragraph),
  );
  const plain = fc.record({ cells: fc.tuple(content, content) });
  return depth > 0 ? fc.oneof(plain, blockOf(rowTo(depth - 1))) : plain;
};
function flowTo(depth) {
  if (depth === 0) return paragraph;
  return fc.oneof(paragraph, blockOf(flowTo(depth - 1)), fc.record({ rows: some(rowTo(depth - 1)) }));
}
export const body = some(flowTo(3));

/** What the model gives for an item, in the shape of `blocksOf`. */
export function expected(flow, item: Item) {
  const blocks = unroll(flow, item).flatMap(([node, at]) => {
    if (node.inline) return [unroll(node.inline, at).map(textOf).join("")];
    const rows = unroll(node.rows, at).map(([{ cells }, inRow]) =>
      cells.map((one) => expected(one, inRow).flat().join(" ¶ ")).join(" | "),
    );
    return rows.length > 0 ? [rows] : [];
  });
  return typeof blocks.at(-1) === "string" ? blocks : [...blocks, ""];
}

function textOf([text, item]) {
  if (text.startsWith("[[") || text === "link") return item.value;
  return ORNAMENTS.includes(text) ? ({ field: "1" }[text] ?? "") : text;
}

function unroll(nodes, item: Item) {
  return nodes.flatMap((node) => {
    if (!node.head) return [[node, item]];
    const rounds = node.head === "each I" ? item.items : item.flag ? [item] : [];
    return rounds.length > 0
      ? rounds.flatMap((round) => unroll(node.inner, round))
      : unroll(node.otherwise ?? [], item);
  });
}

/** Writes a model as XML. `choices` decide where runs break, and what an editor leaves between them. */
export function written(flow, choices: number[]) {
  let turn = 0;
  let lastId = 0;
  const footnotes = [];
  const oneIn = (odds) => choices[turn++ % choices.length] % odds === 0;
  const wrapped = (xml) => (oneIn(7) ? control(++lastId, xml) : xml);
  const openBookmarks = [];

  function between() {
    if (oneIn(5)) return '<w:proofErr w:type="spellStart"/>';
    if (!oneIn(6)) return "";
    if (openBookmarks.length > 0) return openBookmarks.pop();
    const [start, end] = bookmark(++lastId, `mark${lastId}`);
    openBookmarks.push(end);
    return start;
  }

  function runs(text) {
    const pieces = [""];
    for (const character of text) pieces.push(oneIn(4) ? character : pieces.pop() + character);
    return pieces.map((piece) => wrapped(run(piece, oneIn(3) ? "<w:b/>" : "")) + between()).join("");
  }

  const ornaments = {
    picture: () => picture(++lastId, "[[$image]]"),
    link: () => link("web", "[[V]]"),
    note: () => footnote(footnotes.push("[[V]]")),
    box: () => textBox(++lastId, "[[#each I]]", "[[V]]", "[[#end]]"),
    field: () => field([" PAGE "], "1"),
  };

  /** Spells blocks out. `own` makes a marker a paragraph or row; `join` puts it at an edge of one, or gives undefined. */
  function spell(nodes, own, join?) {
    return nodes.flatMap((node) => {
      if (!node.head) return [node];
      const branch = (head, content) => {
        const [first, ...rest] = spell(content, own, join);
        const joined = !node.apart && join?.(first, head, 0);
        return joined ? [joined, ...rest] : [own(head), first, ...rest];
      };
      const all = [
        ...branch(`[[#${node.head}]]`, node.inner),
        ...(node.otherwise ? branch("[[#else]]", node.otherwise) : []),
      ];
      // With both markers in one paragraph, only its text would repeat.
      const joined = !node.apart && !(all.length === 1 && all[0].inline) && join?.(all.at(-1), "[[#end]]", -1);
      return joined ? all.with(-1, joined) : [...all, own("[[#end]]")];
    });
  }
  const inParagraph = ({ inline }, marker, edge) =>
    inline && { inline: edge === 0 ? [marker, ...inline] : [...inline, marker] };
  const inRow = ({ cells }, marker, edge) => ({
    cells: cells.with(edge, cells.at(edge).with(edge, inParagraph(cells.at(edge).at(edge), marker, edge))),
  });
  const ownParagraph = (marker) => ({ inline: [marker] });
  const ownRow = (marker) => ({ cells: [[ownParagraph(marker)], [{ inline: [] }]] });

  function paragraphXml(inline) {
    const stretches = spell(inline, String).map((text) => (ORNAMENTS.includes(text) ? `\0${text}\0` : text));
    const content = stretches
      .join("")
      .split("\0")
      .map((text, index) => (index % 2 ? ornaments[text]() : runs(text)));
    return `<w:p w14:paraId="${String(++lastId).padStart(8, "0")}">${oneIn(4) ? numbered(1) : ""}${content.join("")}</w:p>`;
  }

  function flowXml(nodes) {
    const rowXml = ({ cells }) => wrapped(row(...cells.map((one) => cell(flowXml(one)))));
    return spell(nodes, ownParagraph, inParagraph)
      .map(({ inline, rows }) =>
        wrapped(inline ? paragraphXml(inline) : table(...spell(rows, ownRow, inRow).map(rowXml))),
      )
      .join("");
  }

  const xml = flowXml(flow) + p("end", ...openBookmarks);
  return { xml, footnotes, links: { web: "https://example.com/?v=%5b%5bV%5d%5d" } };
}
