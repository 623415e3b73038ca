import { basename } from "node:path";
import { DataError } from "../../lambda/errors.ts";
import { parseData } from "../../lambda/job/produce/open-data.ts";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import type { XmlData } from "../../lambda/xml/data.ts";
import { isSampleName } from "../samples/files.ts";
import type { Format } from "./ready-made/formats.ts";
import { spellAlike } from "./spelling.ts";

export interface GivenSample {
  readonly file: string;
  readonly content: Uint8Array;
}

export interface OpenSample extends GivenSample {
  readonly data: XmlData;
  /** Within `samples/`. */
  readonly name: string;
}

export async function openSamples(given: readonly GivenSample[]): Promise<OpenSample[]> {
  const samples: OpenSample[] = [];
  for (const sample of given) {
    const { data, format } = await parseData({ schema: undefined }, sample, limitsFromEnvironment(process.env));
    const wanted = isSampleName(basename(sample.file)) ? basename(sample.file) : `sample.${format}`;
    let name = wanted;
    for (let count = 2; samples.some((other) => other.name.toLowerCase() === name.toLowerCase()); count++) {
      name = `${count}-${wanted}`;
    }
    samples.push({ ...sample, data, name });
  }
  return samples;
}

/** One template serves the files of one standard format, which this gives, or else those of one document element. */
export function requireOneKind(
  [first, ...others]: readonly OpenSample[],
  recognise: (data: XmlData) => Format | undefined,
): Format | undefined {
  if (!first) return undefined;
  const format = recognise(first.data);
  const odd = others.find(
    ({ data }) => recognise(data) !== format || (!format && spellAlike([first.data, data]).roots.length > 1),
  );
  if (!odd) return format;
  const describe = ({ data }: OpenSample): string => {
    const kind = recognise(data)?.description;
    return `<${data.open().name(data.node).qualified}>${kind ? `, as ${kind}` : ""}`;
  };
  throw new DataError(
    `This file has the document element ${describe(odd)}, but ${first.file} has ${describe(first)}. ` +
      "Start a template for each kind of file.",
    { file: odd.file },
  );
}
