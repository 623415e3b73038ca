import type { Place } from "../../source.ts";
import type { Evaluation } from "../evaluation.ts";
import { MAX_EXACT_DIGITS, numberToText } from "../numbers.ts";

/** Below this, the digits that a number keeps reach to the cents. */
const LARGE = 10 ** (MAX_EXACT_DIGITS - 2);

/** Gives `number` back, with a warning if it is so large that cents or whole digits of it are lost. */
export function noticeRounding(number: number, evaluation: Evaluation, place: Place): number {
  if (Math.abs(number) >= LARGE && Number.isFinite(number) && Number(numberToText(number)) !== number) {
    evaluation.settings.warn(
      "rounded-number",
      place,
      () =>
        `A number here has more digits than arithmetic keeps, and counts as about ${numberToText(number)}. ` +
        "Have the data supply the result: a number that is only printed, formatted or compared keeps every digit.",
    );
  }
  return number;
}
