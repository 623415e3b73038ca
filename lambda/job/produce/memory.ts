import { LimitExceeded } from "../../errors.ts";
import { beyondMemory, IDLE_BYTES, type Limits } from "../../limits.ts";
import type { Input } from "../../xml/decode.ts";
import type { LoadedTemplate } from "../loading/load.ts";

/**
 * Bytes of peak memory to start, for each byte of data, and for each mark in it: a tag or an attribute. They are fitted
 * to the handler's peak under Lambda's heap flags, with a document about as large as the data.
 */
const COSTS = {
  always: { start: 0, byte: 11, mark: 30 },
  schema: { start: 15_000_000, byte: 7, mark: 65 },
  stylesheet: { start: 20_000_000, byte: 10, mark: 80 },
};
/** A JSON value becomes two tags, and is first an object of its own. */
const JSON_VALUE = { marks: 2, parsed: 220 };
/** Its view, its id and its place in a part, which all records have at once. */
const BYTES_PER_RECORD = 1600;
/** No data costs more for each of its bytes, so most files need not be looked at. */
const MOST_PER_BYTE = 600;

type Template = Partial<Pick<LoadedTemplate, "schema" | "body" | "split">>;

/** Nothing has gone wrong yet: the job is only expected not to fit. */
export class OverEstimate extends LimitExceeded {}

/** Running out of memory kills the process, and would again on each retry, so the need is estimated first. */
export function checkMemory(
  template: Template,
  data: { readonly content: Input; readonly format: "xml" | "json"; readonly file: string; readonly records?: number },
  limits: Limits,
): void {
  const { content, format, file, records = 0 } = data;
  const bytes = Buffer.byteLength(content);
  const fixed = IDLE_BYTES + records * BYTES_PER_RECORD;
  if (fixed + bytes * MOST_PER_BYTE <= limits.maxMemoryBytes) return;

  const values = format === "json" ? countOf(",{[", content) : 0;
  const marks = format === "json" ? values * JSON_VALUE.marks : countOf("<=", content);
  const costOf = ({ start, byte, mark }: typeof COSTS.always): number => start + bytes * byte + marks * mark;
  // In a split, the stylesheet sees one record at a time.
  const isTransformed = template.body?.kind === "xslt" && !template.split;
  const engines = (template.schema ? costOf(COSTS.schema) : 0) + (isTransformed ? costOf(COSTS.stylesheet) : 0);
  const parsed = values * JSON_VALUE.parsed;
  // Much of the parsed JSON has been collected by the time that the engines run.
  const needed = fixed + costOf(COSTS.always) + Math.max(engines, parsed) + Math.min(engines, parsed) / 4;
  if (needed <= limits.maxMemoryBytes) return;
  throw new OverEstimate(beyondMemory("The data is too large", limits, needed), { file });
}

function countOf(characters: string, content: Input): number {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  let count = 0;
  for (const character of characters) {
    const code = character.charCodeAt(0);
    for (let at = bytes.indexOf(code); at >= 0; at = bytes.indexOf(code, at + 1)) count++;
  }
  return count;
}
