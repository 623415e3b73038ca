import type { Name } from "../../../lambda/xml/names.ts";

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

/** What the samples show of one element in one place, or of one type that xsi:type names. */
export class Profile {
  readonly name: Name;
  /** The namespace of the schema file that describes it. */
  readonly home: string;
  readonly attributes = new Map<string, AttributeProfile>();
  readonly children = new Map<string, ChildProfile>();
  /** How many elements were seen, and how many of those were not nil. */
  count = 0;
  filled = 0;
  nillable = false;
  /** Some element chose its own type with xsi:type. */
  isTyped = false;
  /** Whether there was more than white space, and whether there was not even that. */
  hasText = false;
  isEmpty = true;
  textType: string | undefined;

  constructor(name: Name, home: string) {
    this.name = name;
    this.home = home;
  }
}

export interface AttributeProfile {
  readonly name: Name;
  count: number;
  type: string | undefined;
}

export interface ChildProfile {
  readonly uri: string;
  /** Undefined for a wildcard, which stands for all the children in a namespace that is not described. */
  readonly profile: Profile | undefined;
  /** How many parents had it. */
  parents: number;
  repeats: boolean;
  /** The children that were seen straight before it. */
  readonly after: Set<ChildProfile>;
}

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
