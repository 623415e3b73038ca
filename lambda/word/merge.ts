import { InvalidJob } from "../errors.ts";
import { limitsOf } from "../limits.ts";
import { checkOptions, type Options, partialsOf, renderData } from "../template/merge.ts";
import { supplyFromPartials } from "../template/resources/from-partials.ts";
import type { Warning } from "../template/warnings.ts";

export type DocxOptions = Omit<Options, "format">;

export interface RenderedDocx {
  readonly output: Uint8Array;
  readonly warnings: Warning[];
}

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
  const { compileWord } = await import("./compile.ts");
  const compiled = compileWord(template, { file: "template.docx", namespaces: options.namespaces ?? {}, limits });
  supplyFromPartials(compiled.outline, partialsOf(options), { defaultLocale: options.defaultLocale, limits });
  return renderData(compiled, data, { ...options, limits });
}
