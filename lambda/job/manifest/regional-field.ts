import { DataError } from "../../errors.ts";
import { compileText } from "../../template/fields.ts";
import { checkLocale, checkTimeZone } from "../../template/locale.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import { type FieldSource, faultAt, hasTokens } from "./fields.ts";
import type { Manifest } from "./schema.ts";

/** The manifest's `locale` or `timeZone`. */
export interface RegionalField {
  readonly outline: Outline;
  /** Undefined stands for the default. `rendering` is asked for only if the field has tokens. */
  value(rendering: () => Rendering): string | undefined;
}

const CHECKS = { locale: checkLocale, timeZone: checkTimeZone };

export function compileRegionalField(key: keyof typeof CHECKS, manifest: Manifest, fields: FieldSource): RegionalField {
  const written = manifest[key];
  if (written === undefined) return { outline: [], value: () => undefined };
  const text = compileText(written, fields.originOf([key]));
  const checked = (value: string, Fault = fields.Fault): string => {
    const reason = CHECKS[key](value);
    if (reason) throw faultAt(fields, [key], reason, Fault);
    return value;
  };
  if (!hasTokens(text)) {
    const fixed = checked(written.trim());
    return { outline: [], value: () => fixed };
  }
  return {
    outline: text.outline,
    value: (rendering) => {
      const value = text.renderIn(rendering()).trim();
      return value === "" ? undefined : checked(value, DataError);
    },
  };
}
