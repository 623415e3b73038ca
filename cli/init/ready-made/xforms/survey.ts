import { InvalidJob } from "../../../../lambda/errors.ts";
import { MANIFEST_FILE } from "../../../../lambda/job/loading/files.ts";
import { quote } from "../../../../lambda/source.ts";
import { checkLocale } from "../../../../lambda/template/locale.ts";
import type { XmlData } from "../../../../lambda/xml/data.ts";
import { childNamed, type Element, elementOf, textOf } from "./elements.ts";
import { type Form, readForm } from "./form.ts";
import { formElement } from "./form-element.ts";

type Files = Map<string, string | Uint8Array>;

export interface FormDefinition {
  readonly file: string;
  readonly data: XmlData;
}

const QUESTIONS_FILE = "questions.xml";
/** What Collect, Enketo and KoboToolbox add to the answers. */
const BOOKKEEPING = ["meta", "formhub", "__version__"];

export function isSubmission(data: XmlData): boolean {
  const submission = submissionIn(elementOf(data));
  if (submission.uri.startsWith("http://opendatakit.org/submissions")) return true;
  return submission.attributes.id !== undefined && instanceIdOf(submission) !== undefined;
}

/** Fits the survey template to one form. Gives what the user should know. */
export function fitSurvey(files: Files, samples: readonly XmlData[], definition: FormDefinition | undefined): string[] {
  const documents = samples.map(elementOf);
  const [root] = documents;
  if (!root) return [];
  const submission = submissionIn(root);
  const form = definition && readForm(elementOf(definition.data), definition.file);
  const locales = form?.languages.filter((language) => !checkLocale(language)) ?? [];
  if (form) {
    requireSameForm(submission, form, definition.file);
    const questions = formElement(form, submission.attributes.id);
    files.set(
      QUESTIONS_FILE,
      textIn(files, QUESTIONS_FILE).replace("<form/>", () => questions),
    );
    for (const locale of locales) addMessages(files, locale);
  }

  const isList = root.name === "root" && submission !== root;
  const roots = isList ? ["root"] : [...new Set([submission.name, ...documents.map(({ name }) => name), "submission"])];
  const language = locales.find((locale) => locale === form?.languages[0] && locale !== "en");
  const manifest = textIn(files, MANIFEST_FILE)
    .replace(/(?<="root": ).*/, () => `["${roots.join('", "')}"],${isList ? '\n  "split": "results/*",' : ""}`)
    .replace(/(?<="locale": ")[^"]*/, (usual) => language ?? usual)
    // Without an id, two people who answer alike would pass for one.
    .replace(/ *"key": .*\n/, (key) => (instanceIdOf(submission)?.trim() ? key : ""));
  files.set(MANIFEST_FILE, manifest);

  return [
    ...(form
      ? []
      : ["Answers are labelled by their element names. For the form's own labels, add --form <definition.xml>."]),
    ...(form?.unplaced ?? []).map(
      (path) => `The question at ${quote(path)} is not an element of the submission, and is left out.`,
    ),
    `To thank the respondent, set "respondent" in ${MANIFEST_FILE} to the path of their address, such as "$data/email".`,
  ];
}

/** ODK Aggregate wraps a submission in `submission/data`, and KoboToolbox lists several in `root/results`. */
function submissionIn(root: Element): Element {
  const wrapper = { submission: "data", root: "results" }[root.name];
  const inner = wrapper === undefined ? undefined : childNamed(root, wrapper)?.children[0];
  return inner?.attributes.id !== undefined && root.attributes.id === undefined ? inner : root;
}

function instanceIdOf(submission: Element): string | undefined {
  const element = childNamed(childNamed(submission, "meta"), "instanceID");
  return submission.attributes.instanceID ?? (element && textOf(element));
}

/** KoboToolbox gives a form another id when it is deployed, so the questions count too. */
function requireSameForm(submission: Element, { instance }: Form, file: string): void {
  const { id } = submission.attributes;
  if (id !== undefined && id === instance.attributes.id) return;
  const answers = submission.children.filter(({ name }) => !BOOKKEEPING.includes(name));
  const strangers = answers.filter(({ name }) => !childNamed(instance, name));
  if (strangers.length * 2 < answers.length || strangers.length === 0) return;
  throw new InvalidJob(
    `The file is no submission of this form, which has no <${strangers[0]?.name}>. Give --form the definition that it was filled in with.`,
    { file },
  );
}

/** The template's own few words stay English in a language that it lacks. The file is there to be translated. */
function addMessages(files: Files, locale: string): void {
  const path = (tag: string): string => `messages/${tag}.json`;
  const source = [locale, new Intl.Locale(locale).language].find((tag) => files.has(path(tag))) ?? "en";
  files.set(path(locale), textIn(files, path(source)).replace(/(?<="language": ")[^"]*/, locale));
}

function textIn(files: Files, path: string): string {
  return Buffer.from(files.get(path) ?? "").toString();
}
