import { describe, expect, it } from "vitest";
import { mergeDocx } from "../../lambda/index.ts";
import {
  blocks,
  bookmark,
  cell,
  control,
  docx,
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
import { inspect } from "./inspect.ts";
import { failure, merged, ORDER } from "./merged.ts";

const HEAD = row("Item", "Price");

describe("markers in Word", () => {
  it.each([
    ["in one paragraph repeat text", ["a [[#each Line]]<[[Item]]>[[#end]] b"], ["a <Pen><Ink> b"]],
    ["in one paragraph leave it, even empty", ["[[#if not(Paid)]]due[[#end]]", "b"], ["", "b"]],
    [
      "in paragraphs of their own go",
      ["a", " [[#each Line]] ", "[[Item]]", "", "[[#end]]", "b"],
      ["a", "Pen", "", "Ink", "", "b"],
    ],
    [
      "at the edges of paragraphs repeat those",
      ["[[#each Line]][[Item]]", "[[Price]][[#end]]"],
      ["Pen", "2", "Ink", "5"],
    ],
    [
      "keep outside text outside",
      ["Items:[[#each Line]]", "[[Item]]", "[[#end]]Done"],
      ["Items:", "Pen", "Ink", "Done"],
    ],
    ["do not break a sentence", ["a [[#if Paid]]b", "c[[#else]]d[[#end]] e"], ["a b", "c e"]],
    [
      "choose among branches",
      ["[[#if @id = 1]]", "a", "[[#else if @id = 7]]", "b", "[[#else]]", "c", "[[#end]]"],
      ["b"],
    ],
    ["set variables", ["[[#let n = sum(Line/Price)]]", "[[$n]]"], ["7"]],
    ["leave a body a paragraph", ["[[#each Nope]]", "a", "[[#end]]"], [""]],
    [
      "in two cells repeat the row",
      [table(HEAD, row("[[#each Line]][[Item]]", "[[Price]][[#end]]")), ""],
      [["Item | Price", "Pen | 2", "Ink | 5"], ""],
    ],
    [
      "in two rows repeat both",
      [table(row("[[#each Line]][[Item]]", "a"), row("b[[#end]]", "[[Price]]")), ""],
      [["Pen | a", "b | 2", "Ink | a", "b | 5"], ""],
    ],
    [
      "in rows of their own go",
      [table(row("[[#each Line]]", ""), row("[[Item]]", "a"), row("[[#end]]", "")), ""],
      [["Pen | a", "Ink | a"], ""],
    ],
    [
      "in one cell stay in it",
      [table(row(cell("[[#each Line]]", "[[Item]]", "[[#end]]"), "a")), ""],
      [["Pen ¶ Ink | a"], ""],
    ],
    [
      "alone in a cell leave it there",
      [table(row("[[#each Line]]", "[[Item]]", "[[#end]]")), ""],
      [[" | Pen | ", " | Ink | "], ""],
    ],
    [
      "nest on one row",
      [table(row("[[#each Line]][[#each Tag]][[.]]", "[[../Item]][[#end]][[#end]]")), ""],
      [["x | Pen", "y | Pen", "z | Ink"], ""],
    ],
    [
      "give a row for no lines",
      [table(row("[[#each Nope]]a", "b"), row("[[#else]]none", "c[[#end]]")), ""],
      [["none | c"], ""],
    ],
    [
      "may have #else at a row's end",
      [table(row("[[#if Paid]]a", "b[[#else]]"), row("c", "d[[#end]]")), ""],
      [["a | b"], ""],
    ],
    [
      "keep a #let before a row's loop outside it",
      [table(row("[[#let n = Name]][[#each Line[$n]]][[$n]]", "a[[#end]]")), ""],
      [["Ann & Bo | a", "Ann & Bo | a"], ""],
    ],
    ["drop a table that has no rows left", ["a", table(row("[[#each Nope]]a", "b[[#end]]")), "b"], ["a", "b"]],
    ["leave an emptied cell a paragraph", [table(row(cell("[[#if Nope]]", "a", "[[#end]]"), "b")), ""], [[" | b"], ""]],
    [
      "leave a paragraph after a nested table",
      [table(row(cell("[[#if Paid]]", table(row("a")), "[[#end]]"))), ""],
      [["a ¶ "], ""],
    ],
    ["repeat whole tables", ["[[#each Line]]", table(row("[[Item]]")), "[[#end]]"], [["Pen"], ["Ink"], ""]],
    [
      "see through content controls",
      [control(1, p("[[#each Line]]")), control(2, blocks("[[Item]]", "[[#end]]", "b"))],
      ["Pen", "Ink", "b"],
    ],
    ["drop an emptied content control", [control(1, blocks("[[#if Nope]]", "a", "[[#end]]")), "b"], ["b"]],
    [
      "repeat rows in content controls",
      [table(control(1, row("[[#each Line]][[Item]]", "a")), control(2, row("b", "c[[#end]]"))), ""],
      [["Pen | a", "b | c", "Ink | a", "b | c"], ""],
    ],
  ])("%s", async (_, body, expected) => {
    expect((await merged(body)).body).toEqual(expected);
  });

  it("may stand inside a link at one end", async () => {
    const { body, find } = await merged(p("[[#each Line]]", link("a", "[[Item]][[#end]]!")), {
      links: { a: "https://example.com/" },
    });
    expect(body).toEqual(["PenInk!"]);
    expect(find("w:hyperlink")).toHaveLength(3);
  });

  it.each([
    ["outside and inside a table", ["[[#each Line]]", table(row("a", "stray [[#end]]"))]],
    ["in two tables", [table(row("[[#each Line]]a")), "", table(row("stray [[#end]]"))]],
    ["in a table and one inside it", [table(row("[[#each Line]]a", cell(table(row("stray [[#end]]")), "")))]],
    ["outside and inside a text box", [p("[[#each Line]][[#if Paid]]", textBox(1, "stray [[#end]]"))]],
    ["with #else in the middle of a row", [table(row("[[#if Paid]]a", "stray [[#else]]b", "c[[#end]]"))]],
    ["with two blocks on one row", [table(row("[[#if Paid]]a", "stray [[#end]]", "[[#if Paid]]c", "d[[#end]]"))]],
    ["around half a field", [p("stray [[#if Paid]]", field([" PAGE "], "1[[#end]]"))]],
  ])("are refused %s", async (_, body) => {
    expect(await failure(body)).toMatchObject({ name: "TemplateError", excerpt: expect.stringContaining("stray") });
  });
});

describe("what a loop repeats", () => {
  const loop = (...content) => ["[[#each Line]]", ...content, "[[#end]]"];

  it("gets ids of its own, apart from those of other parts", async () => {
    const [start, end] = bookmark(1, "item");
    const paragraph = p(start, picture(1, "logo"), textBox(2, "[[Item]]"), control(3, run("a")), end).replace(
      "<w:p>",
      '<w:p w14:paraId="0000000A">',
    );
    const { values } = await merged(loop(paragraph), {
      header: p(picture(4, "a"), picture(5, "b"), ...bookmark(6, "top")),
    });
    expect(values("wp:docPr", "id")).toHaveLength(4);
    expect(values("w:bookmarkStart", "w:name")).toEqual(["item", expect.stringMatching(/^item_/)]);
  });

  it.each([
    ["after a table", [table(row("inner")), "[[#end]]"]],
    ["in a content control", [control(1, p("[[#end]]"))]],
    ["in a content control after text", ["text", control(1, p("[[#end]]"))]],
    ["beside a bookmark", [...bookmark(1, "here"), "[[#end]]"]],
  ])("leaves a cell sound that held the marker of its row %s", async (_, content) => {
    const { body } = await merged(table(row("[[#each Line]][[Item]]", cell(...content))));
    expect(body[0].map((text) => text.split(" |")[0])).toEqual(["Pen", "Ink"]);
  });

  it("keeps a bookmark whole that both copies of a text box hold", async () => {
    const [start, end] = bookmark(0, "_GoBack");
    const { output } = await mergeDocx(docx(loop(p(textBox(1, p(start, "a", end))))), ORDER);
    const { values } = inspect(output);
    expect(values("w:bookmarkEnd", "w:id")).toEqual(values("w:bookmarkStart", "w:id"));
  });

  it.each(["chart", "diagram"])("cannot hold a %s, whose part the copies would share", async (kind) => {
    const drawing = picture(1, "").replace('2006/picture">', `2006/${kind}">`);
    expect((await failure(loop(p(drawing)))).message).toMatch(/chart or SmartArt.*\[\[#each Line/s);
    await merged(["[[#if Paid]]", p(drawing), "[[#end]]"]);
  });

  it("keeps a comment once, and a range whole that reaches into it", async () => {
    const [start, end] = bookmark(1, "wide");
    const commented = p(
      '<w:commentRangeStart w:id="2"/>',
      "a",
      '<w:commentRangeEnd w:id="2"/><w:r><w:commentReference w:id="2"/></w:r>',
      end,
    );
    const { find } = await merged([p(start, "before"), ...loop(commented)]);
    expect(["w:commentReference", "w:commentRangeStart", "w:bookmarkEnd"].map((name) => find(name).length)).toEqual([
      1, 1, 1,
    ]);
  });

  it("has a footnote for each round, and none for text that is left out", async () => {
    const body = [...loop(p("a", footnote(1))), p("[[#if Nope]]", footnote(2), "[[#end]]", footnote(3))];
    const { find } = await merged(body, { footnotes: ["[[Item]]", "secret", "last"] });
    expect(find("w:footnote", "word/footnotes.xml").map((note) => note.textContent)).toEqual([
      "",
      "",
      "Pen",
      "Ink",
      "last",
    ]);
  });

  it("has its section break or page break, and the document keeps its last section", async () => {
    const section = '<w:pPr><w:sectPr><w:pgSz w:w="1" w:h="2"/></w:sectPr></w:pPr>';
    const { values, find } = await merged([
      "[[#each Line]]",
      p(section, "[[Item]]"),
      p('<w:r><w:br w:type="page"/></w:r>', "[[#end]]"),
      p(section, "[[#let a = 1]]"),
    ]);
    expect(values("w:pgSz", "w:w")).toEqual(["1", "1", "1", "11906"]);
    expect(find("w:br")).toHaveLength(2);
  });

  const item = (text, list = 1, level = 0) => p(numbered(list, level), text);
  const tags = (...content) => ["[[#each Tag]]", ...content, "[[#end]]"];
  it.each([
    ["numbers on, with an item a round", loop(item("a"), "text"), "AA"],
    [
      "numbers on, with an item in each branch",
      loop("[[#if Price = 2]]", item("a"), "[[#else]]", item("b"), "[[#end]]", "text"),
      "AA",
    ],
    ["numbers on, with inner levels", loop(item("a"), ...tags(item("b", 1, 1))), "AAAAA"],
    ["numbers on from an item before it", [item("a"), ...loop(...tags(item("b")))], "AAAA"],
    ["starts an inner loop's list anew", loop("title", ...tags(item("a"))), "AAB"],
    ["starts a fixed list anew", loop("title", item("a"), item("b")), "AABB"],
    [
      "starts a style's list anew",
      loop(...tags(p('<w:pPr><w:pStyle w:val="List"/><w:jc w:val="left"/></w:pPr>', "a"))),
      "AAB",
    ],
    ["leaves bullets alone", loop(...tags(item("a", 2))), "AAA"],
  ])("%s", async (_, body, pattern) => {
    const { values, find } = await merged(body, { styles: `<w:style w:styleId="List">${numbered(1)}</w:style>` });
    const ids = values("w:numId", "w:val");
    expect(ids.map((id) => "AB"[[...new Set(ids)].indexOf(id)]).join("")).toBe(pattern);
    expect(find("w:startOverride", "word/numbering.xml")).toHaveLength(pattern.includes("B") ? 1 : 0);
  });
});
