import { InvalidArgumentError, Option } from "commander";
import { messageOf } from "../lambda/errors.ts";
import { DEFAULT_TIME_ZONE } from "../lambda/template/locale.ts";
import { readNow } from "../lambda/template/now.ts";

/** It stays text, because without an offset it is in the time zone of each template. */
export function nowOption(): Option {
  return new Option("--now <date>", "what current-date() and current-dateTime() give, in ISO 8601").argParser(
    (text: string) => {
      try {
        readNow(text, DEFAULT_TIME_ZONE);
        return text;
      } catch (error) {
        throw new InvalidArgumentError(messageOf(error));
      }
    },
  );
}
