import { describe, expect, it } from "vitest";
import { bookmark, control, field, link, p, run, textBox } from "./build.ts";
import { blocksOf } from "./inspect.ts";
import { failure, merged } from "./merged.ts";

describe("a token in Word", () => {
  it("is read across runs, spelling marks, bookmarks, comments and Google's content controls", async () => {
    const [start, end] = bookmark(0, "_GoBack");
    const comment = '<w:commentRangeEnd w:id="4"/><w:r><w:commentReference w:id="4"/></w:r>';
    const { body, values } = await merged(
      p(
        "Dear [",
        '<w:proofErr w:type="spellStart"/>',
        "[N",
        start,
        end,
        '<w:commentRangeStart w:id="4"/>',
        "a",
        comment,
        control(1, run("me]")),
        "], hello",
      ),
    );
    expect(body).toEqual(["Dear Ann & Bo, hello"]);
    expect(values("w:bookmarkStart", "w:name")).toEqual(["_GoBack"]);
    expect(values("w:commentReference", "w:id")).toEqual(["4"]);
  });

  it("takes the formatting of its first character, and leaves its neighbours theirs", async () => {
    const { find } = await merged(p(run("a[", "<w:b/>"), run("[Na", "<w:u/>"), run("me]]b", "<w:i/>")));
    expect(find("w:r").map((one) => [one.firstChild.firstChild.tagName, one.textContent])).toEqual([
      ["w:b", "aAnn & Bo"],
      ["w:i", "b"],
    ]);
  });

  it.each([
    ["[[concat(‘a’, “b”)]]", "ab"],
    ["[[concat(„a“, ‚b‘, ”c”, «\u00a0d\u00a0»)]]", "abcd"],
    ["[[‘it’s’]] and [[“it’s”]] and [['it’s']]", "it’s and it’s and it’s"],
    ["[[‘the boys’ toys’]]", "the boys’ toys"],
    [`[[‘it's’]] [[“say ‘hi’”]]`, "it's say ‘hi’"],
    ["[['a’]] [[‘b']]", "a b"],
    ["[[Line[Item = ‘Ink’]/Price – 1]] – [[‘a – b’]]", "4 – a – b"],
    ["[[Upper-case(Name)]] [[Line[last()]/Item]] [[/Order/@id]] [[@id]]", "ANN & BO Ink 7 7"],
    ["[[#If @id\u00a0≥ 7]]a[[#Else]]b[[#END]]", "a"],
    ["[[#Each Line #Sort Price Desc]][[Item]] [[#End]]", "Ink Pen "],
    ["[[format-number(12.5, “0.0’%’”)]]", "12.5%"],
    ["[[format-date(concat(‘2026-03’, ‘-04’), “d ‘de’ MMM ’yy”)]]", "4 de Mar ’26"],
    ["[[concat(format-number(1, ‘0’), “ ‘a’”)]]", "1 ‘a’"],
    ["[[‘it’’s’]] [[For $l in Line return $l/Item]]", "it’s Pen"],
    ["[[‘]]’]] “quoted” [['[[']]", "]] “quoted” [["],
  ])("survives autocorrect: %s", async (typed, text) => {
    expect((await merged(typed)).body).toEqual([text]);
  });

  it("may hold a line break or a no-break hyphen", async () => {
    const { body } = await merged(
      p("[[upper", "<w:r><w:noBreakHyphen/></w:r>", "case(", "<w:r><w:br/></w:r>", "Name)]]"),
    );
    expect(body).toEqual(["ANN & BO"]);
  });

  it("keeps spaces, line breaks and tabs, and writes markup as text", async () => {
    const value = ' a\r\nb\tc </w:t><w:fldSimple w:instr="x"/> [[Name]] ';
    const { body, find } = await merged("<w:p><w:r><w:t>[[$v]]</w:t></w:r></w:p>", {
      options: { params: { v: value } },
    });
    expect(body).toEqual([value.replace("\r", "")]);
    expect(find("w:t").filter((one) => /[\n\t]/.test(one.textContent))).toEqual([]);
  });

  it("refuses a control character from a param", async () => {
    expect(await failure("[[$v]]", { options: { params: { v: "a\u0001" } } })).toMatchObject({ name: "DataError" });
  });

  it("is merged in headers, footers, notes and both copies of a text box", async () => {
    const { blocksIn, find, warnings } = await merged(
      p(textBox(1, "[[@id]][[Nope]]"), '<w:r><w:footnoteReference w:id="1"/></w:r>'),
      {
        header: "H [[@id]]",
        footer: "F [[@id]]",
        footnotes: ["N [[@id]]"],
      },
    );
    expect([blocksIn("word/header.xml"), blocksIn("word/footer.xml")]).toEqual([["H 7"], ["F 7"]]);
    expect(find("w:footnote", "word/footnotes.xml").at(-1).textContent).toBe("N 7");
    expect(find("w:txbxContent").map(blocksOf)).toEqual([["7"], ["7"]]);
    expect(warnings).toMatchObject([{ code: "missing-value", line: 2 }]);
  });

  it("is merged in a watermark and a screen tip", async () => {
    const watermark = '<w:r><w:pict><v:shape id="w"><v:textpath string="[[Name]]"/></v:shape></w:pict></w:r>';
    const { values } = await merged(p(watermark, link("a", "x", ' w:tooltip="To [[Name]]"')), {
      links: { a: "https://example.com/" },
    });
    expect([...values("v:textpath", "string"), ...values("w:hyperlink", "w:tooltip")]).toEqual([
      "Ann & Bo",
      "To Ann & Bo",
    ]);
  });

  it("frees a content control from the stored text that Word would put back", async () => {
    const binding = '<w:dataBinding w:xpath="/a" w:storeItemID="{1}"/>';
    const { find } = await merged(p(control(1, run("[[Name]]"), binding), control(2, run("fixed"), binding)));
    expect(find("w:sdtPr").map((one) => one.getElementsByTagName("w:dataBinding").length)).toEqual([0, 1]);
  });
});

describe("a fault in a Word template", () => {
  it.each([
    ["Dear [[Name], hello", "End it with ]] in the same paragraph"],
    ["Total [[sum(Line/Price]]", "close each bracket"],
    ["Start [[#each Line]]", "Add [[#end]]"],
    ["Start [[#foreach Line]]", "Write [[#each …]]"],
    ["Terms [[#include terms.docx]]", "Paste its text in"],
  ])("names the part, numbers and quotes the paragraph, and says what to type: %s", async (typed, remedy) => {
    const error = await failure("body", { header: p("First") + p(typed.slice(0, 8), typed.slice(8)) });
    expect(error).toMatchObject({ name: "TemplateError", file: "template.docx (word/header.xml)", line: 2 });
    expect(error.excerpt).toContain(typed);
    expect(error.reason).toContain(remedy);
  });

  it("is a missing value, under strict", async () => {
    const error = await failure(["", "Dear [[Nam]]"], { options: { strict: true } });
    expect(error).toMatchObject({ name: "DataError", line: 2, excerpt: expect.stringContaining("Dear [[Nam]]") });
  });

  it.each([
    `<w:ins w:id="1" w:author="A">${run("new")}</w:ins>`,
    '<w:del w:id="1" w:author="A"><w:r><w:delText>old</w:delText></w:r></w:del>',
    run("bold", '<w:b/><w:rPrChange w:id="1" w:author="A"><w:rPr/></w:rPrChange>'),
  ])("is a tracked change: %s", async (change) => {
    const error = await failure(["One", p("Two ", change)]);
    expect(error).toMatchObject({ name: "TemplateError", line: 2, reason: expect.stringContaining("Accept") });
  });

  it.each([
    field([' INCLUDETEXT "[[Na', 'me]]" '], "x"),
    field([' HYPERLINK "https://example.com" \\t "[[Name]]" '], "x"),
    '<w:fldSimple w:instr="DDEAUTO [[Name]]"/>',
    field(["IF "], "x").replace(/<w:r><w:fldChar w:fldCharType="separate"/, `${run("[[Name]]")}$&`),
  ])("is a token in a field code: %s", async (code) => {
    expect(await failure(p(code))).toMatchObject({
      name: "TemplateError",
      reason: expect.stringContaining("field code"),
    });
  });
});
