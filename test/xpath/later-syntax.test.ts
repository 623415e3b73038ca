import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import fontoxpath from "fontoxpath";
import { describe, expect, it } from "vitest";
import { render } from "../support/merging.ts";
import { documents, NAME, oneOf, spell } from "./generators.ts";

// The reference is typed, so these are well typed. Numbers are whole or halves, which binary arithmetic keeps exact.
// `$n`, `$s` and `$e` always hold a number, a string and an element, and inner bindings hide outer ones.
const expressions = fc.letrec((tie) => {
  const nested = (...choices) => fc.oneof({ maxDepth: 4, depthIdentifier: "expression" }, ...choices);
  const [elements, numbers, strings, number, string, boolean] = [
    "elements",
    "numbers",
    "strings",
    "number",
    "string",
    "boolean",
  ].map(tie);
  const items = fc.oneof(elements, numbers, strings);
  const small = oneOf("0", "1", "2", "3", "-1");
  const binding = (keyword, word, body) =>
    fc.oneof(
      spell`(${keyword} $n in ${numbers} ${word} ${body})`,
      spell`(${keyword} $s in ${strings} ${word} ${body})`,
      spell`(${keyword} $e in ${elements} ${word} ${body})`,
    );
  const listsOf = (list) => [
    spell`(${list}, ${list})`,
    spell`(${list})[${fc.oneof(small, oneOf("last()", "position() > 1", "$n", "position() = (1, 3)"))}]`,
    spell`reverse(${list})`,
    spell`subsequence(${list}, ${number}, ${small})`,
    spell`(if (${boolean}) then ${list} else ${fc.oneof(list, oneOf("()"))})`,
    spell`(let $n := ${number} return ${list})`,
    spell`(${elements} ! ${list})`,
    binding(oneOf("for"), oneOf("return"), list),
  ];
  const comparison = oneOf("eq", "ne", "lt", "le", "gt", "ge");
  return {
    elements: nested(
      oneOf("*", "$e", ".", "(//*)", "(//*:a)", "$e/*", "ancestor::*"),
      spell`(${elements} / ${NAME} | none)`,
      spell`(${elements} / (${elements}) | none)`,
      spell`(${elements} ${oneOf("union", "intersect", "except")} ${elements})`,
      spell`(${elements})[${boolean}]`,
      ...listsOf(elements),
    ),
    numbers: nested(
      number,
      spell`(${small} to ${small})`,
      spell`(${elements} / (${number}))`,
      spell`(${numbers} ! (. * position()))`,
      spell`(${numbers})[. > $n]`,
      spell`distinct-values(${numbers})`,
      spell`index-of(${numbers}, ${number})`,
      spell`(1 ! ${oneOf("min", "max")}($n[. > 1]))`,
      ...listsOf(numbers),
    ),
    strings: nested(
      string,
      spell`(${elements} / (${string}))`,
      spell`tokenize(${string})`,
      spell`distinct-values(${strings})`,
      ...listsOf(strings),
    ),
    number: nested(
      oneOf("1", "2", "2.5", "1e1", "$n", "number(@n)"),
      spell`count(${items})`,
      spell`sum(${numbers})`,
      spell`(${number} ${oneOf("+", "-", "*")} ${number})`,
      spell`(${number} ${oneOf("idiv", "mod")} 2)`,
      spell`${oneOf("abs", "fn:round", "-")}(${number})`,
      spell`${oneOf("min", "max")}((${numbers}, 1))`,
    ),
    string: nested(
      oneOf("'x'", "''", "'it''s'", "$s", "name()", "string(@k)", "string(.)"),
      spell`(${string} || (: and :) ${string})`,
      spell`string-join(${strings}, '-')`,
      spell`${oneOf("upper-case", "encode-for-uri")}(${string})`,
    ),
    boolean: nested(
      oneOf("true()", "false()", "exists(@k)"),
      spell`(${number} ${comparison} ${number})`,
      spell`(${string} ${comparison} ${string})`,
      spell`(${numbers} ${oneOf("=", "!=", "<", ">=")} ${numbers})`,
      spell`(${strings} ${oneOf("=", "!=")} ${strings})`,
      spell`(. ${oneOf("is", "<<", ">>")} $e)`,
      spell`${oneOf("exists", "empty")}(${items})`,
      spell`ends-with(${string}, ${string})`,
      spell`(${boolean} ${oneOf("and", "or")} ${boolean})`,
      binding(oneOf("some", "every"), oneOf("satisfies"), boolean),
    ),
  };
});

const patternsWith = (group) =>
  fc.letrec((tie) => {
    const atom = fc.oneof(
      { maxDepth: 2 },
      oneOf("a", "b", ".", "[ab]", "[^a]", "\\d", "\\s", "\\p{Lu}"),
      group(tie("choice")),
    );
    const piece = spell`${atom}${oneOf("", "", "?", "*", "+", "{2}", "{1,2}", "*?", "+?", "??")}`;
    const branch = fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join(""));
    return { choice: fc.oneof(branch, spell`${branch}|${branch}`) };
  }).choice;
const texts = fc.string({ unit: oneOf("a", "a", "b", "B", "1", " "), maxLength: 8 });

function reference(expression, xml) {
  const root = new DOMParser().parseFromString(xml, "text/xml").documentElement;
  try {
    return fontoxpath.evaluateXPathToString(expression, root);
  } catch (error) {
    // It refuses some bindings that hide another.
    fc.pre(!error.message.includes("with the same name"));
    throw error;
  }
}
const evaluate = (expression, xml) => render(`[[${expression}]]`, xml).output.replaceAll("&#39;", "'");
const RUNS = { seed: 13, numRuns: 300 };

describe("the later syntax beside fontoxpath", () => {
  it.each([
    ["elements", "string(@n)"],
    // The reference writes a negative zero with its sign.
    ["numbers", "(if (. = 0) then 0 else .)"],
    ["strings", "concat('(', ., ')')"],
    ["boolean", "string(.)"],
  ])("gives the same %s", (kind, show) => {
    const property = fc.property(expressions[kind], documents, (expression, xml) => {
      const whole = `let $n := 2, $s := 'x y', $e := . return string-join((${expression}) ! ${show}, ' ')`;
      // The reference's "/" can leave nodes out of order, so it is given the definition: "!", then a union to sort them.
      expect(evaluate(whole.replaceAll(" | none", "").replaceAll(" / ", "/"), xml)).toBe(
        reference(whole.replaceAll(" / ", " ! "), xml),
      );
    });
    fc.assert(property, RUNS);
  });

  it("matches the same texts", () => {
    const patterns = patternsWith((inner) => spell`(${inner})`);
    const property = fc.property(spell`matches('${texts}', '^(${patterns})$')`, (expression) => {
      expect(evaluate(expression, "<a/>")).toBe(reference(expression, "<a/>"));
    });
    fc.assert(property, RUNS);
  });
});

// The reference has no flags, and hands replace() to JavaScript, which has its own rule for a group that matches nothing.
it("replaces what a RegExp does", () => {
  const patterns = patternsWith((inner) => spell`(a${inner}.)`);
  const property = fc.property(texts, patterns, oneOf("", "i"), (text, pattern, flags) => {
    fc.pre(!new RegExp(pattern, "u").test("") && !(flags && pattern.includes("Lu")));
    expect(evaluate(`replace('${text}', '${pattern}', '($0)', '${flags}')`, "<a/>")).toBe(
      text.replace(new RegExp(pattern, `gu${flags}`), "($&)"),
    );
  });
  fc.assert(property, RUNS);
});
