import { posix } from "node:path";
import { InvalidJob } from "../errors.ts";
import { type Limits, limitsOf } from "../limits.ts";
import type { Params } from "../params.ts";
import { quote } from "../source.ts";
import { refuseUnknown } from "../suggest.ts";
import type { Input } from "../xml/decode.ts";
import { readXml } from "../xml/read.ts";
import { FORMATS, type TemplateFormat } from "./assembly.ts";
import { type CompiledTemplate, compileWith } from "./compile.ts";
import { Rendering } from "./rendering.ts";
import { supplyFromPartials } from "./resources/from-partials.ts";
import { sanitize } from "./rich-text.ts";
import type { Warning } from "./warnings.ts";

export interface Options {
  /** An XML template must be well-formed, and its output is. The formats without markup use markers. @default "html" */
  readonly format?: TemplateFormat | undefined;
  /** Makes a missing value a `DataError` instead of a warning. @default false */
  readonly strict?: boolean | undefined;
  /** @default "en-US" */
  readonly locale?: string | undefined;
  /** Whose messages serve where those of `locale` lack a key. @default "en" */
  readonly defaultLocale?: string | undefined;
  /** @default "UTC" */
  readonly timeZone?: string | undefined;
  /** What `current-date()` and `current-dateTime()` give. @default the time of the merge */
  readonly now?: Date | number | string | undefined;
  /** Read as `$name`. */
  readonly params?: Params | undefined;
  /** Prefix to URI. A prefix that is declared here matches by URI, however the data spells it. */
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  /** Path to source, for `data-include`, `data-layout`, `doc()` and `messages/<locale>.json`. */
  readonly partials?: Readonly<Record<string, string | Uint8Array>> | undefined;
  readonly limits?: Partial<Limits> | undefined;
}

export interface Rendered {
  readonly output: string;
  readonly warnings: Warning[];
}

export interface Template {
  /** `options` override those given to `compile`; `params` and the other maps are merged. */
  render(data: string | Uint8Array, options?: Options): Rendered;
}

const OPTION_NAMES = [
  "format",
  "strict",
  "locale",
  "defaultLocale",
  "timeZone",
  "now",
  "params",
  "namespaces",
  "partials",
  "limits",
];

/** Merges once. To see the warnings, or to merge many documents, use `compile`. */
export function merge(template: string | Uint8Array, data: string | Uint8Array, options?: Options): string {
  return compile(template, options).render(data).output;
}

export function compile(template: string | Uint8Array, defaults: Options = {}): Template {
  const compiled = compileWithOptions(template, defaults);
  const defaultLimits = limitsOf(defaults);
  return {
    render(data, overrides) {
      const options = overrides ? combine(defaults, overrides) : defaults;
      const limits = overrides?.limits ? limitsOf(options) : defaultLimits;
      const changesTemplate = (["format", "namespaces", "partials", "defaultLocale"] as const).some(
        (name) => overrides?.[name] && overrides[name] !== defaults[name],
      );
      const active = changesTemplate ? compileWithOptions(template, options) : compiled;
      return renderData(active, data, { ...options, limits });
    },
  };
}

export function renderData<Output>(
  template: { renderIn(rendering: Rendering): Output },
  data: Input,
  options: Options & { readonly limits: Limits },
): { output: Output; warnings: Warning[] } {
  const { limits } = options;
  const rendering = new Rendering(readXml(requireInput(data, "data"), { file: "data", limits }), options);
  const output = template.renderIn(rendering);
  rendering.data.open().discard();
  return { output, warnings: rendering.warnings };
}

export function compileWithOptions(template: Input, options: Options): CompiledTemplate {
  checkOptions(options);
  const { format, namespaces } = options;
  const sources = partialsOf(options);
  const settings = { file: "template", format, namespaces, limits: limitsOf(options) };
  const compiled = compileWith(requireInput(template, "template"), settings, (path) => sources.get(path), sanitize);
  supplyFromPartials(compiled.outline, sources, { defaultLocale: options.defaultLocale, limits: settings.limits });
  return compiled;
}

export function partialsOf({ partials = {} }: Options): Map<string, Input> {
  return new Map(
    Object.entries(partials).map(([path, source]) => [
      posix.normalize(path),
      requireInput(source, `partial ${quote(path)}`),
    ]),
  );
}

function combine(defaults: Options, overrides: Options): Options {
  checkOptions(overrides);
  return {
    format: overrides.format ?? defaults.format,
    strict: overrides.strict ?? defaults.strict,
    locale: overrides.locale ?? defaults.locale,
    defaultLocale: overrides.defaultLocale ?? defaults.defaultLocale,
    timeZone: overrides.timeZone ?? defaults.timeZone,
    now: overrides.now ?? defaults.now,
    params: { ...defaults.params, ...overrides.params },
    namespaces: { ...defaults.namespaces, ...overrides.namespaces },
    partials: { ...defaults.partials, ...overrides.partials },
    limits: { ...defaults.limits, ...overrides.limits },
  };
}

// A misspelt "timezone" would otherwise give wrong times without a word.
export function checkOptions(options: Options): void {
  refuseUnknown("option", Object.keys(options), OPTION_NAMES);
  refuseUnknown("format", options.format === undefined ? [] : [String(options.format)], FORMATS);
}

function requireInput(input: Input, what: string): Input {
  if (typeof input === "string" || ArrayBuffer.isView(input)) return input;
  throw new InvalidJob(
    `The ${what} must be a string or bytes. Convert an object with toXml(); for DOM nodes, use MergeControl.`,
  );
}
