import { posix } from "node:path";
import { TemplateError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { positionAt, positionOf, quote, type Source } from "../source.ts";
import { decodeText, type Input } from "../xml/decode.ts";
import type { Namespaces } from "../xml/names.ts";
import { compileFile } from "./compile-file.ts";
import { directive } from "./directives/site.ts";
import { type Escape, textEscape } from "./escape/characters.ts";
import { startsMarker } from "./markers/marker.ts";
import type { ContentKind, Item, StartTag } from "./markup/items.ts";
import { type Scanned, scanMarkup, scanText } from "./markup/scan.ts";
import { LEADING_DECLARATION, requireFinished, requireWellFormed } from "./markup/well-formed.ts";
import type { OutlineItem } from "./outline.ts";
import { type CompiledFile, type PartialFile, type PartialRequest, SourceFile } from "./source-file.ts";
import { compileTextFile } from "./text/compile-text.ts";

export const FORMATS = ["html", "xml", "text", "csv", "ics"] as const;
export type TemplateFormat = (typeof FORMATS)[number];

export interface CompileOptions {
  /** The name to give in errors. */
  readonly file: string;
  /** From the template's folder, if the file is not at its top. */
  readonly path?: string | undefined;
  readonly format?: TemplateFormat | undefined;
  readonly namespaces?: Namespaces | undefined;
  readonly limits: Limits;
}

/** A partial whose source is still needed. Its `path` is from the template's folder. */
export type Wanted = PartialRequest & PartialFile;

/** An XML template with one of these as its root may reach a browser, so it gets the rules for URLs, styles and scripts. */
const PAGE_ROOT =
  /^(?:\w+:)?(?:html|svg)$|^(?:a|article|body|div|h[1-6]|img|li|main|ol|p|section|span|table|td|tr|ul)$/;

/** Compiles a template and then its partials, as the caller supplies them. It reads no files itself. */
export class Assembly {
  readonly main: CompiledFile;
  readonly outline: OutlineItem[] = [];
  usesRichText = false;
  readonly #options: CompileOptions;
  readonly #format: TemplateFormat;
  readonly #partials = new Map<string, Wanted>();
  #wanted: Wanted[] = [];
  #declared: Namespaces | undefined;
  #isPage: boolean;
  #bytes = 0;

  constructor(template: Input, options: CompileOptions) {
    this.#options = options;
    this.#format = options.format ?? "html";
    this.#isPage = this.#format === "html";
    this.main = this.#compile({ ...this.#read(template, options.file), path: options.path }, this.outline);
  }

  /** The prefixes that the options and the main template declare. */
  get namespaces(): Namespaces {
    return { ...this.#declared, ...this.#options.namespaces };
  }

  /** The partials that have been named since the last call. */
  takeWanted(): Wanted[] {
    const wanted = this.#wanted;
    this.#wanted = [];
    return wanted;
  }

  supply(partial: Wanted, input: Input | undefined): void {
    if (input === undefined) {
      const reason = `There is no partial ${quote(partial.path)}. Add it, or correct the path, which is relative to this file.`;
      throw new TemplateError(reason, positionOf(partial.place));
    }
    const { file, path = "" } = this.#options;
    const way = posix.relative(posix.join("/-/", posix.dirname(path)), posix.join("/-/", partial.path));
    const source = this.#read(input, posix.join(posix.dirname(file), path.includes("/") ? way : partial.path));
    Object.assign(partial, this.#compile({ ...source, path: partial.path }, partial.outline, partial));
  }

  #read(input: Input, file: string): Source {
    const { limits } = this.#options;
    this.#bytes += Buffer.byteLength(input);
    if (this.#bytes > limits.maxTemplateBytes) {
      throw limitExceeded("The template, with its partials, is too large", "maxTemplateBytes", limits, { file });
    }
    return { file, text: decodeText(input, file, TemplateError) };
  }

  #compile(source: Source, outline: OutlineItem[], partial?: Wanted): CompiledFile {
    const format = this.#format;
    const want = (request: PartialRequest): PartialFile =>
      this.#want({ ...request, path: resolve(request.path, partial?.path ?? this.#options.path) });
    const asText = (escaped?: Escape): CompiledFile => {
      const text = /[^\r\n]$/.test(source.text) ? source.text + (partial?.lineEnd ?? "") : source.text;
      const settings = {
        namespaces: this.namespaces,
        outline,
        isCsv: format === "csv",
        escape: escaped,
        partial: want,
      };
      return compileTextFile({ ...source, text }, settings);
    };
    if (format !== "html" && format !== "xml") return asText();
    if (partial?.lineEnd !== undefined) return asText(textEscape(format, partial.place));
    const content: ContentKind = partial?.content ?? "markup";
    const scanned = content === "markup" ? scanMarkup(source, format) : scanText(source);
    if (partial && isTextWithMarkers(partial, source, scanned)) return asText(textEscape(format, partial.place));
    const tags = scanned.items.filter((item) => item.kind === "start");
    this.usesRichText ||= tags.some((tag) => directive(tag, "data-html"));
    if (format === "xml") this.#checkXml(source, scanned, tags, partial);
    else if (partial && content === "markup") requireFinished(source, scanned.items);
    if (
      partial?.role === "layout" &&
      !tags.some((tag) => directive(tag, "data-slot") ?? directive(tag, "data-include"))
    ) {
      throw new TemplateError(
        `The layout ${quote(partial.path)} has no data-slot. Put it on the element that should hold the content.`,
        positionOf(partial.place),
      );
    }
    const declaredNamespaces: Namespaces = Object.assign(
      {},
      this.#declared,
      ...new Set(tags.map((tag) => tag.namespaces).reverse()),
    );
    this.#declared ??= declaredNamespaces;
    const { items } = scanned;
    const file = new SourceFile({
      source,
      format,
      items,
      request: partial,
      outline,
      declaredNamespaces,
      isPage: this.#isPage,
      givenNamespaces: this.#options.namespaces ?? {},
      partial: want,
    });
    return { render: compileFile(file, format === "xml" ? firstXmlItem(items, source, partial !== undefined) : 0) };
  }

  #checkXml(source: Source, { tokens }: Scanned, [root]: readonly StartTag[], partial: Wanted | undefined): void {
    requireWellFormed(source, tokens, this.#options.limits, partial?.role === "include");
    if (partial || !root) return;
    this.#isPage = PAGE_ROOT.test(root.name) || source.text.includes("http://www.w3.org/1999/xhtml");
    const vanishes = root.name === "template" && root.attributes.some(({ name }) => name.startsWith("data-"));
    if (directive(root, "data-each") || directive(root, "data-if") || (vanishes && !directive(root, "data-layout"))) {
      throw new TemplateError(
        "XML has exactly one root element, so it cannot repeat or be left out. Move the directive inside it.",
        positionAt(source, root.start),
      );
    }
  }

  #want(request: PartialRequest): PartialFile {
    const key = `${request.role} ${request.content} ${request.conditional} ${request.lineEnd} ${request.path}`;
    let partial = this.#partials.get(key);
    if (!partial) {
      partial = { ...request, outline: [], render: () => undefined };
      this.#partials.set(key, partial);
      this.#wanted.push(partial);
    }
    return partial;
  }
}

/** Any other partial of a page is markup, whatever its extension. */
function isTextWithMarkers({ path, role, content }: Wanted, { text }: Source, { tokens }: Scanned): boolean {
  const mayBeText = role === "include" && /\.txt$/i.test(path) && (content === "markup" || content === "plain");
  return mayBeText && tokens.some(({ start, end }) => startsMarker(text.slice(start + 2, end - 2)));
}

function resolve(path: string, from: string | undefined): string {
  return posix.isAbsolute(path) ? path : posix.join(posix.dirname(from ?? ""), path);
}

/** An XML declaration must open the output. So the main file skips white space before it, and a partial's is left out. */
function firstXmlItem(items: readonly Item[], { text }: Source, isPartial: boolean): number {
  if (!LEADING_DECLARATION.test(text)) return 0;
  const declaration = items.findIndex((item) => item.kind === "literal");
  return isPartial ? declaration + 1 : declaration;
}
