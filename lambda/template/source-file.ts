import { TemplateError } from "../errors.ts";
import { type Place, positionAt, type Source } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import { type Interpolation, TemplateExpression } from "./expressions.ts";
import { startsMarker } from "./markers/marker.ts";
import type { ContentKind, Format, Item, Span, StartTag, Text } from "./markup/items.ts";
import { type OutlineItem, Outliner } from "./outline.ts";
import type { Part } from "./output.ts";

export interface CompiledFile {
  render: Part;
  /** Of a file without markup: its literal text and its partials. */
  wording?: readonly (string | CompiledFile)[];
}

/** A partial or layout that a file names. It is compiled later, and once, however often it is used. */
export interface PartialFile extends CompiledFile {
  readonly outline: OutlineItem[];
}

export interface PartialRequest {
  /** As written. */
  readonly path: string;
  readonly role: "include" | "layout";
  /** What the element that receives it holds. */
  readonly content: ContentKind;
  /** It goes inside an Outlook conditional comment. */
  readonly conditional: boolean;
  /** Set if a marker names it: the line break that it must end in, if it stands for a whole line, or else blank. */
  readonly lineEnd?: string | undefined;
  readonly place: Place;
}

export interface SourceFileSettings {
  readonly source: Source;
  readonly format: Format;
  /** Whether a browser or mail client may show the output, so that links, styles and scripts need care. */
  readonly isPage: boolean;
  readonly items: readonly Item[];
  /** How the file was named, unless it is the main template. */
  readonly request: PartialRequest | undefined;
  /** Prefixes that the options or the manifest declare. They overrule the template's. */
  readonly givenNamespaces: Namespaces;
  /** Prefixes that are declared anywhere in this file or the main template. */
  readonly declaredNamespaces: Namespaces;
  readonly outline: OutlineItem[];
  partial(request: PartialRequest): PartialFile;
}

/** One file of a template while it is being compiled. */
export class SourceFile extends Outliner {
  readonly source: Source;
  readonly format: Format;
  readonly isPage: boolean;
  readonly items: readonly Item[];
  readonly request: PartialRequest | undefined;
  readonly #settings: SourceFileSettings;

  constructor(settings: SourceFileSettings) {
    super(settings.outline);
    this.source = settings.source;
    this.format = settings.format;
    this.isPage = settings.isPage;
    this.items = settings.items;
    this.request = settings.request;
    this.#settings = settings;
  }

  /** Parses an expression without adding it to the outline. */
  parse(start: number, end: number, within: StartTag | undefined): TemplateExpression {
    if (startsMarker(this.source.text.slice(start, end))) {
      throw this.fault(
        "Markers are for templates without markup. Here, put data-each or data-if on an element.",
        start,
      );
    }
    const { declaredNamespaces, givenNamespaces } = this.#settings;
    const namespaces = { ...declaredNamespaces, ...within?.namespaces, ...givenNamespaces };
    return new TemplateExpression(this.source.text.slice(start, end), this.placeAt(start), namespaces);
  }

  read(start: number, end: number, within: StartTag | undefined): TemplateExpression {
    const read = this.parse(start, end, within);
    this.record({ kind: "read", read });
    return read;
  }

  split({ start, end, tokens }: Span, within: StartTag | undefined): Interpolation {
    const starts = [start, ...tokens.map((token) => token.end)];
    return {
      texts: starts.map((from, index) => this.source.text.slice(from, tokens[index]?.start ?? end)),
      tokens: tokens.map((token) => this.read(token.start + 2, token.end - 2, within)),
    };
  }

  partial(request: PartialRequest): PartialFile {
    const partial = this.#settings.partial(request);
    this.record({ kind: "partial", inner: partial.outline });
    return partial;
  }

  contentOf(tag: StartTag | undefined): ContentKind {
    const content = this.isPage ? (tag?.content ?? "markup") : "markup";
    return content === "markup" ? (this.request?.content ?? content) : content;
  }

  /** Whether this is written inside an Outlook conditional comment, of this file or of one that includes it. */
  isConditional(item: StartTag | Text): boolean {
    return item.conditional || this.request?.conditional === true;
  }

  placeAt(offset: number): Place {
    return { source: this.source, offset };
  }

  fault(reason: string, offset: number): Error {
    return new TemplateError(reason, positionAt(this.source, offset));
  }
}
