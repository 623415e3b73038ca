import { compareDecimals, readDecimal } from "../../decimal.ts";
import type { Place } from "../../source.ts";
import type { Evaluation } from "../evaluation.ts";
import { MAX_EXACT_DIGITS, numberToText } from "../numbers.ts";

/** Below this, the digits that a number keeps reach to the cents. */
const LARGE = 10 ** (MAX_EXACT_DIGITS - 2);

/** Gives `number` back, with a warning if it is so large that cents or whole digits of it are lost. */
export function noticeRounding(number: number, evaluation: Evaluation, place: Place): number {
  if (isLarge(number) && Number(numberToText(number)) !== number) warnOfRounding(number, evaluation, place);
  return number;
}

/** Text such as 999999999999999999, whose number is round and so shows no loss to `noticeRounding`. */
export function roundsUnseen(value: unknown): boolean {
  const written = typeof value === "string" && value.length > MAX_EXACT_DIGITS ? readDecimal(value) : undefined;
  if (!written || !isLarge(Number(written))) return false;
  const kept = readDecimal(numberToText(Number(written))) ?? written;
  return Number(kept) === Number(written) && compareDecimals(kept, written) !== 0;
}

export function warnOfRounding(number: number, evaluation: Evaluation, place: Place): void {
  evaluation.settings.warn(
    "rounded-number",
    place,
    () =>
      `A number here has more digits than arithmetic keeps, and counts as about ${numberToText(number)}. ` +
      "Have the data supply the result: a number that is only printed, formatted or compared keeps every digit.",
  );
}

function isLarge(number: number): boolean {
  return Math.abs(number) >= LARGE && Number.isFinite(number);
}
