import { DataError, TemplateError } from "../../errors.ts";
import { positionOf } from "../../source.ts";
import type { Call } from "../../xpath/call.ts";
import type { Context } from "../../xpath/evaluation.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import type { Syntax } from "../../xpath/syntax.ts";

/** Thrown by a converter with the cause and the remedy. The call adds the position and the error's name. */
export class Refusal extends Error {}

export interface Region {
  readonly locale: string;
  readonly timeZone: string;
}

type Convert<T> = (value: string, context: Context) => T;

/** Reads a pattern, and gives what makes a converter for a locale and time zone. Any stage may throw a `Refusal`. */
export type Converter<T> = (pattern: string) => (region: Region) => Convert<T>;

/** One that needs nothing but the value, so that a message can use it too. */
export type TextConverter = (pattern: string) => (region: Region) => (text: string) => string;

const STEPS_PER_CONVERSION = 40;
const MAX_CONVERTERS = 200;

/**
 * What `format-…(value, pattern)` and `parse-…(value, pattern)` share: blank gives blank, a literal pattern is checked
 * when the template is compiled, and `Intl` objects, which are slow to make, are kept.
 */
export function compileConversion<T>(call: Call, converter: Converter<T>): Evaluate<T | ""> {
  const evaluate = compileInput(call, 0);
  const patternOf = call.string(1);
  const written = call.argument(1);
  if (written.kind === "literal") checkLiteral(call, written, () => converter(written.value));

  const made = new Map<string, Convert<T>>();
  let last: (Region & { readonly pattern: string; readonly convert: Convert<T> }) | undefined;
  function converterFor(pattern: string, { locale, timeZone }: Region): Convert<T> {
    if (last?.pattern === pattern && last.locale === locale && last.timeZone === timeZone) return last.convert;
    const key = `${locale} ${timeZone} ${pattern}`;
    const convert = made.get(key) ?? converter(pattern)({ locale, timeZone });
    if (made.size >= MAX_CONVERTERS) made.clear();
    made.set(key, convert);
    last = { pattern, locale, timeZone, convert };
    return convert;
  }

  const noPattern = (): string =>
    `${call.compiler.textOf(written)} is blank, so the value cannot be written. Use default() for it.`;
  return (context) => {
    const { evaluation } = context;
    const value = evaluate(context).trim();
    if (value === "") return "";
    const pattern = patternOf(context);
    evaluation.spend(STEPS_PER_CONVERSION, call.place);
    if (pattern === "") {
      if (call.mode === "value") evaluation.settings.warn("missing-value", call.place, noPattern);
      return "";
    }
    try {
      return converterFor(pattern, evaluation.settings)(value, context);
    } catch (error) {
      throw explained(error, call);
    }
  };
}

/** An argument that is to be read as a number or a date. NaN is blank there, even in a test. */
export function compileInput(call: Call, index: number): Evaluate<string> {
  return call.compiler.string(call.argument(index), call.mode === "value" ? "value" : "optional");
}

/** Meters a conversion that takes no pattern, and makes its `Refusal` a `DataError` at the call. */
export function refusing<T>(call: Call, convert: Evaluate<T>): Evaluate<T> {
  return (context) => {
    context.evaluation.spend(STEPS_PER_CONVERSION, call.place);
    try {
      return convert(context);
    } catch (error) {
      throw explained(error, call);
    }
  };
}

function explained(error: unknown, { place }: Call): unknown {
  return error instanceof Refusal ? new DataError(error.message, positionOf(place)) : error;
}

/** Keeps what `make` gives for each name of a locale or a zone, since `Intl` objects are slow to make. */
export function byName<T>(make: (name: string) => T): (name: string) => T {
  const made = new Map<string, T>();
  return (name) => {
    const known = made.get(name) ?? make(name);
    if (made.size >= MAX_CONVERTERS) made.clear();
    made.set(name, known);
    return known;
  };
}

/** Checks an argument that the template writes out. A `Refusal` is then the template's fault, not the data's. */
export function checkLiteral(call: Call, argument: Syntax, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new TemplateError(error.message, positionOf(call.compiler.placeOf(argument)));
  }
}
