import { InvalidArgumentError, Option } from "commander";
import { checkLocale } from "../lambda/template/locale.ts";

export function localeOption(): Option {
  return new Option("--locale <tag>", "format numbers and dates for this locale, such as de-DE").argParser(
    (tag: string) => {
      const reason = checkLocale(tag);
      if (reason) throw new InvalidArgumentError(reason);
      return tag;
    },
  );
}
