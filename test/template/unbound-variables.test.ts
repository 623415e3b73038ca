import { expect, it } from "vitest";
import { compileWithOptions } from "../../lambda/template/merge.ts";
import { findUnboundVariables } from "../../lambda/template/unbound-variables.ts";

const unbound = (template, partials = {}) =>
  findUnboundVariables(compileWithOptions(template, { partials }).outline, ["param"]).map(
    ({ message }) => /\$\w+/.exec(message)[0],
  );

it.each([
  '<p data-if="$x"></p>',
  '<p data-each="$x"></p>',
  "[[Line[@sku = $x]]]",
  "[[(Line)[$x]]]",
  "[[choose($x, 1, 2)]]",
  "[[if (string-length($x)) then 1 else 2]]",
  "[[default(Line[$x], 0)]]",
  "[[(for $x in Line return $x), $x = 1]]",
  "[[some $x in $x satisfies $x]]",
  '<p data-let-x="1"></p><p data-if="$x"></p>',
])("notes the variable in %s", (template) => {
  expect(unbound(template)).toEqual(["$x"]);
});

it.each([
  '<p data-if="$param"></p>',
  '<p data-let-Total="1" data-if="$total = $Total"></p>',
  '<p data-each="Line" data-group="Kind" data-if="$key and $items"></p>',
  "[[for $x in Line return Line[. = $x]]]",
  '<p data-if="default($x, true())"></p>',
  "[[$x]] [[if (1) then $x else 2]]",
])("has nothing to note in %s", (template) => {
  expect(unbound(template)).toEqual([]);
});

it("takes a variable as bound if any use of its partial binds it", () => {
  const partials = {
    tree: '<i data-if="$nested or $x"></i><p data-each="*" data-let-nested="1" data-include="tree"></p>',
  };
  expect(unbound('<p data-include="tree"></p>', partials)).toEqual(["$x"]);
});
