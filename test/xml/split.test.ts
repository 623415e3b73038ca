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
    ["<r><C><C/></C></r>", "//C", /inside another <C>/],
    [file("a"), "C/@id", /other than elements/],
  ])("cannot be made of %s by %s", (xml, path, message) => {
    expect(() => split(xml, path)).toThrow(message);
  });
});
