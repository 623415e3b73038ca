import { TemplateError, XmlMergeError } from "../../errors.ts";
import { DEFAULT_LIMITS } from "../../limits.ts";
import type { Surroundings } from "../../mail/assets.ts";
import type { Email } from "../../mail/email.ts";
import type { MailSettings } from "../../mail/settings.ts";
import { Rendering } from "../../template/rendering.ts";
import type { Warning } from "../../template/warnings.ts";
import type { Document } from "../loading/body.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { EmailFields } from "../manifest/schema.ts";
import { draftEmail, planFor, type SkippedEmail } from "./draft.ts";
import type { DataRecord, OpenOptions } from "./open-data.ts";
import { surroundingsOf } from "./surroundings.ts";

export interface ProduceOptions extends OpenOptions {
  /** Overrides the manifest. */
  readonly strict?: boolean | undefined;
  /** Overrides the manifest. */
  readonly locale?: string | undefined;
  /** True prints a PDF whatever the manifest says. False starts no browser, and leaves a PDF attachment out. */
  readonly pdf?: boolean | undefined;
  /** A job's overrides of the manifest's fields. False sends nothing. */
  readonly email?: EmailFields | false | undefined;
  readonly mail?: MailSettings | undefined;
}

export interface Product {
  readonly document: Document;
  /** To store beside the document. */
  readonly pdf: Uint8Array | undefined;
  /** `email()` may add to them. */
  readonly warnings: readonly Warning[];
  /** Only this throws for a fault of the email alone, so that the document can be stored first. */
  email(): Promise<Email | SkippedEmail>;
}

/** Makes one record's document, PDF and email. It stores and sends nothing. */
export async function produce(
  template: LoadedTemplate,
  record: DataRecord,
  options: ProduceOptions = {},
): Promise<Product> {
  const { params, deadline, limits = DEFAULT_LIMITS, mail: settings = {} } = options;
  const { strict = template.manifest.strict ?? false } = options;
  const plan = await planFor(template, options.email);
  const { rendering, warnings } = startRendering(template, record, { ...options, strict });
  const body = await template.body.render({ data: record.data, rendering, params, strict, deadline });
  const draft = "skipped" in plan ? plan : orFault(() => draftEmail(template, plan, rendering, settings));
  // A stylesheet does not tell which of its paths matched.
  if (template.body.kind === "tokens") rendering.requireMatch();
  warnings.push(...body.warnings, ...rendering.warnings);

  const { document } = body;
  const surroundings = surroundingsOf(template, warnings);
  const print = (): Promise<Uint8Array> => printDocument(template, document, surroundings, options);
  const pdf = (options.pdf ?? template.manifest.pdf) ? await print() : undefined;
  const email = async (): Promise<Email | SkippedEmail> => {
    if (draft instanceof XmlMergeError) throw draft;
    if ("skipped" in draft) return draft;
    const { finishEmail } = await import("./finish-email.ts");
    const attachedPdf = async () => (options.pdf === false ? undefined : (pdf ?? print()));
    const templateName = template.name;
    return finishEmail(draft, { templateName, document, record, pdf: attachedPdf, surroundings, settings, limits });
  };
  return { document, pdf, warnings, email };
}

/** The locale and the time zone may come from the data, so they are read in a rendering of their own. */
function startRendering(
  template: LoadedTemplate,
  { data }: DataRecord,
  { locale, strict, params, now, limits, deadline }: ProduceOptions,
): { rendering: Rendering; warnings: Warning[] } {
  const common = { strict, params, now, limits, deadline };
  let preliminary: Rendering | undefined;
  const neutral = (): Rendering => {
    preliminary ??= new Rendering(data, common);
    return preliminary;
  };
  const regional = { locale: locale ?? template.locale.value(neutral), timeZone: template.timeZone.value(neutral) };
  return { rendering: new Rendering(data, { ...common, ...regional }), warnings: [...(preliminary?.warnings ?? [])] };
}

async function printDocument(
  template: LoadedTemplate,
  { content, extension }: Document,
  surroundings: Surroundings,
  { limits = DEFAULT_LIMITS, deadline }: ProduceOptions,
): Promise<Uint8Array> {
  if (extension !== "html" || typeof content !== "string") {
    throw new TemplateError(`A PDF is printed from HTML, but this template writes .${extension}. Turn the PDF off.`, {
      file: template.bodyFile,
    });
  }
  const { printPdf } = await import("../../pdf/print.ts");
  return printPdf(content, surroundings, { limits, deadline });
}

function orFault<T>(work: () => T): T | XmlMergeError {
  try {
    return work();
  } catch (error) {
    if (error instanceof XmlMergeError) return error;
    throw error;
  }
}
