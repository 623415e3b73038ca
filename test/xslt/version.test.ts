import { expect, test } from "vitest";
import { transform } from "../../lambda/engines.ts";
import { failureOf } from "../xsd/fixtures.ts";
import { select, writing } from "./fixtures.ts";

const VERSION = "system-property('xsl:version')";
const LATER = `<xsl:for-each-group select="a" group-by="b">\n${select("if (a) then upper-case(a) else 1")}</xsl:for-each-group>`;
const VARIABLES = `<xsl:variable name="v" select="number(${VERSION})"/><xsl:param name="p" select="${VERSION}"/>
  <xsl:variable name="text">${select(VERSION)}</xsl:variable>`;
const outputOf = async (body) => (await transform(writing(body, VARIABLES), "<a/>")).output;
const choose = (condition, then, otherwise) =>
  `<xsl:choose><xsl:when test="${condition}">${then}</xsl:when><xsl:otherwise>${otherwise}</xsl:otherwise></xsl:choose>`;

test.each([
  `${VERSION} >= 2.0`,
  `${VERSION} = '2.0'`,
  `${VERSION} != '1.0'`,
  `1 &lt; number(${VERSION})`,
  `starts-with(${VERSION}, '2') or ${VERSION} = 3`,
  `${VERSION} > 1 and matches(a, 'b')`,
  "$v > 1",
  "$text = '2.0'",
])("%s guards a branch", async (guard) => {
  expect(await outputOf(`<xsl:if test="${guard}">${LATER}</xsl:if>ok`)).toBe("ok");
  expect(await outputOf(choose(guard, LATER, "ok"))).toBe("ok");
  if (!guard.includes("matches")) expect(await outputOf(choose(`not(${guard})`, "ok", LATER))).toBe("ok");
});

test.each([`${VERSION} >= 1`, `${VERSION} >= 2 or a`, "$p >= 2"])("%s guards nothing", async (guard) => {
  await expect(outputOf(choose(guard, LATER, ""))).rejects.toThrow("for-each-group");
});

test("a local variable hides the global one", async () => {
  expect(await outputOf('<xsl:variable name="v" select="2"/><xsl:if test="$v > 1">ok</xsl:if>')).toBe("ok");
});

test("lines after a guarded branch keep their numbers", async () => {
  const error = await failureOf(() => outputOf(`<xsl:if test="$v > 1">${LATER}</xsl:if>\n${select("$nope")}`));
  expect(error.line).toBe(4);
});

test.each([
  ["2.0", select("f:f()"), '<xsl:function name="f:f"/>'],
  ["3.0", select("f:f()"), ""],
  ["2.0", select("(1, 2)"), ""],
])("a %s stylesheet is told that it is one: %s", async (version, body, declarations) => {
  const { reason } = await failureOf(() => transform(writing(body, declarations, 'xmlns:f="urn:f"', version), "<a/>"));
  expect(reason).toContain(`This is an XSLT ${version} stylesheet`);
  expect(reason).not.toContain("extension function");
});

test("a 1.0 stylesheet is told of a missing extension function", async () => {
  await expect(transform(writing(select("f:f()"), "", 'xmlns:f="urn:f"'), "<a/>")).rejects.toThrow(
    "extension function f:f()",
  );
});
