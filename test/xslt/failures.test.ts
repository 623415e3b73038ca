import { afterEach, describe, expect, test } from "vitest";
import { compileStylesheet, transform } from "../../lambda/engines.ts";
import { failureOf } from "../xsd/fixtures.ts";
import { select, stylesheet, writing } from "./fixtures.ts";

const survivor = await compileStylesheet(writing(select("a")));

afterEach(async () => {
  expect((await survivor.transform("<a>unharmed</a>")).output).toBe("unharmed");
});

const NAMESPACES =
  'xmlns:ms="urn:schemas-microsoft-com:xslt" xmlns:java="http://xml.apache.org/xalan/java" ' +
  'xmlns:exsl="http://exslt.org/common" xmlns:xs="http://www.w3.org/2001/XMLSchema"';

describe("compiling names what is wrong, even where no data leads", () => {
  test.each([
    ['<xsl:for-each-group select="a" group-by="b"/>', "<xsl:for-each-group> is not part of XSLT 1.0"],
    ['<xsl:value-off select="a"/>', 'Did you mean "value-of"?'],
    ['<xsl:value-of select="a" separator=","/>', "The attribute separator"],
    ['<xsl:attribute name="a" select="b"/>', "The attribute select"],
    ['<xsl:apply-templates mode="#current"/>', 'mode="#current"'],
    [select("a/name()"), "It must be XPath 1.0"],
    [select("upper-case(a)"), "upper-case() is not a function of XSLT 1.0"],
    ["<a href=\"{encode-for-uri('}')}\"/>", "encode-for-uri()"],
    [select("environment-variable('HOME')"), "environment-variable()"],
    [select("xs:date(a)"), "xs:date() is not a function of XSLT 1.0"],
    [select("if (a) then 1 else 2"), '"if" is not part of XPath 1.0'],
    [select("for $x in a return $x"), '"for" is not part of XPath 1.0'],
    [select("a eq 1"), '"eq" is not part of XPath 1.0'],
    [select("java:java.util.Date.new()"), "java:java.util.Date.new()"],
    [select("ms:utc(a)"), "ms:utc()"],
    [select("own:f()"), "Add xmlns:own"],
    ['<ms:script language="C#" implements-prefix="java"/>', "<ms:script> is a script"],
    ['<exsl:document href="out.txt"/>', "<exsl:document> writes a file"],
    [select("a["), "could not compile select expression 'a['"],
    ["<xsl:value-of/>", "select is missing"],
  ])("%s", async (body, reason) => {
    for (const version of ["1.0", "2.0"]) {
      const source = writing(`<xsl:if test="false()">\n  ${body}</xsl:if>`, "", NAMESPACES, version);
      const error = await failureOf(() => compileStylesheet(source));
      expect(error).toMatchObject({ name: "TemplateError", file: "template.xsl", line: 3, column: 3 });
      expect(error.reason).toContain(reason);
    }
  });

  test("but takes operators, strings and element names for what they are", async () => {
    const expression = "concat(4 div(2), 'if (', count(to | child::text()), 3 -(1), true() and(to or is))";
    expect((await transform(writing(select(expression)), "<a/>")).output).toBe("2if (02false");
  });

  test.each([
    [stylesheet('<xsl:include href="gone.xsl"/>'), "template.xsl", 2, "Add gone.xsl"],
    [stylesheet('<xsl:import href="https://example.com/a.xsl"/>'), "template.xsl", 2, "not a relative path"],
    [stylesheet('<xsl:include href="sub/bad.xsl"/>'), "sub/bad.xsl", 3, "failed to compile 'a[['"],
    [stylesheet('<xsl:include href="back.xsl"/>'), "back.xsl", 2, "leads back to template.xsl"],
    [stylesheet('<xsl:output method="xhtml"/>'), "template.xsl", 2, '"xhtml"'],
    [stylesheet('<xsl:output media-type="a/b&#10;X: y"/>'), "template.xsl", 2, "not a media type"],
    ["<html/>", "template.xsl", 1, "not an XSLT 1.0 stylesheet"],
  ])("%s", async (source, file, line, reason) => {
    const files = {
      "sub/bad.xsl": stylesheet('\n<xsl:template match="a[["/>'),
      "back.xsl": stylesheet('<xsl:include href="template.xsl"/>'),
    };
    const error = await failureOf(() => compileStylesheet(source, { files }));
    expect(error).toMatchObject({ name: "TemplateError", file, line, reason: expect.stringContaining(reason) });
  });
});

describe("unparsed-entity-uri()", () => {
  const source = writing(`<xsl:for-each select="document('b.xml')"/>\n${select("unparsed-entity-uri(a/@logo)")}`);
  const plain = '<a logo="logo">"x" NDATA y</a>';
  const declared = `<!DOCTYPE a [<!NOTATION png SYSTEM "png"><!ENTITY logo SYSTEM "logo.png" NDATA png>]>${plain}`;

  test.each([
    ["the data declares the entity", declared, plain],
    ["the data's external DTD may", `<!DOCTYPE a SYSTEM "a.dtd">${plain}`, plain],
    ["a file read by document() does", plain, declared],
  ])("is refused by name where %s", async (_title, data, other) => {
    const error = await failureOf(() => transform(source, data, { files: { "b.xml": other } }));
    expect(error).toMatchObject({
      name: "TemplateError",
      line: 3,
      reason: expect.stringContaining("unparsed-entity-uri()"),
    });
  });

  test("is empty where there is no such entity, and troubles no stylesheet that does not call it", async () => {
    expect((await transform(source, plain, { files: { "b.xml": plain } })).output).toBe("");
    expect((await transform(writing(select("a/@logo")), declared)).output).toBe("logo");
  });
});

describe("running", () => {
  test.each([
    [select("$nope"), "Variable 'nope' has not been declared"],
    ['<xsl:call-template name="nope"/>', "'nope' was not found"],
    [`<xsl:variable name="v"><a/></xsl:variable>${select("$v/a")}`, "needs exsl:node-set()"],
    [select("exsl:nope()"), "exsl:nope"],
  ])("%s fails with its line", async (body, reason) => {
    const error = await failureOf(() => transform(writing(`\n${body}`, "", NAMESPACES), "<a/>"));
    expect(error).toMatchObject({ name: "TemplateError", line: 3, reason: expect.stringContaining(reason) });
  });

  test("a terminating message refuses the data", async () => {
    const source = writing(`<xsl:message terminate="yes">No total in ${select("name(*)")}</xsl:message>`);
    const error = await failureOf(() => transform(source, "<Order/>"));
    expect(error).toMatchObject({ name: "DataError", reason: expect.stringContaining("No total in Order") });
  });

  test.each([import.meta.url, new URL(import.meta.url).pathname, "http://127.0.0.1:1/a.xml"])(
    "document() cannot reach %s, whether the stylesheet or the data names it",
    async (address) => {
      for (const call of [`document('${address}')`, "document(a)"]) {
        const error = await failureOf(() => transform(writing(select(call)), `<a>${address}</a>`));
        expect(error).toMatchObject({ name: "TemplateError", reason: expect.stringContaining("not a relative path") });
      }
    },
  );

  test("a failure to load is passed on, not taken for absence", async () => {
    const denied = new Error("Access denied");
    const files = () => Promise.reject(denied);
    await expect(transform(writing(select("document('a.xml')")), "<a/>", { files })).rejects.toBe(denied);
  });
});

describe("limits", () => {
  const countDown = (from) =>
    writing(
      `<xsl:call-template name="down"><xsl:with-param name="n" select="${from}"/></xsl:call-template>`,
      `<xsl:template name="down"><xsl:param name="n"/><xsl:choose><xsl:when test="$n = 0">0</xsl:when><xsl:otherwise>
        <xsl:variable name="rest">
          <xsl:call-template name="down"><xsl:with-param name="n" select="$n - 1"/></xsl:call-template>
        </xsl:variable>${select("$rest + 1")}
      </xsl:otherwise></xsl:choose></xsl:template>`,
    );

  test("recursion 5,000 deep works", async () => {
    expect((await transform(countDown(5000), "<a/>")).output).toBe("5000");
  });

  const ENDLESS_FUNCTION = writing(
    select("f:f()"),
    '<f:function name="f:f"><f:result select="1 + f:f()"/></f:function>',
    'xmlns:f="http://exslt.org/functions" extension-element-prefixes="f"',
  );
  test.each([countDown(-1), ENDLESS_FUNCTION])("endless recursion is stopped (%#)", async (source) => {
    const error = await failureOf(() => transform(source, "<a/>"));
    expect(error).toMatchObject({ name: "LimitExceeded", reason: expect.stringContaining("recursion") });
  });

  test("a stylesheet that would run for hours is stopped", async () => {
    const source = writing(select("count(//*[count(//*[count(//*[count(//*) = 0]) = 1]) = 1])"));
    const slow = transform(source, `<a>${"<b/>".repeat(2000)}</a>`, { limits: { maxRenderMs: 200 } });
    await expect(slow).rejects.toMatchObject({ name: "LimitExceeded", reason: expect.stringContaining("maxRenderMs") });
  });

  const DOUBLING = writing(
    '<xsl:call-template name="double"/>',
    `<xsl:template name="double"><xsl:param name="s" select="'ab'"/>
      <xsl:call-template name="double"><xsl:with-param name="s" select="concat($s, $s)"/></xsl:call-template>
    </xsl:template>`,
  );
  test.each([writing("x".repeat(1001)), DOUBLING])("output and memory are bounded (%#)", async (source) => {
    await expect(transform(source, "<a/>", { limits: { maxOutputBytes: 1000 } })).rejects.toThrow("maxOutputBytes");
  });
});
