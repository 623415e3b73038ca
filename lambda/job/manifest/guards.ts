import { DataError } from "../../errors.ts";
import { oneLine } from "../../mail/address.ts";
import { quote } from "../../source.ts";
import { compileCondition, compileText, expressionAt } from "../../template/fields.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { XmlData } from "../../xml/data.ts";
import { nameMatches } from "../../xpath/matcher.ts";
import { LOCAL_NAME } from "../../xpath/tokenize.ts";
import { expressionOrigin, type FieldSource, faultAt } from "./fields.ts";
import type { Manifest } from "./schema.ts";

/** The manifest's `root` and `assert`, which keep the wrong data out. */
export interface Guards {
  readonly outline: Outline;
  requireRoot(whole: XmlData): void;
  /** `lenient` gives the rendering for messages, in which a missing value must not hide the failed assertion. */
  requireAssertions(rendering: Rendering, lenient: (written: string) => Rendering): void;
}

const ELEMENT_NAME = new RegExp(`^(?:(?:${LOCAL_NAME}|\\*):)?(?:${LOCAL_NAME}|\\*)$`, "u");

export function compileGuards(manifest: Manifest, fields: FieldSource): Guards {
  const assertions = (manifest.assert ?? []).map(({ test, message }, index) => {
    const path = ["assert", index, "test"];
    const condition = compileCondition(test, expressionOrigin(test, path, fields));
    const text = compileText(message ?? "", fields.originOf(["assert", index, "message"]));
    return {
      path,
      condition,
      message,
      text,
      fallback: `The data fails the assertion ${quote(test)}. Correct the data.`,
    };
  });
  return {
    outline: assertions.flatMap(({ condition, text }) => [...condition.outline, ...text.outline]),
    requireRoot: compileRoot(manifest, fields),
    requireAssertions(rendering, lenient) {
      const failed = assertions.filter(({ condition }) => !condition.test(rendering));
      if (!failed[0]) return;
      const forMessages = lenient(failed.map(({ message }) => message).join(" "));
      const messages = failed.map(({ text, fallback }) => oneLine(text.renderIn(forMessages)) || fallback);
      // Text that could be read two ways makes a comparison false, and no result will carry its warning.
      const doubts = rendering.warnings.filter(({ code }) => code === "ambiguous-value").map(({ message }) => message);
      throw faultAt(fields, failed[0].path, [...messages, ...doubts].join(" "), DataError);
    },
  };
}

function compileRoot({ root }: Manifest, fields: FieldSource): Guards["requireRoot"] {
  if (root === undefined) return () => undefined;
  const names = [root].flat();
  if (names.length === 0) throw faultAt(fields, ["root"], '"root" is an empty list. Name an element, or remove it.');
  const tests = names.map((name, index) => {
    const path = typeof root === "string" ? ["root"] : ["root", index];
    const read = ELEMENT_NAME.test(name) ? expressionAt(name, fields.originOf(path)) : undefined;
    const step = read?.parsed.syntax.kind === "path" ? read.parsed.syntax.steps[0] : undefined;
    if (read && step) return { test: step.test, namespaces: read.namespaces };
    throw faultAt(
      fields,
      path,
      `${quote(name)} is not an element's name. Write the name alone, as in "root": "Invoice".`,
    );
  });
  return (whole) => {
    const tree = whole.open();
    const name = tree.name(tree.root);
    if (tests.some(({ test, namespaces }) => nameMatches(test, name, namespaces))) return;
    const isLookAlike = names.some((wanted) => wanted.split(":").at(-1) === name.local);
    const found = `<${name.qualified}>${isLookAlike && name.uri ? ` in the namespace ${quote(name.uri)}` : ""}`;
    const remedy = isLookAlike ? `To accept it with any prefix, write "*:${name.local}"` : "If it belongs here, add it";
    throw new DataError(
      `The document element is ${found}, but this template is for ${names.map((each) => `<${each}>`).join(" or ")}. ` +
        `Check that this is the right file. ${remedy} in the manifest's "root".`,
      tree.position(tree.root),
    );
  };
}
