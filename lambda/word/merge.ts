import { InvalidJob } from "../errors.ts";
import { type Limits, limitsOf } from "../limits.ts";
import { checkOptions, type Options, partialsOf, renderData } from "../template/merge.ts";
import { supplyFromPartials } from "../template/resources/from-partials.ts";
import type { Warning } from "../template/warnings.ts";
import type { WordTemplate } from "./compile.ts";

export type DocxOptions = Omit<Options, "format">;

export interface RenderedDocx {
  readonly output: Uint8Array;
  readonly warnings: Warning[];
}

interface Compiled {
  readonly bytes: Buffer;
  /** The options that compiling depends on, as JSON. */
  readonly settings: string;
  readonly template: WordTemplate;
}

/** Callers merge one letter after another from the same template, and compiling it is most of a letter's cost. */
let last: WeakRef<Compiled> | undefined;

/** Merges a Word template. The code for that loads on the first call. */
export async function mergeDocx(
  template: Uint8Array,
  data: string | Uint8Array,
  options: DocxOptions = {},
): Promise<RenderedDocx> {
  checkOptions(options);
  if (!ArrayBuffer.isView(template))
    throw new InvalidJob("A Word template must be bytes. Read the .docx without an encoding, as in readFile(path).");
  const limits = limitsOf(options);
  return renderData(await compileOrReuse(template, options, limits), data, { ...options, limits });
}

async function compileOrReuse(given: Uint8Array, options: DocxOptions, limits: Limits): Promise<WordTemplate> {
  const { namespaces = {}, defaultLocale } = options;
  const partials = partialsOf(options);
  const settings = JSON.stringify([namespaces, defaultLocale, limits]);
  const known = partials.size === 0 ? last?.deref() : undefined;
  if (known?.settings === settings && known.bytes.equals(given)) return known.template;
  // A copy, since the template keeps its parts, and the caller may reuse the memory.
  const bytes = Buffer.from(given);
  const { compileWord } = await import("./compile.ts");
  const template = compileWord(bytes, { file: "template.docx", namespaces, limits });
  supplyFromPartials(template.outline, partials, { defaultLocale, limits });
  if (partials.size === 0) last = new WeakRef({ bytes, settings, template });
  return template;
}
