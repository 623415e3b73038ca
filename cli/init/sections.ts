import type { SampleShape } from "../samples/shape.ts";
import { type Contents, type Field, flatContentsOf, type Group, joinRoutes } from "./fields.ts";
import { distinctLabels, labelOf, namesListOf, shortLabelOf, wordsOf } from "./labels.ts";
import { columnWidth, type LabelledField, type Markup, type Notation } from "./markup.ts";

const MAX_LABEL_WORDS = 3;
const MAX_COLUMNS = 6;
/** Characters across a table that a phone can still show. */
const TABLE_WIDTH = 52;
/** An element with more fields than this gets a table to itself instead of a row. */
const MAX_ROW_FIELDS = 10;

/** The body of a template that shows everything in documents of this shape. */
export function bodyFor(root: SampleShape, write: Notation): Markup {
  return contentsMarkup(root, 0, write, true);
}

function contentsMarkup(shape: SampleShape, depth: number, write: Notation, outermost = false): Markup {
  const { fields, groups } = flatContentsOf(shape, isSmall);
  const [only] = groups;
  if (outermost && only && groups.length === 1 && fields.length === 0 && isEnvelope(only)) {
    return write.each(only.path, contentsMarkup(only.shape, depth, write, true));
  }
  return [...write.fieldTable(labelled(fields)), ...groups.flatMap((group) => groupMarkup(group, depth, write))];
}

/** A wrapper around the real document deserves no heading. A list does. */
function isEnvelope({ repeated, shape }: Group): boolean {
  return !repeated && !shape.children.some(({ name }) => namesListOf(shape.name.local, name.local));
}

/** One value, or two whose labels would stay short, join the parent's table instead of getting a heading. */
function isSmall({ fields, groups }: Contents, { names }: Group): boolean {
  const isShort = (field: Field): boolean => [...names, ...field.names].flatMap(wordsOf).length <= MAX_LABEL_WORDS;
  return groups.length === 0 && (fields.length < 2 || (fields.length === 2 && fields.every(isShort)));
}

function groupMarkup(group: Group, depth: number, write: Notation): Markup {
  if (group.repeated) return listMarkup(group, depth, write);
  const { fields, groups } = flatContentsOf(group.shape, isSmall);
  const [only] = groups;
  if (only && groups.length === 1 && fields.length === 0) return groupMarkup(joinRoutes(group, only), depth, write);
  // As a loop, the section also copes with a file that has none of these, or several.
  const content = [write.heading(shortLabelOf(group.names), depth), ...contentsMarkup(group.shape, depth + 1, write)];
  return write.each(group.path, content, depth > 0 ? "nested" : undefined);
}

function listMarkup(group: Group, depth: number, write: Notation): Markup {
  const { fields, groups } = flatContentsOf(group.shape, () => true);
  const row = labelled(fields);
  const columns = chooseColumns(row);
  if (groups.length > 0 || row.length > MAX_ROW_FIELDS || columns.length === 0) {
    const title = write.heading(`${labelOf(group.shape.name.local)} [[position()]] of [[last()]]`, depth);
    return write.each(group.path, [title, ...contentsMarkup(group.shape, depth + 1, write)], "item");
  }
  const rest = row.filter((field) => !columns.includes(field));
  return write.ifPresent(group.path, [
    write.heading(shortLabelOf(group.names), depth),
    ...write.listTable(group.path, columns, rest),
  ]);
}

function labelled(fields: readonly Field[]): LabelledField[] {
  const labels = distinctLabels(fields.map(({ names, path }) => ({ names: names.length ? names : ["value"], path })));
  return fields.map((field, index) => ({ ...field, label: labels[index] ?? field.path }));
}

/** As many as fit, in the data's order. Values that every row has come first, and of those the least nested. */
function chooseColumns(fields: readonly LabelledField[]): LabelledField[] {
  const cost = ({ optional, names }: Field): number => (optional ? 100 : 0) + names.length;
  const chosen = new Set<LabelledField>();
  let used = 0;
  for (const field of fields.toSorted((a, b) => cost(a) - cost(b))) {
    const width = columnWidth(field);
    if (field.kind === "html" || chosen.size === MAX_COLUMNS || used + width > TABLE_WIDTH) continue;
    chosen.add(field);
    used += width;
  }
  return fields.filter((field) => chosen.has(field));
}
