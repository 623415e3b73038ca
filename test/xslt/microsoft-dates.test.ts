import { expect, test } from "vitest";
import { transform } from "../../lambda/engines.ts";
import { select, writing, XSL } from "./fixtures.ts";

const MICROSOFT = 'xmlns:m="urn:schemas-microsoft-com:xslt"';
const MOMENT = "2026-03-09T14:05:07.250";
const run = (body, value = MOMENT, options = {}) =>
  transform(writing(body, '<xsl:strip-space elements="*"/>', MICROSOFT), `<a>${value}</a>`, options);

test.each([
  ["m:format-date(a)", MOMENT, "3/9/2026"],
  ["m:format-time(a)", MOMENT, "2:05:07 PM"],
  ["m:format-date(a, '', 'de-DE')", MOMENT, "09.03.2026"],
  ["m:format-date(a, 'd dd ddd dddd M MM MMM MMMM yy yyyy')", MOMENT, "9 09 Mon Monday 3 03 Mar March 26 2026"],
  ["m:format-time(a, 'h hh H m mm s ss t tt fff FFF')", MOMENT, "2 02 14 5 05 7 07 P PM 250 25"],
  ["m:format-date(a, 'd MMMM', 'pl-PL')", MOMENT, "9 marca"],
  ["m:format-date(a, 'MMMM', 'pl-PL')", MOMENT, "marzec"],
  ["m:format-date(a, &quot;d 'de' MMMM&quot;, 'es')", MOMENT, "9 de marzo"],
  ["m:format-date(a, ' yyyy年 &amp;&lt;#?+%20/../')", MOMENT, " 2026年 &<#?+%20/../"],
  ["m:format-date(a, 'yyyy-MM-dd HH:mm')", "2026-01-01T00:30:00+02:00", "2025-12-31 22:30"],
  ["m:format-time(a, 'hh:mm tt')", " 00:10:00 ", "12:10 AM"],
  ["m:format-date(a, 'MMM yyyy')", "2026-09", "Sep 2026"],
  ["m:format-date(none, 'd')", MOMENT, ""],
  ["function-available('m:format-date') and function-available('m:format-time')", MOMENT, "true"],
])("%s of %s", async (call, value, output) => {
  expect(await run(select(call), value)).toMatchObject({ output, warnings: [] });
});

test.each([
  ["2026-02-30", ""],
  ["09/03/2026", ""],
  ["14:05:00", "1904-01-01"],
  ["2026-03-09+02:00", "2026-03-08"],
])("%s gives what .NET gives, but not in silence", async (value, output) => {
  const body = select("m:format-date(a, 'yyyy-MM-dd')");
  expect(await run(body, value)).toMatchObject({ output, warnings: [{ code: "xslt-date" }] });
  await expect(run(body, value, { strict: true })).rejects.toMatchObject({ name: "DataError" });
});

test.each([
  ["'d', 'xx-YY'", 'locale "xx-YY"'],
  ["'D'", 'format "D"'],
])("the arguments %s are refused", async (args, reason) => {
  await expect(run(select(`m:format-date(a, ${args})`))).rejects.toThrow(reason);
});

test("they work in keys and sorting, and in a page with xsl:version", async () => {
  const data = "<a><b>2026-03-01</b><b>2025-04-01</b><b>2026-03-09</b></a>";
  const body = `<xsl:for-each select="key('k', '03')"><xsl:sort select="m:format-date(., 'dd')" order="descending"/>${select(".")};</xsl:for-each>`;
  const keyed = writing(body, `<xsl:key name="k" match="b" use="m:format-date(., 'MM')"/>`, MICROSOFT);
  expect((await transform(keyed, data)).output).toBe("2026-03-09;2026-03-01;");
  const page = `<html xsl:version="1.0" ${XSL} ${MICROSOFT}>${select("m:format-date(//b, 'MMMM')")}</html>`;
  expect((await transform(page, data)).output).toContain(">March</html>");
});
