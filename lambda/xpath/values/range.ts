import { isAmbiguous } from "./ambiguity.ts";
import { compareReadings, numberAsDate, type Reading, readValue } from "./reading.ts";

interface Ends {
  least: Reading;
  greatest: Reading;
}

/** A whole number that may be a year, or a count of seconds or milliseconds since the epoch. */
const YEAR_OR_EPOCH = /^(?:(?:19|20)\d\d|\d{10}|\d{13})$/;

/** The least and the greatest of each kind among some values, which is all that `<` needs to know of them. */
export class Range {
  /** The first text that could be read in two ways. */
  readonly ambiguous: string | undefined;
  readonly #ends: Partial<Record<Reading["kind"], Ends>> = {};
  readonly #timeZone: string;
  /** Numbers that may be dates. They are read as such only when they meet one. */
  #eightDigits: Reading[] = [];

  constructor(values: readonly (string | number)[], timeZone: string) {
    this.#timeZone = timeZone;
    for (const value of values) {
      const reading = readValue(value, timeZone);
      if (reading) this.#add(reading);
      else if (this.ambiguous === undefined && typeof value === "string" && isAmbiguous(value)) this.ambiguous = value;
    }
  }

  /** Whether nothing here is, or looks like, a number or a date. */
  get isEmpty(): boolean {
    const { number, date, time } = this.#ends;
    return !number && !date && !time && this.ambiguous === undefined;
  }

  /** Whether some value here is less than some value of `other`. */
  hasBelow(other: Range, orLevel: boolean): boolean {
    const isBelow = (low: Ends | undefined, high: Ends | undefined): boolean => {
      const order = low && high ? compareReadings(low.least, high.greatest) : Number.NaN;
      return order < 0 || (orLevel && order === 0);
    };
    const [mine, theirs] = [this.#ends, other.#ends];
    if (isBelow(mine.number, theirs.number) || isBelow(mine.time, theirs.time)) return true;
    return Boolean(mine.date ?? theirs.date) && isBelow(this.#dates(), other.#dates());
  }

  /** Whether this holds only dates, and `other` only parts of a date: times alone, or what may be years or epoch times. */
  isDateAgainstPart(other: Range): boolean {
    const { number, date, time } = other.#ends;
    if (!this.#ends.date || this.#ends.number || this.#ends.time || date) return false;
    return number ? YEAR_OR_EPOCH.test(String(number.least.size)) : time !== undefined;
  }

  #dates(): Ends | undefined {
    for (const number of this.#eightDigits) {
      const date = numberAsDate(number, this.#timeZone);
      if (date) this.#add(date);
    }
    this.#eightDigits = [];
    return this.#ends.date;
  }

  #add(reading: Reading): void {
    const { kind, size, exact } = reading;
    const ends = this.#ends[kind];
    if (!ends) this.#ends[kind] = { least: reading, greatest: reading };
    else if (compareReadings(reading, ends.least) < 0) ends.least = reading;
    else if (compareReadings(reading, ends.greatest) > 0) ends.greatest = reading;
    if (kind === "number" && (exact ?? String(size)).length === 8) this.#eightDigits.push(reading);
  }
}
