const DATE = String.raw`(?!0000)\d{4}-\d\d-\d\d`;
const TIME = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

/** A leading zero or plus, or more digits than a quantity has, marks a code: a phone number, an account. */
const PATTERNS = {
  boolean: /^(?:true|false)$/,
  integer: /^(?:0|-?[1-9]\d{0,11})$/,
  decimal: /^-?(?:0|[1-9]\d{0,11})\.\d{1,12}$/,
  date: new RegExp(`^${DATE}${ZONE}$`),
  dateTime: new RegExp(`^${DATE}T${TIME}${ZONE}$`),
  time: new RegExp(`^${TIME}${ZONE}$`),
};

/** The built-in type that fits `value` as well as the values that `known` fitted. In doubt, it is `string`. */
export function widen(known: string | undefined, value: string): string {
  if (known === "string") return known;
  const type = typeOf(value);
  if (known === undefined || known === type) return type;
  return [known, type].every((each) => each === "integer" || each === "decimal") ? "decimal" : "string";
}

function typeOf(value: string): string {
  const [type = "string"] = Object.entries(PATTERNS).find(([, pattern]) => pattern.test(value)) ?? [];
  return type.startsWith("date") && !isOnTheCalendar(value.slice(0, 10)) ? "string" : type;
}

function isOnTheCalendar(day: string): boolean {
  return new Date(day).toJSON()?.startsWith(day) ?? false;
}
