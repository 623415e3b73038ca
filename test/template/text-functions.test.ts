import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failureOf, holding, render } from "../support/merging.ts";

describe("truncate", () => {
  const truncate = (text, length) =>
    render("[[truncate($text, $length)]]", "<a/>", { params: { text, length } }).output;

  it.each([
    ["abcd", 4, "abcd"],
    ["abcde", 4, "abc…"],
    ["abc", 1, "…"],
    ["abc", 0, ""],
    ["🇳🇱🇩🇪🇫🇷", 3, "🇳🇱🇩🇪🇫🇷"],
    ["e\u0301e\u0301e\u0301", 2, "e\u0301…"],
  ])("cuts %s at %i", (text, length, expected) => {
    expect(truncate(text, length)).toBe(expected);
  });

  it("counts long text as a segmenter given the whole of it does", () => {
    const piece = fc.constantFrom("a", "🇳", "👩‍👩‍👧", "\u0301", "\u0301".repeat(300), "\r\n", "b".repeat(100), "🏽");
    const property = fc.property(fc.array(piece, { maxLength: 200, size: "max" }), fc.nat(900), (pieces, most) => {
      const text = pieces.join("");
      const all = Array.from(new Intl.Segmenter("en").segment(text), ({ segment }) => segment);
      expect(truncate(text, most + 1)).toBe(all.length > most + 1 ? `${all.slice(0, most).join("")}…` : text);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it("refuses a length that is no count", () => {
    expect(failureOf(() => render("[[truncate(Gone, -1)]]")).name).toBe("TemplateError");
    expect(failureOf(() => truncate("a", "many")).name).toBe("DataError");
  });
});

describe("country-name", () => {
  it("is in the job's locale", () => {
    expect(render("[[country-name(V)]]", holding(" nl "), { locale: "pt_BR" }).output).toBe("Países Baixos");
  });

  it.each(["ZZ", "1A", "QQ", "Holland"])("writes %s as it is, with a warning", (code) => {
    const warnings = [{ code: "unknown-country" }];
    expect(render("[[country-name(V)]]", holding(code))).toMatchObject({ output: code, warnings });
  });
});

describe("data-lines", () => {
  it("escapes the text and breaks it at every kind of line end", () => {
    const { output } = render('<p data-lines="V">Sample</p>', holding("<b>\r\n\n[[x]]\r&"));
    expect(output).toBe("<p>&lt;b&gt;<br><br>[[x]]<br>&amp;</p>");
  });

  it("keeps XML well-formed", () => {
    expect(render('<p data-lines="V"/>', holding("a\nb"), { format: "xml" }).output).toBe("<p>a<br/>b</p>");
  });

  it("treats a missing value as a token does", () => {
    const template = '<p data-lines="Gone">Sample</p>';
    expect(render(template)).toMatchObject({ output: "<p></p>", warnings: [{ code: "missing-value" }] });
    expect(failureOf(() => render(template, undefined, { strict: true })).name).toBe("DataError");
  });

  it.each(["script", "style", "title", "textarea"])("is refused on <%s>", (name) => {
    expect(failureOf(() => render(`<${name} data-lines="Note"></${name}>`)).name).toBe("TemplateError");
  });

  it("leaves a number of lines alone, as an ordinary attribute", () => {
    expect(render('<p data-lines="3" data-if="Rush">[[@id]]</p>').output).toBe('<p data-lines="3">7</p>');
  });

  it("leaves attributes with names like it alone", () => {
    expect(render('<p data-line="3" data-links="a"></p>')).toEqual({
      output: '<p data-line="3" data-links="a"></p>',
      warnings: [],
    });
  });
});
