import { ParseOption, XmlBufferInputProvider, xmlRegisterInputProvider } from "libxml2-wasm";
import * as libxml2 from "libxml2-wasm/lib/libxml2.mjs";
import { LRUCache } from "lru-cache";
import { LimitExceeded } from "../errors.ts";

// The package's XsdValidator works out a path for every error, which takes minutes for 100,000 bad rows.
// Its low-level module lets this file keep the first few errors and only count the others.

/** A schema set as libxml2 reads it: the bytes of each file by URL, and the URL to start from. */
export interface SchemaFiles {
  readonly main: string;
  readonly contents: Readonly<Record<string, Uint8Array>>;
}

export interface Complaint {
  readonly message: string;
  readonly url: string | undefined;
  readonly line: number;
  /** The way from the document to the element at fault, as indexes among sibling elements. */
  readonly route: readonly number[];
}

export interface Verdict {
  readonly passed: boolean;
  readonly complaints: readonly Complaint[];
  /** How many complaints there were, including those not kept. */
  readonly count: number;
}

const MAX_COMPLAINTS = 20;
const WARNING_LEVEL = 1;
/** XSD ignores white space around a date or time, as pretty-printers add it, but libxml2 refuses it. */
const PADDED_DATE = /^Element '[^']*': '(?:[ \t\r\n]+[\w:.+-]+[ \t\r\n]*|[\w:.+-]+[ \t\r\n]+)' is not a valid value of/;
const PARSE_OPTIONS = ParseOption.XML_PARSE_HUGE | ParseOption.XML_PARSE_BIG_LINES | ParseOption.XML_PARSE_COMPACT;

/** The garbage collector does not see WebAssembly memory, so a bounded cache owns it. A dropped schema compiles again. */
const compiled = new LRUCache<SchemaFiles, { schema: number; document: number }>({
  max: 128,
  maxSize: 64 * 1024 * 1024,
  dispose({ schema, document }) {
    libxml2.xmlSchemaFree(schema);
    libxml2.xmlFreeDoc(document);
  },
});

const provider = new XmlBufferInputProvider({});
xmlRegisterInputProvider(provider);

let complaints: Complaint[] = [];
let count = 0;
/** Elements that were refused, perhaps only for the white space around their value. */
let padded: number[] = [];

const onError = libxml2.addFunction((_context: number, error: number) => {
  const { XmlErrorStruct } = libxml2;
  if (XmlErrorStruct.level(error) === WARNING_LEVEL) return;
  const message = XmlErrorStruct.message(error).trim();
  const node = XmlErrorStruct.node(error);
  if (PADDED_DATE.test(message) && holdsOnlyText(node)) padded.push(node);
  if (++count > MAX_COMPLAINTS) return;
  complaints.push({
    message,
    url: XmlErrorStruct.file(error) ?? undefined,
    line: XmlErrorStruct.line(error),
    route: routeTo(node),
  });
}, "vii");

export function compile(files: SchemaFiles): Verdict {
  const contents = Object.entries(files.contents);
  const document = parse(files.contents[files.main] ?? new Uint8Array(), files.main);
  const context = libxml2.xmlSchemaNewDocParserCtxt(document);
  libxml2.xmlSchemaSetParserStructuredErrors(context, onError, 0);
  for (const [url, bytes] of contents) provider.addBuffer(url, bytes);
  const verdict = collect(() => {
    const schema = libxml2.xmlSchemaParse(context);
    const size = contents.reduce((sum, [, bytes]) => sum + bytes.length, 1);
    if (schema === 0) libxml2.xmlFreeDoc(document);
    else compiled.set(files, { schema, document }, { size: Math.min(size, compiled.maxSize) });
    return schema !== 0;
  });
  for (const [url] of contents) provider.removeBuffer(url);
  libxml2.xmlSchemaFreeParserCtxt(context);
  return verdict;
}

/** For files that `compile` has passed. */
export function validate(files: SchemaFiles, xml: Uint8Array): Verdict {
  if (!compiled.has(files)) compile(files);
  const document = parse(xml, null);
  const context = libxml2.xmlSchemaNewValidCtxt(compiled.get(files)?.schema ?? 0);
  libxml2.xmlSchemaSetValidStructuredErrors(context, onError, 0);
  const check = (): Verdict => collect(() => libxml2.xmlSchemaValidateDoc(context, document) === 0);
  let verdict = check();
  if (padded.length > 0) {
    for (const node of padded) libxml2.xmlNodeSetContent(node, libxml2.xmlNodeGetContent(node).trim());
    verdict = check();
  }
  libxml2.xmlSchemaFreeValidCtxt(context);
  libxml2.xmlFreeDoc(document);
  return verdict;
}

/** The XML is our own writing, so it is well-formed. */
function parse(xml: Uint8Array, url: string | null): number {
  const context = libxml2.xmlNewParserCtxt();
  const quiet = ParseOption.XML_PARSE_NOERROR | ParseOption.XML_PARSE_NOWARNING;
  const document = libxml2.xmlReadMemory(context, xml, url, "utf-8", PARSE_OPTIONS | quiet);
  libxml2.xmlFreeParserCtxt(context);
  if (document !== 0) return document;
  throw new LimitExceeded("The validator ran out of memory. Send the data in smaller files.");
}

function collect(run: () => boolean): Verdict {
  complaints = [];
  count = 0;
  padded = [];
  return { passed: run(), complaints, count };
}

function holdsOnlyText(node: number): boolean {
  const { children, last } = libxml2.XmlTreeCommonStruct;
  return node !== 0 && children(node) === last(node);
}

function routeTo(node: number): number[] {
  const { parent, prev, type } = libxml2.XmlTreeCommonStruct;
  const isElement = (at: number): boolean => type(at) === libxml2.XmlNodeType.XML_ELEMENT_NODE;
  const route: number[] = [];
  for (let at = node; at !== 0; at = parent(at)) {
    if (!isElement(at)) continue;
    let index = 0;
    for (let sibling = prev(at); sibling !== 0; sibling = prev(sibling)) if (isElement(sibling)) index++;
    route.unshift(index);
  }
  return route;
}
