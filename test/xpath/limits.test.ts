import { describe, expect, it } from "vitest";
import { failureOf, holding, render } from "../support/merging.ts";

const letters = (count) => "a".repeat(count);
const joined = (name, count) => Array(count).fill(name).join(" || ");
const PARTIALS = { "messages/en.json": '{ "thrice": "{a}{a}{a}" }' };

function failure(expression, value, limits) {
  const template = `[[let $s := 1 to $count return exists(${expression})]]`;
  const params = { count: expression.includes("$s") ? "1000" : "0" };
  return failureOf(() => render(template, holding(value), { limits, params, partials: PARTIALS }));
}

const exceeding = (words) => ({ name: "LimitExceeded", message: expect.stringContaining(words) });

// Each case is stopped by one guard alone. Where a later one would also stop it, a low step limit comes between them.
describe("a value that grows", () => {
  it.each([
    ["1 to V", "1000000000000", { maxRenderSteps: 1000 }],
    ["for $a in 1 to V, $b in 1 to V return 1", "100", {}],
    ["tokenize(V)", "a ".repeat(2000), {}],
  ])("has too many items in %s", (expression, value, more) => {
    expect(failure(expression, value, { maxSequenceItems: 1000, ...more })).toMatchObject(
      exceeding("maxSequenceItems"),
    );
  });

  it.each([
    ["$s ! (/a/V || .)", 1000, {}],
    [`replace(V, 'a', '${"x".repeat(200)}')`, 1000, { maxRenderSteps: 3000 }],
    ["string-join($s ! /a/V)", 8000, { maxRenderSteps: 100_000 }],
    ["string-join($s, V)", 1_000_000, {}],
    ["encode-for-uri(translate(V, 'a', ' '))", 8000, {}],
    ["t('thrice', 'a', V)", 8000, {}],
    [
      `let $a := ${joined("V", 10)}, $b := ${joined("$a", 10)} return concat($b, $b, $b, $b, $b, $b)`,
      1_000_000,
      { maxOutputBytes: 128_000_000 },
    ],
  ])("is too long in %s", (expression, length, more) => {
    const limits = { maxOutputBytes: 10_000, ...more };
    expect(failure(expression, letters(length), limits)).toMatchObject(exceeding("maxOutputBytes"));
  });

  it.each([
    ["$s ! parse-xml('<b/>')", ""],
    ["(1 to 100) ! parse-xml('<b>' || /a/V || . || '</b>')", letters(1000)],
    ["parse-xml(V)", '<!DOCTYPE b [<!ENTITY e "x">]><b/>'],
  ])("is too much XML in %s", (expression, value) => {
    expect(failure(expression, value, { maxDataBytes: 20_000 })).toMatchObject(exceeding("maxDataBytes"));
  });
});

describe("work", () => {
  it.each([
    ["1 to V", "100000"],
    ["for $a in $s return $s ! (if ($a) then () else ())", ""],
    ["for $a in $s, $b in $s return if ($a) then () else ()", ""],
    ["some $a in $s, $b in $s satisfies $a = -$b", ""],
    ["for $a in $s return exists(subsequence($s, $a))", ""],
    ["for $a in $s return index-of($s, -$a)", ""],
    ["let $t := reverse($s) return $s ! exists(reverse(if (. mod 2) then $s else $t))", ""],
    ["let $e := $s ! '' return $s ! exists(string-join($e))", ""],
    ["let $v := string(V) return $s ! exists(string-join((1, 2), $v))", letters(16_000)],
    ["let $v := string(V) return $s ! exists($v || .)", letters(16_000)],
    ["let $v := string(V) return $s ! exists(($v, .))", letters(16_000)],
    ["let $v := string(V) return $s ! exists(translate($v, 'a', 'b'))", letters(1000)],
    ["let $v := string(V) return $s ! exists(qr-code($v))", letters(2000)],
    [`$s ! exists(replace(., '.+', '${"x".repeat(4000)}'))`, ""],
    ["matches(V, 'b')", letters(300_000)],
    ["matches('a', V)", letters(3000)],
    [`replace(V, '(a)(b)?', '${"$2".repeat(200)}')`, letters(1000)],
    ["parse-xml(V)", `<b>${letters(300_000)}</b>`],
    ["truncate(V, 99999)", letters(100_000)],
    ["(1 to 100) ! exists(qr-code(.))", ""],
  ])("is counted in %s", (expression, value) => {
    expect(failure(expression, value, { maxRenderSteps: 200_000 })).toMatchObject(exceeding("maxRenderSteps"));
  });

  it.each([
    ["some $a in 1 to V, $b in 1 to V satisfies $a = -$b", "100000"],
    ["matches(V, '^(a+)+\\1$')", `${letters(60)}!`],
  ])("is timed in %s", (expression, value) => {
    expect(failure(expression, value, { maxRenderMs: 20 })).toMatchObject(exceeding("maxRenderMs"));
  });
});

describe("a pattern", () => {
  it("from the data has a length and a depth", () => {
    expect(failure("matches('a', V)", letters(20_001))).toMatchObject(exceeding("20000 characters"));
    expect(failure("matches('a', V)", "(".repeat(19_000)).message).toContain("nest more than 100");
  });

  it("keeps only so many choices open", () => {
    expect(failure("matches(V, '^(a|b)*c')", letters(1_000_000))).toMatchObject(exceeding("too much memory"));
  });
});
