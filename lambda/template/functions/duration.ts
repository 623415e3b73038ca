import { quote } from "../../source.ts";
import type { FunctionFamily } from "../../xpath/call.ts";
import { stringExpression } from "../../xpath/expression.ts";
import { multiply, textToNumber } from "../../xpath/numbers.ts";
import { byName, compileInput, Refusal, refusing } from "./formatter.ts";

const UNITS = ["year", "month", "week", "day", "hour", "minute", "second"];
const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

const part = (letter: string): string => String.raw`(?:(\d+(?:[.,]\d+)?)${letter})?`;
const ISO_DURATION = new RegExp(
  String.raw`^[+-]?P(?=T?\d)${[..."YMWD"].map(part).join("")}(?:T(?=\d)${[..."HMS"].map(part).join("")})?$`,
  "i",
);

const formatsFor = byName((locale) => ({
  units: UNITS.map((unit) => new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay: "short" })),
  list: new Intl.ListFormat(locale, { type: "unit", style: "short" }),
}));

export const DURATION_FUNCTION: FunctionFamily = {
  "format-duration(value)": (call) => {
    const textOf = compileInput(call, 0);
    return stringExpression(
      refusing(call, (context) => {
        const text = textOf(context).trim();
        return text && formatDuration(text, context.evaluation.settings.locale);
      }),
    );
  },
};

function formatDuration(text: string, locale: string): string {
  const { units, list } = formatsFor(locale);
  const amounts = amountsIn(text);
  const first = amounts.findIndex((amount) => amount > 0);
  const parts = units.flatMap((format, index) => {
    const amount = amounts[index] ?? 0;
    if (amount === 0) return first < 0 && index === UNITS.length - 1 ? format.format(0) : [];
    return format.format(index === first && text.startsWith("-") ? -amount : amount);
  });
  return list.format(parts);
}

/** How many of each unit. An ISO duration keeps its hours as hours, since a day of the calendar need not have 24. */
function amountsIn(text: string): number[] {
  const iso = ISO_DURATION.exec(text)?.slice(1);
  const amounts = iso?.map((digits = "0") => Number(digits.replace(",", ".")));
  const [years = 0, months = 0, weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = amounts ?? [];
  const time = Math.round(
    iso ? hours * HOUR + minutes * MINUTE + multiply(seconds, SECOND) : multiply(Math.abs(textToNumber(text)), SECOND),
  );
  if (Number.isNaN(time)) {
    throw new Refusal(
      `${quote(text)} is neither a number of seconds nor an ISO 8601 duration such as PT1H30M. Correct the data, or work out its seconds.`,
    );
  }
  if (Math.max(time, years, months, weeks, days) > Number.MAX_SAFE_INTEGER)
    throw new Refusal(`${quote(text)} is too long a duration to be written exactly. Correct the data.`);
  const rest = iso ? time : time % DAY;
  const clock = [Math.floor(rest / HOUR), Math.floor((rest % HOUR) / MINUTE), (rest % MINUTE) / SECOND];
  return [years, months, weeks, days + (time - rest) / DAY, ...clock];
}
