import { DataError, TemplateError } from "../../errors.ts";
import { positionOf, quote } from "../../source.ts";
import type { Evaluation } from "../../xpath/evaluation.ts";
import { HOLE } from "../escape/url-parts.ts";
import { encodeValue, type LineValue, type Parameter, withoutControls } from "./ics-values.ts";

const CONTENT_LINE = /^([^;:]+)((?:;[^=;:"]+=(?:"[^"]*"|[^;:"])*)*):(.*)$/s;
const PARAMETER = /;([^=]+)=((?:"[^"]*"|[^;"])*)/g;
const LIST_ITEM = /(?:"[^"]*"|[^,"])+/g;
/** RFC 6868 gives a parameter the characters that RFC 5545 leaves it no way to write. */
const CARET_ESCAPES: Readonly<Record<string, string>> = { "^": "^^", '"': "^'", "\n": "^n" };

/** A content line that has a `HOLE` for each value, with each written for its place. Blank if it is left out. */
export function fillLine(line: string, values: readonly LineValue[], evaluation: Evaluation): string {
  const [first] = values;
  if (!first) return line;
  const [, writtenName, writtenParameters = "", writtenValue = ""] = CONTENT_LINE.exec(line) ?? [];
  if (writtenName === undefined) {
    throw new TemplateError(
      "The line with this token is not NAME:value or NAME;PARAMETER=x:value. The template must write that much itself. " +
        "To continue the line before, start this one with a space.",
      positionOf(first.place),
    );
  }
  let taken = 0;
  const fill = (text: string, encode: (value: LineValue) => string): string =>
    text.replaceAll(HOLE, () => encode(values[taken++] ?? first));
  const name = fill(writtenName, asName);
  const parameters = Array.from(writtenParameters.matchAll(PARAMETER)).flatMap(
    ([, key = "", list = ""]): Parameter[] => {
      const name = fill(key, asName);
      const value = list.replace(LIST_ITEM, (item) => {
        if (!item.includes(HOLE)) return item;
        const text = fill(item.replaceAll('"', ""), asParameter);
        return item.includes('"') || /[:;,]/.test(text) ? `"${text}"` : text;
      });
      return list.includes(HOLE) && value === "" ? [] : [{ name, value }];
    },
  );
  const property = encodeValue({ name, parameters, value: writtenValue }, values.slice(taken), evaluation);
  if (!property) return "";
  return `${name}${property.parameters.map(({ name, value }) => `;${name}=${value}`).join("")}:${property.value}`;
}

function asName({ text, place }: LineValue): string {
  const name = text.trim();
  if (/^[a-z\d-]+$/i.test(name)) return name;
  throw new DataError(
    `${quote(text)} cannot be in the name of a property or parameter, which has only letters, digits and "-". Correct the data.`,
    positionOf(place),
  );
}

function asParameter({ text }: LineValue): string {
  return withoutControls(text).replace(/["^\n]/g, (character) => CARET_ESCAPES[character] ?? "");
}
