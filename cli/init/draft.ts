import type { XmlData } from "../../lambda/xml/data.ts";
import type { Namespaces } from "../../lambda/xml/names.ts";
import type { SampleShape } from "../samples/shape.ts";
import { type Field, flatContentsOf } from "./fields.ts";
import { wordsOf } from "./labels.ts";
import type { Markup, Notation } from "./markup.ts";
import { bodyFor } from "./sections.ts";
import { spellAlike } from "./spelling.ts";

/** The parts of a new template that depend on its data. */
export interface NewTemplate {
  /** A line under the title. */
  readonly lead: string | undefined;
  readonly body: Markup;
  readonly subject: string;
  readonly to: string;
  /** The name of the document element. */
  readonly root: string;
  readonly namespaces: Namespaces;
}

/** An address in the data may be anyone's. Only the author can say who should be mailed. */
const PLACEHOLDER_RECIPIENT = "you@example.com";

/** The last words of names that identify a document, best first. */
const IDENTIFYING_WORDS = ["title", "subject", "number", "no", "reference", "ID", "name"];
const MAX_KEY_LENGTH = 60;

/** The samples have one kind of document element. */
export function draftFor(samples: readonly XmlData[], title: string, notation: Notation): NewTemplate {
  const { roots, namespaces } = spellAlike(samples);
  const [key] = roots.flatMap(keyFields);
  const lead = key && `[[default(${key.path}, '–')]]`;
  return {
    lead,
    body: roots.flatMap((root) => bodyFor(root, notation)),
    subject: lead ? `${title}: ${lead}` : title,
    to: PLACEHOLDER_RECIPIENT,
    root: roots[0]?.name.qualified ?? "*",
    namespaces,
  };
}

/** The fields that may say which document this is, likeliest first: the least nested, with the plainest name. */
function keyFields(root: SampleShape): Field[] {
  const words = ({ names }: Field): string[] => wordsOf(names.at(-1) ?? "");
  const rank = (field: Field): number => IDENTIFYING_WORDS.indexOf(words(field).at(-1) ?? "");
  return flatContentsOf(root, () => true)
    .fields.filter(({ kind, repeated, sometimesBlank }) => /text|number/.test(kind) && !repeated && !sometimesBlank)
    .filter((field) => !field.optional && rank(field) >= 0 && field.width <= MAX_KEY_LENGTH)
    .sort((a, b) => a.names.length - b.names.length || rank(a) - rank(b) || words(a).length - words(b).length);
}
