import { DOMParser, XMLSerializer } from "@xmldom/xmldom";
import { describe, expect, it } from "vitest";
import { compile, DataError, MergeControl, merge, XmlMergeError } from "../../lambda/index.ts";
import { failureOf, order } from "../support/merging.ts";

describe("compile and merge", () => {
  it("takes strings or bytes", () => {
    expect(merge(new TextEncoder().encode("é[[@id]]"), new TextEncoder().encode(` ${order}`).subarray(1))).toBe("é7");
  });

  it("keeps nothing from one document for the next", () => {
    const template = compile("[[/a/V]] [[count(//W)]]");
    expect(template.render(`<a>${"<W/>".repeat(200)}<V>1</V></a>`).output).toBe("1 200");
    expect(template.render("<a><V>2</V><W/></a>").output).toBe("2 1");
    expect(template.render("<a/>").warnings).toHaveLength(1);
    expect(template.render("<a><V>3</V></a>").warnings).toEqual([]);
  });

  it("lets a render's options override those of compile", () => {
    const template = compile("<title/>", { locale: "de" });
    expect([template.render(order).output, template.render(order, { format: "xml" }).output]).toEqual([
      "<title></title>",
      "<title/>",
    ]);
    const numbers = compile("[[format-number($a + $b, '0.0')]]", { locale: "de", params: { a: 1, b: 1 } });
    expect(numbers.render(order, { params: { b: "2" }, locale: undefined }).output).toBe("3,0");
    expect(numbers.render(order, { locale: "en" }).output).toBe("2.0");
  });

  it.each([
    [{ timezone: "UTC" }, /"timeZone"/],
    [{ locale: "en GB" }, /"en-GB"/],
    [{ locale: "zz" }, /not a known locale/],
    [{ timeZone: "London" }, /not a known time zone/],
    [{ format: "markdown" }, /html, xml/],
    [{ params: { a: [] } }, /param "a"/],
    [{ limits: { maxDataByte: 1 } }, /"maxDataBytes"/],
    [{ limits: { maxDataBytes: "1 MB" } }, /maxDataBytes is not a number/],
  ])("refuses the options %j", (options, message) => {
    expect(failureOf(() => merge("x", order, options))).toMatchObject({
      name: "InvalidJob",
      message: expect.stringMatching(message),
    });
  });

  it("says what to do with data that is an object", () => {
    expect(failureOf(() => merge("x", { a: 1 })).message).toMatch(/toXml/);
  });

  it("throws errors that can be told apart by class", () => {
    const error = failureOf(() => merge("x", "<a>"));
    expect([error instanceof DataError, error instanceof XmlMergeError]).toEqual([true, true]);
  });
});

describe("MergeControl", () => {
  const parse = (text, type = "text/xml") => new DOMParser().parseFromString(text, type);
  const write = (node) => new XMLSerializer().serializeToString(node);

  it("merges documents, and leaves them unchanged", () => {
    const source =
      '<html xmlns="http://www.w3.org/1999/xhtml"><ul data-repeater="Line[Qty &gt; 9]"><li title="[[concat(&quot;#&quot;, @sku)]]">[[Item]]</li></ul></html>';
    const [template, data] = [parse(source), parse(order)];
    const control = new MergeControl(template);
    const merged = [control.doMerge(data.documentElement), control.doMerge(data)].map(write);
    expect(merged).toEqual(
      Array(2).fill(
        '<html xmlns="http://www.w3.org/1999/xhtml"><ul><li title="#p">pen</li><li title="#d">desk</li></ul></html>',
      ),
    );
    expect([write(template), write(data)]).toEqual([source, order]);
  });

  it("starts at an inner element, which can reach the rest of its document", () => {
    const control = new MergeControl(parse("<p>[[Item]] [[../@id]] [[Gone]]</p>"));
    expect(write(control.doMerge(parse(order).getElementsByTagName("Line")[1]))).toBe("<p>Éclair 7 </p>");
    expect(control.warnings).toMatchObject([{ code: "missing-value" }]);
  });

  it("keeps values as text", () => {
    const merged = new MergeControl(parse("<p>[[.]]</p>")).doMerge(parse("<a>&lt;b/&gt;&#x2028;</a>"));
    expect(merged.documentElement.textContent).toBe("<b/>\u2028");
  });

  it("takes a document that was parsed as HTML", () => {
    const merged = new MergeControl(parse("<html><body>[[@id]]<br>x</body></html>", "text/html")).doMerge(parse(order));
    expect(merged.getElementsByTagName("body")[0].textContent).toBe("7x");
  });
});
