import { posix } from "node:path";
import { unescape as decodePercents } from "node:querystring";
import { TemplateError } from "../../errors.ts";
import { type Limits, limitExceeded } from "../../limits.ts";
import { printable, quote } from "../../source.ts";
import { decodeText } from "../../xml/decode.ts";
import type { Element } from "./elements.ts";
import { parsePart } from "./parse.ts";
import { damaged, readZip, unzipEntry, type ZipEntry } from "./zip.ts";

export const CONTENT_TYPES_PART = "[Content_Types].xml";
/** The parts that hold text, by the last word of their relationship's type. */
const STORY_KINDS = ["header", "footer", "footnotes", "endnotes"];

const SAVE_AS = 'Open it in Word, choose File > Save As, and pick "Word Document (.docx)"';

export interface Relationship {
  readonly element: Element;
  readonly id: string;
  /** The last word of its type, such as `hyperlink`. */
  readonly kind: string;
  readonly target: string;
}

/** A part that holds paragraphs: the body, a header, a footer or the notes. */
export interface Story {
  readonly kind: string;
  /** In the zip. */
  readonly name: string;
  /** In messages. */
  readonly file: string;
  readonly root: Element;
  readonly relationships: readonly Relationship[];
}

/** The parts of a .docx, found as Word finds them: by following relationships, whatever the names and their case. */
export class WordPackage {
  readonly file: string;
  readonly entries: readonly ZipEntry[];
  readonly contentTypes: Element;
  readonly main: Story;
  /** The body first. */
  readonly stories: readonly Story[];
  readonly #limits: Limits;
  readonly #byName = new Map<string, ZipEntry>();
  readonly #parsed = new Map<ZipEntry, Element>();
  #parsedBytes = 0;

  constructor(input: Uint8Array, file: string, limits: Limits) {
    this.file = file;
    this.#limits = limits;
    const bytes = Buffer.from(input.buffer, input.byteOffset, input.length);
    refuseOtherFormats(bytes, file);
    this.entries = readZip(bytes, file).filter(({ name }) => !name.endsWith("/"));
    const unzipped = this.entries.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0);
    if (unzipped > limits.maxDocxBytes)
      throw limitExceeded("This Word file is too large once it is unzipped", "maxDocxBytes", limits, { file });
    for (const entry of this.entries) {
      if (this.find(entry.name)) throw damaged(`it holds ${quote(entry.name)} twice`, file);
      this.#byName.set(keyOf(entry.name), entry);
    }
    const mainName = this.#targets("", this.#relationshipsOf(""), "officeDocument")[0];
    if (!mainName || !this.find(CONTENT_TYPES_PART)) {
      const what = this.find("mimetype") ? "an OpenDocument file" : "a zip that holds no Word document";
      throw new TemplateError(`This is ${what}. ${SAVE_AS}.`, { file });
    }
    this.contentTypes = this.parse(CONTENT_TYPES_PART);
    refuseOtherTypes(this.contentTypes, file);
    this.main = this.#story("document", mainName);
    if (this.main.root.name !== "w:document")
      throw new TemplateError(`This is an Office file, but not a Word document. Use a .docx that Word saved.`, {
        file,
      });
    const others = STORY_KINDS.flatMap((kind) => this.related(kind).map((name) => this.#story(kind, name)));
    this.stories = [this.main, ...others];
  }

  find(name: string): ZipEntry | undefined {
    return this.#byName.get(keyOf(name));
  }

  /** The names of the body's parts of a kind, such as `numbering`. */
  related(kind: string): string[] {
    return this.#targets(this.main.name, this.main.relationships, kind);
  }

  /** The same element each time. */
  parse(name: string): Element {
    const { file } = this;
    const entry = this.find(name);
    if (!entry) throw damaged(`${quote(name)} is missing`, file);
    const known = this.#parsed.get(entry);
    if (known) return known;
    this.#parsedBytes += entry.size;
    if (this.#parsedBytes > this.#limits.maxDocxXmlBytes)
      throw limitExceeded("This Word file holds too much text", "maxDocxXmlBytes", this.#limits, { file });
    const text = decodeText(unzipEntry(entry, file), this.#describe(name), TemplateError);
    const root = parsePart(text, printable(name), file);
    this.#parsed.set(entry, root);
    return root;
  }

  /** Whether a word occurs in a part, which is far quicker to tell than parsing it. */
  mentions(name: string, word: string): boolean {
    const entry = this.find(name);
    return (
      entry !== undefined &&
      decodeText(unzipEntry(entry, this.file), this.#describe(name), TemplateError).includes(word)
    );
  }

  /** Checks the parts that are only copied, or a damaged picture would make a document that Word refuses. */
  verifyRest(): void {
    for (const entry of this.entries) if (!this.#parsed.has(entry)) unzipEntry(entry, this.file);
  }

  #describe(name: string): string {
    return `${this.file} (${printable(name)})`;
  }

  #story(kind: string, name: string): Story {
    return {
      kind,
      name,
      file: this.#describe(name),
      root: this.parse(name),
      relationships: this.#relationshipsOf(name),
    };
  }

  #relationshipsOf(part: string): Relationship[] {
    const name = relationshipsPart(part);
    return (this.find(name) ? this.parse(name).elements : []).map((element) => ({
      element,
      id: element.get("Id") ?? "",
      kind: posix.basename(element.get("Type") ?? ""),
      target: element.get("Target") ?? "",
    }));
  }

  #targets(from: string, relationships: readonly Relationship[], kind: string): string[] {
    const names = relationships
      .filter((one) => one.kind === kind)
      .map(({ target }) => posix.resolve("/", posix.dirname(from), target).slice(1));
    return [...new Set(names.map((name) => this.find(name)?.name ?? name))];
  }
}

export function relationshipsPart(part: string): string {
  return posix.join(posix.dirname(part), "_rels", `${posix.basename(part)}.rels`);
}

function keyOf(name: string): string {
  return (name.includes("%") ? decodePercents(name) : name).toLowerCase();
}

/** The container of Word 97 to 2003, in which later versions also keep a document that has a password. */
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

function refuseOtherFormats(bytes: Buffer, file: string): void {
  const start = bytes.toString("latin1", 0, 5);
  if (start.startsWith("PK")) return;
  let reason = `This is not a .docx file, whatever its name. ${SAVE_AS}.`;
  if (bytes.length === 0) reason = "This .docx is empty. Save it again from Word, or upload it again.";
  else if (start === "{\\rtf") reason = `This is an RTF file, not a .docx. ${SAVE_AS}.`;
  else if (start.startsWith(COMPOUND_FILE)) {
    reason = bytes.includes("EncryptedPackage", 0, "utf16le")
      ? "This Word file is encrypted. Remove its password (File > Info > Protect Document) or its sensitivity label, and save it again."
      : `This is a legacy .doc file, from Word 97 to 2003. ${SAVE_AS}.`;
  }
  throw new TemplateError(reason, { file });
}

function refuseOtherTypes(contentTypes: Element, file: string): void {
  const types = contentTypes.elements.map((element) => element.get("ContentType") ?? "").join(" ");
  // An embedded workbook may be macro-enabled too, but its type has no ".main".
  if (/macroEnabled\w*\.main|vbaProject/i.test(types))
    throw new TemplateError(`This Word file is macro-enabled (.docm), and macros are never passed on. ${SAVE_AS}.`, {
      file,
    });
  if (types.includes("wordprocessingml.template.main"))
    throw new TemplateError(`This is a .dotx, which Word does not open under the name .docx. ${SAVE_AS}.`, { file });
}
