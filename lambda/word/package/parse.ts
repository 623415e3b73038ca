import { SaxesParser } from "saxes";
import { messageOf } from "../../errors.ts";
import { type Attribute, Element } from "./elements.ts";
import { damaged } from "./zip.ts";

const PREFIXES = new Map([
  ...Object.entries({
    w: "wordprocessingml/2006/main",
    r: "officeDocument/2006/relationships",
    wp: "drawingml/2006/wordprocessingDrawing",
    a: "drawingml/2006/main",
    pic: "drawingml/2006/picture",
    mc: "markup-compatibility/2006",
  }).flatMap(([prefix, path]) => [
    [`http://schemas.openxmlformats.org/${path}`, `${prefix}:`] as const,
    // Word's "Strict Open XML Document".
    [`http://purl.oclc.org/ooxml/${path.replace("2006/", "")}`, `${prefix}:`] as const,
  ]),
  ["http://schemas.microsoft.com/office/word/2010/wordml", "w14:"],
  ["http://schemas.microsoft.com/office/word/2012/wordml", "w15:"],
  ["http://schemas.microsoft.com/office/word/2010/wordprocessingDrawing", "wp14:"],
  ["urn:schemas-microsoft-com:vml", "v:"],
  ["urn:schemas-microsoft-com:office:office", "o:"],
  ["http://schemas.openxmlformats.org/package/2006/relationships", ""],
  ["http://schemas.openxmlformats.org/package/2006/content-types", ""],
]);

/** Far beyond any real document, and far within the stack. */
const MAX_DEPTH = 500;

// See the note on the same class in xml/parser.ts.
class Parser extends SaxesParser {}

/** The root element of a part. `file` is the .docx. */
export function parsePart(text: string, part: string, file: string): Element {
  const parser = new Parser();
  const top = new Element("", "");
  let open = top;
  const scopes = [new Names(new Map())];
  let copiedTo = 0;
  /** Keeps what stands before the tag that has just been read, and gives the tag. */
  const takeTag = (): string => {
    const start = text.lastIndexOf("<", parser.position - 1);
    if (start > copiedTo) open.children.push(text.slice(copiedTo, start));
    copiedTo = parser.position;
    return text.slice(start, copiedTo);
  };
  const addText = (characters: string): void => {
    open.text += characters;
  };
  parser.on("doctype", () => parser.fail("it has a DOCTYPE"));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", (tag) => {
    if (scopes.length > MAX_DEPTH) parser.fail(`its elements nest more than ${MAX_DEPTH} deep`);
    const names = scopes.at(-1)?.within(tag.attributes) ?? new Names(new Map());
    scopes.push(names);
    const attributes: Attribute[] = [];
    for (const written in tag.attributes) {
      const name = written.includes(":") ? names.usual(written) : written;
      attributes.push({ name, written, value: tag.attributes[written] ?? "" });
    }
    const element = new Element(names.usual(tag.name), tag.name, attributes, takeTag());
    element.parent = open;
    open.children.push(element);
    open = element;
  });
  parser.on("closetag", ({ isSelfClosing }) => {
    if (!isSelfClosing) takeTag();
    scopes.pop();
    open = open.parent ?? top;
  });
  try {
    parser.write(text).close();
  } catch (error) {
    throw damaged(`${part} is not XML that Word reads (${messageOf(error).replace(/\.$/, "")})`, file);
  }
  const [root = top] = top.elements;
  root.parent = undefined;
  return root;
}

/** The names in one scope of namespaces. Remembering them is quicker than saxes's own resolving. */
class Names {
  /** From the file's prefixes to the usual ones. */
  readonly #prefixes: ReadonlyMap<string, string | undefined>;
  readonly #known = new Map<string, string>();

  constructor(prefixes: ReadonlyMap<string, string | undefined>) {
    this.#prefixes = prefixes;
  }

  within(attributes: Readonly<Record<string, string>>): Names {
    let prefixes: Map<string, string | undefined> | undefined;
    for (const name in attributes) {
      if (name !== "xmlns" && !name.startsWith("xmlns:")) continue;
      const [prefix, usual] = [name.slice("xmlns:".length), PREFIXES.get(attributes[name] ?? "")];
      if (usual === this.#prefixes.get(prefix)) continue;
      prefixes ??= new Map(this.#prefixes);
      prefixes.set(prefix, usual);
    }
    return prefixes ? new Names(prefixes) : this;
  }

  usual(written: string): string {
    let name = this.#known.get(written);
    if (name === undefined) {
      const colon = written.indexOf(":");
      const prefix = this.#prefixes.get(written.slice(0, Math.max(0, colon)));
      name = prefix === undefined ? written : prefix + written.slice(colon + 1);
      this.#known.set(written, name);
    }
    return name;
  }
}
