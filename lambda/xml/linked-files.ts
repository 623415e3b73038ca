import { posix } from "node:path";
import { TemplateError } from "../errors.ts";
import { DEFAULT_LIMITS, type Limits, limitExceeded } from "../limits.ts";
import { type Position, quote } from "../source.ts";
import { wholeDocument } from "./data.ts";
import type { Input } from "./decode.ts";
import { descendants } from "./lookup.ts";
import { readXml } from "./read.ts";
import type { Tree } from "./tree.ts";
import { writeXml } from "./write.ts";

/** Where a schema or stylesheet comes from. */
export interface RootFile {
  /** The name to give in errors. */
  readonly file: string;
  /** Its path as `Load` knows it. By default, the last part of `file`. */
  readonly path?: string;
  readonly limits: Limits;
}

/** A `Load` that may also give text, as the library's callers do. */
export type LoadInput = (path: string) => Promise<Input | undefined>;

export interface LinkedFile {
  /** What libxml2 and libxslt call the file. */
  readonly url: string;
  readonly tree: Tree;
  readonly bytes: number;
  /** The files that it includes or imports, by the element that names each. */
  readonly links: Map<number, LinkedFile>;
}

/** A made-up folder, deep enough that `..` never runs out. A URL outside it was not a relative path. */
const TOP = "xml-merge://files/~/";
const FOLDER = TOP + "~/".repeat(32);

/** A schema or stylesheet with the files that it names. The engines see only what is read here. */
export class LinkedFiles {
  readonly main: LinkedFile;
  readonly #origin: RootFile;
  readonly #load: LoadInput;
  readonly #sizeLimit: keyof Limits;
  readonly #files = new Map<string, LinkedFile>();
  /** The main file and what links lead to. Their size is limited together, that of other files one by one. */
  readonly #set = new Set<LinkedFile>();
  #setBytes = 0;

  constructor(source: Input, origin: RootFile, load: LoadInput, sizeLimit: "maxSchemaBytes" | "maxTemplateBytes") {
    this.#origin = origin;
    this.#load = load;
    this.#sizeLimit = sizeLimit;
    this.main = this.#add(urlOf(origin.path ?? posix.basename(origin.file), FOLDER), source, origin.file);
    this.#count(this.main);
  }

  get all(): LinkedFile[] {
    return [...this.#files.values()];
  }

  /** Loads the file that an element of `from` names, and records the link. */
  async follow(from: LinkedFile, element: number, reference: string): Promise<LinkedFile> {
    const at = from.tree.position(element);
    if (/^\s*(?:[a-z][a-z\d+.-]*:|[/\\])/i.test(reference)) throw outOfReach(reference, at);
    const url = urlOf(percentDecoded(reference.trim()).replaceAll("\\", "/"), from.url);
    const linked = await this.read(url, at);
    if (!linked) {
      throw new TemplateError(`${quote(reference)} is not there. Add ${this.nameOf(url)}, or correct the path.`, at);
    }
    this.#count(linked);
    from.links.set(element, linked);
    return linked;
  }

  /** The file at a URL that an engine has resolved, or undefined if it is absent. */
  async read(url: string, at: Position): Promise<LinkedFile | undefined> {
    if (!url.startsWith(TOP)) throw outOfReach(url.replace("xml-merge://files", ""), at);
    const known = this.#files.get(url);
    if (known) return known;
    const source = await this.#load(pathBetween(FOLDER, url)).catch((error: unknown) => {
      if (!(error instanceof TemplateError)) throw error;
      throw new TemplateError(`${this.nameOf(url)} cannot be used. ${error.reason}`, { ...at, cause: error });
    });
    if (source === undefined) return undefined;
    // Another caller may have loaded it meanwhile.
    return this.#files.get(url) ?? this.#add(url, source, this.nameOf(url));
  }

  /** Adds a file that xml-merge itself provides. */
  supply(name: string, text: string): LinkedFile {
    return this.#files.get(TOP + name) ?? this.#add(TOP + name, text, name);
  }

  /** What messages call the file at `url`. */
  nameOf(url: string): string {
    const way = pathBetween(new URL(".", this.main.url).href, url);
    return this.#files.get(url)?.tree.source.file ?? posix.join(posix.dirname(this.#origin.file), way);
  }

  /** An engine's message, with file names in place of its URLs. */
  withNames(message: string): string {
    return message.replace(/xml-merge:\/\/files\/~\/[^\s'",]*[^\s'",.]/g, (url) => this.nameOf(url));
  }

  /** The engines give lines only, so this is the first element on the line, or the first of that name. */
  position(url: string | undefined, line: number, localName?: string): Position {
    const { tree } = this.#files.get(url ?? "") ?? this.main;
    const { text, file } = tree.source;
    const lineStart = text.split("\n", line - 1).reduce((offset, { length }) => offset + length + 1, 0);
    const lineEnd = `${text}\n`.indexOf("\n", lineStart);
    for (const element of descendants(tree)) {
      const offset = tree.offset(element);
      if (offset > lineEnd) break;
      const isNamed = localName === undefined || tree.name(element).local === localName;
      if (offset >= lineStart && isNamed && line > 0) return tree.position(element);
    }
    return { file, line: line || undefined };
  }

  #count(linked: LinkedFile): void {
    if (this.#set.has(linked)) return;
    this.#set.add(linked);
    this.#setBytes += linked.bytes;
    this.#checkSize(this.#setBytes, linked.tree.source.file);
  }

  #checkSize(bytes: number, file: string): void {
    const { limits } = this.#origin;
    if (bytes <= limits[this.#sizeLimit]) return;
    throw limitExceeded("The file, with those that belong to it, is too large", this.#sizeLimit, limits, { file });
  }

  #add(url: string, source: Input, file: string): LinkedFile {
    const { limits } = this.#origin;
    const bytes = Buffer.byteLength(source);
    this.#checkSize(bytes, file);
    // The limits on data are not meant for these files.
    const ownLimits = { ...limits, maxDataBytes: limits[this.#sizeLimit], maxDataDepth: DEFAULT_LIMITS.maxDataDepth };
    const tree = readXml(source, { file, limits: ownLimits, Fault: TemplateError }).open();
    const linked = { url, tree, bytes, links: new Map() };
    this.#files.set(url, linked);
    return linked;
  }
}

/** The file as plain UTF-8 XML on its original lines, with links as URLs: libxml2 trips over spaces and backslashes. */
export function textForEngine({ tree, links }: LinkedFile, linkAttribute: string): string {
  const text = writeXml(wholeDocument(tree), { keepLines: true });
  if (links.size === 0) return text;
  const elements = descendants(tree);
  const oldLink = new RegExp(` ${linkAttribute}="[^"]*"|$`);
  // Written XML has no CDATA and escapes every other angle bracket, so start tags pair off with the elements.
  return text.replace(/<!--.*?-->|<\?.*?\?>|(<[^/][^>]*?)(\/?>)/gs, (markup, start?: string, end?: string) => {
    const linked = start && links.get(elements.next().value);
    return linked ? start.replace(oldLink, ` ${linkAttribute}="${linked.url}"`) + end : markup;
  });
}

function outOfReach(reference: string, at: Position): TemplateError {
  return new TemplateError(
    `${quote(reference)} is not a relative path, and nothing is read from the network or elsewhere on the machine. ` +
      "Save the file in the template's folder or in _shared/, and name it by its relative path.",
    at,
  );
}

function urlOf(path: string, base: string): string {
  return new URL(path.split("/").map(encodeURIComponent).join("/"), base).href.replaceAll("'", "%27");
}

function pathBetween(folder: string, url: string): string {
  const pathOf = (address: string): string => percentDecoded(new URL(address).pathname);
  return posix.relative(pathOf(folder), pathOf(url));
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
