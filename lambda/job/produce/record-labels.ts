import { DataError } from "../../errors.ts";
import { type Position, quote } from "../../source.ts";
import type { Rendering } from "../../template/rendering.ts";
import type { Syntax } from "../../xpath/syntax.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { LabelField } from "../manifest/label-field.ts";
import { outputName } from "./file-names.ts";
import type { DataRecord, OpenOptions } from "./open-data.ts";
import { Renderings } from "./renderings.ts";

/** A `DataError` as plain data, so that it can be saved and thrown when its record's turn comes. */
export interface SavedDataError {
  readonly reason: string;
  readonly at: Position;
}

/** What the manifest's `key` and `name` make of one record. A refused record has neither. */
export interface Labels {
  readonly key?: string | undefined;
  readonly name?: string | undefined;
  readonly refusal?: SavedDataError | undefined;
}

/** Takes all the records of a file, since a key or name belongs to the first that has it. */
export function labelRecords(template: LoadedTemplate, records: readonly DataRecord[], options: OpenOptions): Labels[] {
  const { key: keyField, outputName: nameField, manifest } = template;
  if (!keyField && !nameField) return records.map(() => ({}));
  const keys = new Map<string, number>();
  const names = new Map<string, number>();

  const label = ({ data }: DataRecord, record: number): Labels => {
    const renderings = new Renderings(template, data, options);
    const key = keyField && readKey(keyField, renderings.lenient(manifest.key));
    if (keyField && key && keys.has(key)) {
      const remedy = 'Remove one of the two, or add to "key" what tells them apart.';
      throw new DataError(`Record ${keys.get(key)} already has the key ${quote(key)}. ${remedy}`, keyField.position);
    }
    if (key) keys.set(key, record);
    if (!nameField) return { key };
    const name = outputName(nameField.renderIn(renderings.lenient(manifest.name))) || String(record);
    // These would be one file on many disks.
    const folded = name.normalize().toLowerCase();
    if (names.has(folded)) {
      const reason = `Record ${names.get(folded)} already has the name ${quote(name)}.`;
      throw new DataError(`${reason} Add to "name" what tells them apart.`, nameField.position);
    }
    names.set(folded, record);
    return { key, name };
  };

  return records.map((record, index) => {
    try {
      return label(record, index + 1);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const { reason, file, line, column, excerpt } = error;
      return { refusal: { reason, at: { file, line, column, excerpt } } };
    }
  });
}

export function throwIfRefused({ refusal }: Pick<Labels, "refusal">): void {
  if (refusal) throw new DataError(refusal.reason, refusal.at);
}

/** A key with a part missing would be shared by jobs that are not the same, and all but one would go unmailed. */
function readKey({ parts, position }: LabelField, rendering: Rendering): string {
  const texts = parts.map((part) => (typeof part === "string" ? part : part.value(rendering).trim()));
  const blanks = parts.flatMap((part, index) => (typeof part !== "string" && texts[index] === "" ? part.parsed : []));
  const isBlank = blanks.length === parts.filter((part) => typeof part !== "string").length;
  const gap = rendering.warnings.find(({ code }) => code === "missing-value" || code === "not-a-number");
  const empty = blanks.find(({ syntax }) => !choosesBlank(syntax))?.text.trim();
  if (!isBlank && !gap && !empty) return texts.join("").trim();
  const otherwise = isBlank ? 'choose another "key"' : `write default(${empty}, '') if it may be empty`;
  const remedy = gap?.message ?? `Add the value${empty ? ` of ${quote(empty)}` : ""} to the data, or ${otherwise}.`;
  throw new DataError(`${isBlank ? "The key" : "Part of the key"} is blank. ${remedy}`, position);
}

function choosesBlank(syntax: Syntax): boolean {
  return syntax.kind === "if" || (syntax.kind === "call" && ["default", "choose"].includes(syntax.name));
}
