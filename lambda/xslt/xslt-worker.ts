import { parentPort, receiveMessageOnPort, workerData } from "node:worker_threads";
import { LRUCache } from "lru-cache";
import type { FileWanted, TransformOutcome, WorkerRequest, WorkerSetup } from "./protocol.ts";
import { copyIn, startSandbox } from "./sandbox.ts";

const MB = 1024 * 1024;
/** WebAssembly memory never shrinks, so a worker that has grown past this is replaced. */
const MAX_IDLE_MEMORY = 192 * MB;
const MAX_MEMORY = 2000 * MB;
/** A generous ratio of a tree's size to that of its XML. */
const TREE_BYTES_PER_BYTE = 40;
const LOG_END_LENGTH = 16 * 1024;
const POINTER_BYTES = 4;
const NODE_TYPE_OFFSET = 4;
const HTML_DOCUMENT_NODE = 13;

const { files, answered }: WorkerSetup = workerData;
let log = "";
let memoryAllowed = MAX_MEMORY;

class OutOfMemory extends Error {}

const libxslt = await startSandbox({
  read(url) {
    Atomics.store(answered, 0, 0);
    parentPort?.postMessage({ kind: "file", url } satisfies FileWanted);
    Atomics.wait(answered, 0, 0);
    return receiveMessageOnPort(files)?.message;
  },
  print(text) {
    log += text;
    if (log.length > 4 * LOG_END_LENGTH) log = `${log.slice(0, LOG_END_LENGTH)}\n${log.slice(-LOG_END_LENGTH)}`;
  },
  beforeGrowing(bytes) {
    if (bytes > memoryAllowed) throw new OutOfMemory();
  },
});

const { NOENT, NOERROR, NOWARNING, HUGE, BIG_LINES } = libxslt.xmlParserOption;
const PARSE_OPTIONS = NOENT.value | NOERROR.value | NOWARNING.value | HUGE.value | BIG_LINES.value;

const stylesheets = new LRUCache<number, number>({
  max: 64,
  dispose: (stylesheet) => libxslt._xsltFreeStylesheet(stylesheet),
});

type Result = Pick<TransformOutcome, "status"> & Partial<Pick<TransformOutcome, "output" | "isHtml">>;

// Requests come one at a time: the other side waits for each outcome.
parentPort?.on("message", async (request: WorkerRequest) => {
  log = "";
  const inputLength = request.input?.xml.length ?? 0;
  const wanted = MAX_IDLE_MEMORY + inputLength * TREE_BYTES_PER_BYTE + 3 * request.maxOutputBytes;
  memoryAllowed = Math.min(wanted, MAX_MEMORY);
  let isSpent = false;
  const result = await perform(request).catch((error: unknown): Result => {
    isSpent = true;
    if (error instanceof OutOfMemory) return { status: "too-large" };
    if (error instanceof RangeError) return { status: "too-deep" };
    throw error;
  });
  isSpent ||= libxslt.HEAPU8.length > MAX_IDLE_MEMORY;
  parentPort?.postMessage({
    kind: "outcome",
    output: "",
    isHtml: false,
    ...result,
    log,
    isSpent,
  } satisfies TransformOutcome);
});

parentPort?.postMessage("ready");

async function perform({ serial, url, input, maxOutputBytes }: WorkerRequest): Promise<Result> {
  const stylesheet = stylesheets.get(serial) ?? (await compile(url));
  if (stylesheet === 0) return { status: "failed" };
  stylesheets.set(serial, stylesheet);
  if (!input) return { status: "done" };
  log = "";
  const result = await apply(stylesheet, input);
  if (result === 0) return { status: "failed" };
  const isHtml = libxslt.getValue(result + NODE_TYPE_OFFSET, "i32") === HTML_DOCUMENT_NODE;
  // A buffer without an encoder receives UTF-8, whatever xsl:output says.
  const buffer = libxslt._xmlAllocOutputBuffer(0);
  const saved = libxslt._xsltSaveResultTo(buffer, result, stylesheet) >= 0;
  const size = libxslt._xmlOutputBufferGetSize(buffer);
  const start = libxslt._xmlOutputBufferGetContent(buffer);
  const output = size > maxOutputBytes ? undefined : Buffer.from(libxslt.HEAPU8.buffer, start, size).toString();
  libxslt._xmlOutputBufferClose(buffer);
  libxslt._xmlFreeDoc(result);
  if (!saved) return { status: "failed" };
  return output === undefined ? { status: "too-large" } : { status: "done", output, isHtml };
}

async function compile(url: string): Promise<number> {
  const name = copyText(url);
  const document = await libxslt._xmlReadFile(name, 0, PARSE_OPTIONS);
  libxslt._free(name);
  // A stylesheet that compiles owns its document.
  const stylesheet = await libxslt._xsltParseStylesheetDoc(document);
  if (stylesheet === 0) libxslt._xmlFreeDoc(document);
  return stylesheet;
}

async function apply(stylesheet: number, input: NonNullable<WorkerRequest["input"]>): Promise<number> {
  const [xml, url] = [copyIn(libxslt, input.xml), copyText(input.url)];
  const document = libxslt._xmlReadDoc(xml, url, 0, PARSE_OPTIONS);
  libxslt._free(xml);
  libxslt._free(url);
  const params = input.params.map(copyText);
  const list = libxslt._calloc(params.length + 1, POINTER_BYTES);
  for (const [index, param] of params.entries()) libxslt.setValue(list + index * POINTER_BYTES, param, "*");
  const result = await libxslt._xsltApplyStylesheet(stylesheet, document, list);
  for (const pointer of [...params, list]) libxslt._free(pointer);
  libxslt._xmlFreeDoc(document);
  return result;
}

function copyText(text: string): number {
  return copyIn(libxslt, Buffer.from(text));
}
