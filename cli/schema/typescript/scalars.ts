import type { SimpleType } from "../../../lambda/xml/schema-model.ts";
import { literal, unionOf } from "./syntax.ts";

const SMALL_INTEGER = /^(?:int|short|byte|unsigned(?:Int|Short|Byte))$/;
const LARGE_INTEGER = /^(?:integer|long|unsignedLong|(?:non)?(?:[Pp]ositive|[Nn]egative)Integer)$/;
/** Built-in types that their TypeScript type says nearly all about. */
const UNREMARKABLE = /^(?:string|normalizedString|token|anySimpleType|anyURI|boolean|decimal|float|double)$/;

const EXAMPLES: Readonly<Record<string, string>> = {
  date: "2026-03-31",
  dateTime: "2026-03-31T14:30:00Z",
  time: "14:30:00",
  duration: "P1DT2H",
};

/** The TypeScript type of a value. `nameOf` gives that of a union's member. */
export function scalarType(type: SimpleType, nameOf: (member: SimpleType) => string): string {
  if (type.enumeration) return unionOf(type.enumeration.map((value) => valueType(value, type)));
  if (type.members) return unionOf(type.members.map(nameOf));
  const { builtIn } = type;
  if (builtIn === "boolean") return "boolean";
  if (LARGE_INTEGER.test(builtIn)) return "number | bigint";
  // As a string, an amount keeps its trailing zeros and all its digits.
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is TypeScript source
  if (builtIn === "decimal") return "number | `${number}`";
  return isNumeric(builtIn) ? "number" : "string";
}

/** The type that holds just this value. */
export function valueType(value: string, { builtIn }: SimpleType): string {
  if (builtIn === "boolean") return String(value === "true" || value === "1");
  return isNumeric(builtIn) && /^-?[\d.]+$/.test(value) && String(Number(value)) === value ? value : literal(value);
}

/** What the schema asks of a value beyond its TypeScript type. */
export function uncheckedRules({ builtIn, facets, enumeration }: SimpleType): string[] {
  if (enumeration) return [];
  if (UNREMARKABLE.test(builtIn)) return [...facets];
  return [`xs:${builtIn}${EXAMPLES[builtIn] ? ` (as in ${EXAMPLES[builtIn]})` : ""}`, ...facets];
}

function isNumeric(builtIn: string): boolean {
  return SMALL_INTEGER.test(builtIn) || LARGE_INTEGER.test(builtIn) || /^(?:decimal|float|double)$/.test(builtIn);
}
