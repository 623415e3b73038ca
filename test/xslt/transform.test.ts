import { describe, expect, test } from "vitest";
import { compileStylesheet, transform } from "../../lambda/engines.ts";
import { select, stylesheet, writing, XSL } from "./fixtures.ts";

const DATA = '<Tasks><Task who="Zoë">2</Task><Task who="Al">10</Task><Task who="Zoë">1.5</Task></Tasks>';

const outputOf = async (source, options, data = DATA) => (await transform(source, data, options)).output;

test("keys, sorting and number formats", async () => {
  const body = `<xsl:for-each select="//Task[generate-id() = generate-id(key('who', @who))]"><xsl:sort select="@who"/>
    ${select("concat(@who, '=', format-number(sum(key('who', @who)), '0.00'), ';')")}</xsl:for-each>`;
  expect(await outputOf(writing(body, '<xsl:key name="who" match="Task" use="@who"/>'))).toBe("Al=10.00;Zoë=3.50;");
});

test("params are values, never expressions", async () => {
  const declarations =
    '<xsl:param name="s"/><xsl:param name="n"/><xsl:param name="b"/><xsl:param name="d">d</xsl:param>';
  const source = writing(select("concat($s, '|', $n + 1, '|', not($b), '|', $d)"), declarations);
  const compiled = await compileStylesheet(source, { params: { n: 1, s: "unused" } });
  const { output } = await compiled.transform(DATA, { params: { s: `'//Task' "é"`, b: false, "a:b": 1 } });
  expect(output).toBe(`'//Task' "é"|2|true|d`);
  expect((await compiled.transform(DATA, { params: { d: undefined } })).output).toMatch(/\|d$/);
  await expect(compiled.transform(DATA, { params: { s: "a\0b" } })).rejects.toMatchObject({ name: "InvalidJob" });
});

test("includes, imports and document() come from the files given", async () => {
  const files = {
    "../_shared/base layout.xsl": stylesheet(`<xsl:include href="parts\\name.xsl"/>
      <xsl:template match="Task">base</xsl:template>`),
    "../_shared/parts/name.xsl": stylesheet(`<xsl:template name="n">${select("document('../n.xml')")}</xsl:template>`),
    "../_shared/n.xml": Buffer.from('<?xml version="1.0" encoding="windows-1252"?><n>\x80</n>', "latin1"),
    "people/Al.xml": "<p>Alan</p>",
  };
  const source = stylesheet(
    `<xsl:import href="../_shared/base layout.xsl"/><xsl:output method="text"/><t:own>{x(}</t:own>
    <xsl:template match="/"><xsl:apply-templates select="//Task[2]"/></xsl:template>
    <xsl:template match="Task"><xsl:apply-imports/><xsl:call-template name="n"/>
      ${select("document(concat('people/', @who, '.xml'))")}${select("document('')/*/t:own")}</xsl:template>`,
    'xmlns:t="urn:t"',
  );
  expect(await outputOf(source, { files })).toBe("base€Alan{x(}");
});

test("a missing document() is a warning, and with strict an error", async () => {
  const source = writing(select("count(document('rates.xml'))"));
  expect(await transform(source, DATA)).toMatchObject({
    output: "0",
    warnings: [{ code: "missing-document", message: expect.stringContaining("rates.xml") }],
  });
  await expect(transform(source, DATA, { strict: true })).rejects.toMatchObject({ name: "DataError" });
});

test("xsl:message is a warning, counted once", async () => {
  const source = writing('<xsl:for-each select="//Task"><xsl:message>Seen é</xsl:message></xsl:for-each>');
  expect((await transform(source, DATA)).warnings).toMatchObject([
    { code: "xslt-message", message: "Seen é", count: 3 },
  ]);
});

test("a later version that needs nothing later runs, with a warning", async () => {
  const result = await transform(writing(select("//Task"), "", "", "2.0"), DATA);
  expect(result).toMatchObject({ output: "2", warnings: [{ code: "xslt-version" }] });
});

describe("output", () => {
  const page = (output, root = "html") =>
    stylesheet(`${output}<xsl:template match="/"><${root}>${select("//@who")}€</${root}></xsl:template>`);

  test.each([
    ["", "html", "text/html"],
    ["", "Report", "application/xml"],
    ['<xsl:output method="html"/>', "div", "text/html"],
    ['<xsl:output method="xml"/>', "html", "application/xml"],
    [
      '<xsl:output method="xml" doctype-public="-//W3C//DTD XHTML 1.0 Strict//EN" doctype-system="x"/>',
      "html",
      "text/html",
    ],
    ['<xsl:output method="text"/>', "html", "text/plain"],
    ['<xsl:output method="text" media-type="text/csv; charset=latin1"/>', "a", "text/csv"],
    ['<xsl:import href="text.xsl"/>', "a", "text/plain"],
    ['<xsl:import href="text.xsl"/><xsl:output method="html"/>', "a", "text/html"],
  ])("%s around <%s> is %s", async (output, root, type) => {
    const files = { "text.xsl": stylesheet('<xsl:output method="text"/>') };
    const result = await transform(page(output, root), DATA, { files });
    expect(result.contentType).toBe(`${type}; charset=utf-8`);
    expect(result.output).toContain("Zoë€");
  });

  test("is UTF-8 and says so, whatever encoding is asked for", async () => {
    const xml = await outputOf(page('<xsl:output encoding="ISO-8859-1"/>', "a"));
    expect(xml).toBe('<?xml version="1.0" encoding="UTF-8"?>\n<a>Zoë€</a>\n');
    const html = stylesheet(`<xsl:output method="html" encoding="UTF-16"/>
      <xsl:template match="/"><html><head><meta charset="windows-1252"/></head></html></xsl:template>`);
    expect(await outputOf(html)).toContain('<meta charset="UTF-8">');
  });

  test("may be empty", async () => {
    expect(await outputOf(writing(""))).toBe("");
  });
});

describe("extensions", () => {
  const FRAGMENT = '<xsl:variable name="v"><a>1</a><a>2</a></xsl:variable>';
  const MICROSOFT = 'xmlns:ms="urn:schemas-microsoft-com:xslt"';

  test("EXSLT", async () => {
    const namespaces = ["common", "strings", "math", "sets", "dates-and-times", "functions"]
      .map((name) => `xmlns:${name.slice(0, 3)}="http://exslt.org/${name}"`)
      .join(" ");
    const calls = `concat(sum(com:node-set($v)/a), str:replace('a', 'a', '-'), mat:max(//Task), count(set:distinct(//@who)),
      dat:month-name('2026-03-01'), own:twice(4), substring(dat:date-time(), 20))`;
    const own = '<fun:function name="own:twice"><xsl:param name="n"/><fun:result select="2 * $n"/></fun:function>';
    const attributes = `${namespaces} xmlns:own="urn:own" extension-element-prefixes="fun"`;
    expect(await outputOf(writing(select(calls), FRAGMENT + own, attributes))).toBe("3-102March8Z");
  });

  test("msxsl:node-set, also in an included file", async () => {
    const files = { "a.xsl": writing(select("sum(ms:node-set($v)/a)"), FRAGMENT, MICROSOFT) };
    expect(await outputOf(stylesheet('<xsl:include href="a.xsl"/>'), { files })).toBe("3");
  });

  test("msxsl:node-set, where the stylesheet defines it itself", async () => {
    const own = '<f:function name="ms:node-set"><xsl:param name="n"/><f:result select="/*/*"/></f:function>';
    const attributes = `${MICROSOFT} xmlns:f="http://exslt.org/functions" extension-element-prefixes="f"`;
    expect(await outputOf(writing(select("count(ms:node-set(1))"), own, attributes))).toBe("3");
  });

  test("one that the stylesheet tests for need not exist", async () => {
    const body = `<xsl:if test="function-available('x:f')">${select("x:f()")}</xsl:if>ok`;
    expect(await outputOf(writing(body, "", 'xmlns:x="urn:x"'))).toBe("ok");
  });
});

test("a page with xsl:version is a stylesheet, and may use HTML's entities", async () => {
  const source = `<html xsl:version="1.0" ${XSL}><p title="{{a}} {count(//Task)}">&copy;</p></html>`;
  expect(await outputOf(source)).toContain('<p title="{a} 3">©</p>');
});

test("id() sees the data's DTD", async () => {
  const data = '<!DOCTYPE a [<!ATTLIST b key ID #IMPLIED>]><a><b key="x">found</b></a>';
  expect(await outputOf(writing(select("id('x')")), {}, data)).toBe("found");
});

test("concurrent jobs keep to their own stylesheets, more of them than the thread holds", async () => {
  const numbers = Array.from({ length: 70 }, (_, index) => index);
  const compile = (number) =>
    compileStylesheet(writing(select("document('n.xml') + .")), { files: { "n.xml": `<n>${number}</n>` } });
  const compiled = await Promise.all(numbers.map(compile));
  const results = await Promise.all(compiled.map((each, number) => each.transform(`<a>${number}</a>`)));
  expect(results.map(({ output }) => Number(output))).toEqual(numbers.map((number) => 2 * number));
});
