import { InvalidJob } from "../../errors.ts";
import type { Limits } from "../../limits.ts";
import type { Input } from "../../xml/decode.ts";
import { checkLocale } from "../locale.ts";
import { messageFilesIn } from "../messages/files.ts";
import type { Outline } from "../outline.ts";
import { fill } from "./fill.ts";
import { loadEncoders, loadMessageFormat } from "./libraries.cjs";
import { Resources } from "./resources.ts";

interface Settings {
  readonly defaultLocale: string | undefined;
  readonly limits: Limits;
}

/** Gives a template its resources in the library, where every file is at hand and nothing may wait. */
export function supplyFromPartials(outline: Outline, partials: ReadonlyMap<string, Input>, settings: Settings): void {
  const fault = settings.defaultLocale === undefined ? undefined : checkLocale(settings.defaultLocale);
  if (fault) throw new InvalidJob(fault);
  const resources = new Resources();
  const needs = resources.attach(outline);
  if (!needs) return;
  fill(resources, needs, {
    ...settings,
    read: (path) => partials.get(path),
    describe: (path) => path,
    messageFiles: messageFilesIn([...partials.keys()]),
    MessageFormat: needs.messages ? loadMessageFormat() : undefined,
    encoders: needs.codes ? loadEncoders() : undefined,
  });
}
