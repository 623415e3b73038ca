import { describe, expect, it } from "vitest";
import { compare, compareReaders } from "./differential/compare.ts";

describe("the scanner", () => {
  it("accepts nothing that saxes refuses, and builds the same tree", () => {
    const { outcomes, faults } = compareReaders(10_000, 2026);
    expect(faults).toEqual([]);
    expect(outcomes["read by both"]).toBeGreaterThan(3000);
    expect(outcomes["refused by both"]).toBeGreaterThan(3000);
  });

  it.each([
    ["a name", (character) => `<a${character}b/>`],
    ["the start of a name", (character) => `<${character}b/>`],
    ["text", (character) => `<a>${character}</a>`],
    ["a value", (character) => `<a b="${character}"/>`],
    ["a comment", (character) => `<a/><!--${character}-->`],
  ])("agrees with saxes on each character in %s", (_, document) => {
    const edges = [0x2000, 0x2040, 0x2070, 0x2190, 0x2c00, 0x2ff0, 0x3000, 0xf900, 0xfdd0, 0xfdf0, 0x10000, 0xf0000];
    const codes = [
      ...Array(0x400).keys(),
      ...edges.flatMap((edge) => Array.from({ length: 32 }, (_, index) => edge - 16 + index)),
    ];
    const outcomes = codes.filter((code) => code !== 0x0d).map((code) => compare(document(String.fromCodePoint(code))));
    expect(new Set(outcomes)).toEqual(new Set(["read by both", "refused by both"]));
  });

  it("reads a long document, in which values lie across the pages that it is decoded in", () => {
    expect(compare(`<a>${'<row n="1">plain €</row><row n="é">plain</row> '.repeat(2000)}</a>`)).toBe("read by both");
  });

  it("finds a repeat among many attributes", () => {
    const attributes = Array.from({ length: 30 }, (_, index) => ` a${index}=""`).join("");
    expect(compare(`<a${attributes}/>`)).toBe("read by both");
    expect(compare(`<a${attributes} a7=""/>`)).toBe("refused by both");
  });

  it("leaves a DOCTYPE with declarations to saxes", () => {
    expect(compare('<!DOCTYPE a [<!ATTLIST a b CDATA "c">]><a/>')).toBe("left to saxes");
  });
});
