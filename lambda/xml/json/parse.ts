import { type ParseErrorCode, printParseErrorCode, visit } from "jsonc-parser";
import { movePoint, readDecimal } from "../../decimal.ts";
import { DataError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import { positionAt, type Source } from "../../source.ts";

/** A JSON value, with the key that holds it. Unlike JSON.parse, this keeps digits, key order and repeated keys. */
export interface Member {
  /** Empty within an array, and at the top. */
  readonly key: string;
  /** Where the key, or else the value, starts. */
  readonly offset: number;
  /** A scalar as its text, or what an object or array holds. Nulls are left out. */
  readonly value: string | Member[];
  readonly isArray: boolean;
}

/** A longer exponent stays as it is written, or a few bytes could ask for gigabytes of zeros. */
const MAX_EXPONENT = 400;

const REMEDIES: Readonly<Record<string, string>> = {
  InvalidSymbol: "This is not a JSON value. Keys and text need double quotes.",
  InvalidNumberFormat: "This is not a JSON number.",
  PropertyNameExpected: "A key in double quotes is expected here. JSON allows no comma after the last entry.",
  ValueExpected: "A value is expected here. JSON allows no comma after the last entry.",
  ColonExpected: "A colon is expected after the key.",
  CommaExpected: "A comma is missing before this, or a number starts with 0 and needs quotes.",
  CloseBraceExpected: 'A closing "}" is missing. The file may be cut short.',
  CloseBracketExpected: 'A closing "]" is missing. The file may be cut short.',
  EndOfFileExpected: "There is more after the end of the value. Put several records in one array.",
  InvalidCommentToken: "JSON allows no comments. Remove this one.",
  UnexpectedEndOfComment: "JSON allows no comments. Remove this one.",
  UnexpectedEndOfString: "This string has no closing quote on its line. Write a line break as \\n.",
  UnexpectedEndOfNumber: "This number is incomplete.",
  InvalidUnicode: "In this string, \\u is not followed by four hexadecimal digits.",
  InvalidEscapeCharacter: "This string holds a backslash that starts no escape. Write it as \\\\.",
  InvalidCharacter: "This string holds a control character. Write a tab as \\t.",
};

/** The value at the top, and how many keys it has, counting those that hold null. */
export function parseJson(source: Source, limits: Limits): { member: Member; keys: number } {
  const { text, file } = source;
  if (!/\S/.test(text)) throw new DataError("The file is empty. Upload it again with its JSON.", { file });
  const top: Member[] = [];
  const outer: Member[][] = [];
  let members = top;
  let keys = 0;
  let values = 0;
  // Every row repeats the same keys. One string for each saves much memory.
  const names = new Map<string, string>();
  let key: { name: string; offset: number } | undefined;

  const add = (value: string | Member[] | null, offset: number, isArray = false): void => {
    if (++values > limits.maxJsonValues) {
      throw limitExceeded("The JSON holds too many values", "maxJsonValues", limits, positionAt(source, offset));
    }
    if (value !== null) members.push({ key: key?.name ?? "", offset: key?.offset ?? offset, value, isArray });
    key = undefined;
  };
  const open = (offset: number, isArray: boolean): void => {
    // An element may take two levels, an array and an object. The exact depth is checked on the elements.
    if (outer.length > 2 * limits.maxDataDepth) {
      throw limitExceeded("The JSON nests too deeply", "maxDataDepth", limits, positionAt(source, offset));
    }
    const inner: Member[] = [];
    add(inner, offset, isArray);
    outer.push(members);
    members = inner;
  };
  const close = (): void => {
    members = outer.pop() ?? top;
  };

  visit(
    text,
    {
      onObjectBegin: (offset) => open(offset, false),
      onArrayBegin: (offset) => open(offset, true),
      onObjectEnd: close,
      onArrayEnd: close,
      onObjectProperty(name, offset) {
        const known = names.get(name);
        if (known === undefined) names.set(name, name);
        key = { name: known ?? name, offset };
        if (outer.length === 1) keys++;
      },
      onLiteralValue(value: string | number | boolean | null, offset, length) {
        if (typeof value === "number") add(withoutExponent(text.slice(offset, offset + length)), offset);
        else add(value === null ? null : String(value), offset);
      },
      onError(code: ParseErrorCode, offset) {
        const reason =
          offset < text.length ? REMEDIES[printParseErrorCode(code)] : "It ends too soon, and may be cut short.";
        throw new DataError(`The JSON is not valid. ${reason}`, positionAt(source, offset));
      },
    },
    { disallowComments: true },
  );
  return { member: top[0] ?? { key: "", offset: 0, value: [], isArray: false }, keys };
}

/** Neither XSLT 1.0 nor xs:decimal reads an exponent. Moving the point in the text loses no digit. */
function withoutExponent(number: string): string {
  const [, mantissa, exponent] = /^(.+)e(.+)$/i.exec(number) ?? [];
  const decimal = mantissa && readDecimal(mantissa);
  return decimal && Math.abs(Number(exponent)) <= MAX_EXPONENT ? movePoint(decimal, Number(exponent)) : number;
}
