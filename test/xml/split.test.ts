import { describe, expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { compileSplit, compileText } from "../../lambda/template/fields.ts";
import { Rendering } from "../../lambda/template/rendering.ts";
import { readXml } from "../../lambda/xml/read.ts";
import { writeXml } from "../../lambda/xml/write.ts";

const origin = (text) => ({ source: { file: "template.json", text }, offset: 0 });
const split = (xml, path = "//C") =>
  compileSplit(path, origin(path)).records(new Rendering(readXml(xml, { file: "data", limits: DEFAULT_LIMITS })));
const file = (...records) =>
  `<r><Head>h</Head>\n${records.map((text) => `<!-- ${text} --><C id="${text}">${text}</C>`).join("\n")}<Foot>f</Foot></r>`;

describe("a record of a split", () => {
  it("sees the document without the others, along every axis and in any order", () => {
    const text =
      "[[/]] [[count(//C | preceding::C | following::C | id('a b c') | //comment())]] [[preceding-sibling::*[1]]][[following::*]]";
    const compiled = compileText(text, origin(text));
    const [a, b, c] = split(file("a", "b", "c")).map((record) => new Rendering(record));
    expect([b, c, a, b].map((rendering) => compiled.renderIn(rendering))).toEqual([
      "hbf 1 hf",
      "hcf 1 hf",
      "haf 1 hf",
      "hbf 1 hf",
    ]);
  });

  it("does not see records that the split's predicate left out", () => {
    expect(split(file("a", "b"), "C[. = 'b']").map((record) => writeXml(record))).toEqual([
      '<r><Head>h</Head><C id="b">b</C><Foot>f</Foot></r>',
    ]);
  });

  it("keeps its fingerprint when others change, and loses it when it or the shared part does", () => {
    const [, b] = split(file("a", "b"));
    expect(split(file("x", "y", "b", "z"))[2].fingerprint()).toBe(b.fingerprint());
    expect(split(file("a", "B"))[1].fingerprint()).not.toBe(b.fingerprint());
    expect(split(file("a", "b").replace(">h<", ">H<"))[1].fingerprint()).not.toBe(b.fingerprint());
  });

  it("differs from its twin under another parent", () => {
    const [first, second] = split('<r><G n="1"><C/></G><G n="2"><C/></G></r>');
    expect(first.fingerprint()).not.toBe(second.fingerprint());
  });

  it.each([
    ["owners without records", "<r><G>1<C/></G><G>2</G><H/></r>", "G/C", "<r><G>1<C/></G><H/></r>"],
    ["the owners of other records, by any name", "<r><G><C/></G><H>2<C/></H></r>", "*/C", "<r><G><C/></G></r>"],
    ["owners that a predicate picks too", "<r><G a=''><C/></G><G a=''/></r>", "G[@a]/C", '<r><G a=""><C/></G></r>'],
    [
      "owners whose records a predicate leaves out",
      "<r><G><C>1</C></G><G><C/></G></r>",
      "G/C[. = 1]",
      "<r><G><C>1</C></G></r>",
    ],
    ["comments beside owners", "<r>\n<!--1--> <G><C/></G>\n<!--2--> <G/>\n</r>", "G/C", "<r> <G><C/></G>\n</r>"],
    [
      "an owner with another prefix",
      '<r xmlns="u" xmlns:p="u"><G><C/></G><p:G/></r>',
      "G/C",
      '<r xmlns="u" xmlns:p="u"><G><C/></G></r>',
    ],
  ])("does not see %s", (_title, xml, path, seen) => {
    expect(writeXml(split(xml, path)[0])).toBe(seen);
  });

  it.each(["S[@n]/C", "//S[2]/C", "(S)[2]/C", "S[@n]/C[1] | S[@n]/C[2]", "(S[@n]/C)[position() < 9]"])(
    "reaches the siblings of the section that %s picks, but does not hand them on",
    (path) => {
      const [first] = split('<r><S>May</S><S n=""><C>1</C><C>2</C></S></r>', path);
      expect(writeXml(first)).toBe('<r><S>May</S><S n=""><C>1</C></S></r>');
      expect(writeXml(first.alone())).toBe('<r><S n=""><C>1</C></S></r>');
    },
  );

  it("shares no index whose keys lead to the record", () => {
    const text = "[[count(../O[../C/@id = current()/@id])]]";
    const compiled = compileText(text, origin(text));
    const records = split(`<r><C id="1"/><C id="2"/>${"<O/>".repeat(100)}</r>`);
    expect(records.map((record) => compiled.renderIn(new Rendering(record)))).toEqual(["100", "100"]);
  });

  it("does not pay for the text of the others", () => {
    const [first] = split(`<r>${"<C><a/>x</C>".repeat(1000)}</r>`);
    const limits = { ...DEFAULT_LIMITS, maxRenderSteps: 100 };
    const text = "[[.]][[..]][[count(id('a'))]]";
    expect(compileText(text, origin(text)).renderIn(new Rendering(first, { limits }))).toBe("xx0");
  });

  it.each([
    "../Os/O[@c = current()/@id]",
    "../O[@c = current()/@id]",
    "//O[@c = current()/@id and @c]",
    "/r/Os/O[@c][@c = current()/@id]",
    "../O[@c = '2']",
    "count(../Os/O/@c)",
    "sum(../Os/O/@c)",
    "@id = ../O/@c",
    "@id > ../O/@c",
    "../Last",
    "../Os/O/Absent",
    "id(@id)",
  ])("leaves the work of %s to the first record", (path) => {
    const orders = Array.from({ length: 500 }, (_, index) => `<O c="${index}"/>`).join("");
    const [first, second] = split(`<r><C id="1"/><C id="2"/>${orders}<Os>${orders}</Os><Last/></r>`);
    const compiled = compileText(`[[${path}]]`, origin(`[[${path}]]`));
    compiled.renderIn(new Rendering(first));
    const rendering = new Rendering(second);
    compiled.renderIn(rendering);
    expect(rendering.context().evaluation.steps).toBeLessThan(100);
  });

  it.each([
    ["<r><C><C/></C></r>", "//C", /inside another <C>/],
    [file("a"), "C/@id", /other than elements/],
  ])("cannot be made of %s by %s", (xml, path, message) => {
    expect(() => split(xml, path)).toThrow(message);
  });
});
