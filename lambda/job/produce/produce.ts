import { TemplateError, XmlMergeError } from "../../errors.ts";
import { DEFAULT_LIMITS } from "../../limits.ts";
import type { MailSettings } from "../../mail/settings.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { Warning } from "../../template/warnings.ts";
import type { Body, Document } from "../loading/body.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { EmailFields } from "../manifest/schema.ts";
import { draftEmail, plansFor, type SkippedEmail } from "./draft.ts";
import type { FinishedEmail, RenderedBody } from "./finish-email.ts";
import type { DataRecord, OpenOptions } from "./open-data.ts";
import { Renderings } from "./renderings.ts";
import { fileOf, surroundingsOf } from "./surroundings.ts";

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
  /** Those so far: `email()` may add to them. */
  readonly warnings: readonly Warning[];
  /** Undefined stands for the manifest's `email`. It is left out only where there are named ones instead. */
  readonly emailNames: readonly (string | undefined)[];
  /** Only this throws for a fault of an email alone, so that the document can be stored first. */
  email(name?: string): Promise<FinishedEmail | SkippedEmail>;
}

/** Makes one record's document, PDF and emails. It stores and sends nothing. */
export async function produce(
  template: LoadedTemplate,
  record: DataRecord,
  options: ProduceOptions = {},
): Promise<Product> {
  const { params, deadline, limits = DEFAULT_LIMITS, mail: settings = {} } = options;
  const { strict = template.manifest.strict ?? false } = options;
  const plans = await plansFor(template, options.email, limits);
  const renderings = new Renderings(template, record.data, { ...options, strict });
  const { main } = renderings;
  template.guards.requireAssertions(main, (written) => renderings.lenient(written));

  const otherWarnings: Warning[] = [];
  const render = async (body: Body, rendering: Rendering): Promise<RenderedBody> => {
    const { document, warnings } = await body.render({ data: record.data, rendering, params, strict, deadline });
    otherWarnings.push(...warnings);
    return { body, document, surroundings: surroundingsOf({ folder: template.folder, body }, otherWarnings) };
  };
  const stored = await render(template.body, main);
  // The name was worked out with the ids. It is rendered again only to collect its warnings.
  template.outputName?.renderIn(main);
  const drafts = new Map(
    Array.from(plans, ([name, plan]) => [
      name,
      "skipped" in plan ? plan : orFault(() => draftEmail(template, plan, renderings, settings)),
    ]),
  );
  // A stylesheet does not tell which of its paths matched.
  if (template.body.kind === "tokens") main.requireMatch();

  const printed = new Map<RenderedBody, Promise<Uint8Array>>();
  const printOnce = (rendered: RenderedBody): Promise<Uint8Array> => {
    const pdf = printed.get(rendered) ?? printDocument(template, rendered, options);
    printed.set(rendered, pdf);
    return pdf;
  };
  const print = async (rendered: RenderedBody) => (options.pdf === false ? undefined : printOnce(rendered));
  return {
    document: stored.document,
    pdf: (options.pdf ?? template.manifest.pdf) ? await printOnce(stored) : undefined,
    get warnings() {
      return [...renderings.warnings, ...otherWarnings];
    },
    emailNames: [...drafts.keys()],
    async email(name) {
      const draft = drafts.get(name) ?? { skipped: "The manifest has no such email." };
      if (draft instanceof XmlMergeError) throw draft;
      if ("skipped" in draft) return draft;
      const { finishEmail } = await loadEmailCode();
      return finishEmail(draft, { template, record, stored, main, render, print, settings, limits });
    },
  };
}

export function loadEmailCode(): Promise<typeof import("./finish-email.ts")> {
  return import("./finish-email.ts");
}

async function printDocument(
  { folder }: LoadedTemplate,
  { body, document: { content, extension }, surroundings }: RenderedBody,
  { limits = DEFAULT_LIMITS, deadline }: ProduceOptions,
): Promise<Uint8Array> {
  if (extension !== "html" || typeof content !== "string") {
    throw new TemplateError(`A PDF is printed from HTML, but this template writes .${extension}. Turn the PDF off.`, {
      file: fileOf({ folder, body }),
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
