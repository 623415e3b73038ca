import { TemplateError } from "../errors.ts";
import { type Limits, limitExceeded } from "../limits.ts";
import { positionOf } from "../source.ts";
import { renderPart } from "../template/compile.ts";
import { compileSteps, type StepSettings } from "../template/markers/compile-steps.ts";
import { markerFault } from "../template/markers/marker.ts";
import { type Outline, type OutlineItem, Outliner } from "../template/outline.ts";
import type { Part } from "../template/output.ts";
import type { Rendering } from "../template/rendering.ts";
import type { Namespaces } from "../xml/names.ts";
import { WordOutput } from "./output.ts";
import { Additions } from "./package/additions.ts";
import type { Element } from "./package/elements.ts";
import { type Story, WordPackage } from "./package/open.ts";
import { savePackage } from "./package/save.ts";
import { mergeAttributes } from "./story/attributes.ts";
import { type Cuts, placeBlocks } from "./story/blocks.ts";
import { fieldsIn, mergeFields, requireWholeFields } from "./story/fields.ts";
import { idsIn, refuseRepeatedCharts, renewIds } from "./story/ids.ts";
import { mergeLinks } from "./story/links.ts";
import { restartLists } from "./story/lists.ts";
import { moveNotesToReferences, referencesTo } from "./story/notes.ts";
import { StoryText } from "./story/paragraphs.ts";
import { mergePictures } from "./story/pictures.ts";
import { scopesOf } from "./story/scopes.ts";
import { stepsOf } from "./story/steps.ts";
import { Values } from "./story/values.ts";

export interface WordOptions {
  /** The name to give in errors. */
  readonly file: string;
  readonly namespaces: Namespaces;
  readonly limits: Limits;
}

export interface WordTemplate {
  readonly outline: Outline;
  renderIn(rendering: Rendering): Uint8Array;
}

export function compileWord(bytes: Uint8Array, { file, namespaces, limits }: WordOptions): WordTemplate {
  const template = new WordPackage(bytes, file, limits);
  const ids = new Set(
    template.stories.flatMap(({ root, relationships }) => [...idsIn(root), ...relationships.map(({ id }) => id)]),
  );
  const outline: OutlineItem[] = [];
  const parts = compileStories(template, ids, { outliner: new Outliner(outline), namespaces, include: refuseInclude });
  template.verifyRest();
  const taken = { ids, hasPart: (name: string) => template.find(name) !== undefined };
  return {
    outline,
    renderIn(rendering) {
      const { limits } = rendering.context().evaluation.settings;
      const additions = new Additions(taken, (size) => {
        if (size > limits.maxOutputBytes)
          throw limitExceeded("The output is too large", "maxOutputBytes", limits, { file });
      });
      const merged = new Map<Story, string>();
      for (const [story, part] of parts)
        merged.set(
          story,
          renderPart(part, rendering, file, () => new WordOutput(additions)),
        );
      return savePackage(template, merged, additions);
    },
  };
}

/** Only the stories that merging changes, the body first. */
function compileStories(template: WordPackage, takenIds: Set<string>, settings: StepSettings): Map<Story, Part> {
  const { main, stories } = template;
  const values = new Values(settings.outliner, settings.namespaces);
  const cuts: Cuts = new Map();
  for (const story of stories) prepare(story, values, cuts);
  for (const notes of stories.filter(({ kind }) => kind.endsWith("notes"))) {
    const scopes = scopesOf(main.root);
    const varies = notes.root.isDynamic() || referencesTo(notes, main.root).some((one) => scopes.get(one)?.head);
    if (varies) moveNotesToReferences(notes, main.root);
  }
  const changed = stories.filter(({ root }) => root.isDynamic());
  return new Map(
    changed.map((story) => {
      const scopes = scopesOf(story.root);
      restartLists(scopes, template, takenIds);
      refuseRepeatedCharts(scopes);
      renewIds(scopes);
      return [story, compileSteps(stepsOf(story.root, cuts), settings)];
    }),
  );
}

/** Puts values and markers in the place of a story's tokens. */
function prepare(story: Story, values: Values, cuts: Cuts): void {
  const { root, kind } = story;
  const text = new StoryText(story);
  const tools = { text, values };
  const elements = root.descendants();
  refuseTrackedChanges(elements, text);
  const fields = fieldsIn(elements);
  mergeFields(elements, fields, tools);
  mergeLinks(elements, tools);
  mergePictures(elements, tools);
  mergeAttributes(elements, tools);
  text.placeTokens(values);
  // A block cannot reach from one note into another.
  for (const one of kind.endsWith("notes") ? root.elements : [root]) placeBlocks(one, cuts);
  if (fields.length > 0) requireWholeFields(fields, scopesOf(root));
}

/** Not `w:tblGridChange`, which Google Docs writes in every table. */
const TRACKED = /^w:(?:ins|del|moveFrom|moveTo|cellIns|cellDel|cellMerge|numberingChange|\w+Pr(?:Ex)?Change)$/;

function refuseTrackedChanges(elements: readonly Element[], text: StoryText): void {
  const change = elements.find(({ name }) => TRACKED.test(name));
  if (!change) return;
  throw new TemplateError(
    "This paragraph has tracked changes, which every reader would see. Accept them (Review > Accept > Accept All Changes), and save the file again.",
    positionOf(text.placeOf(change)),
  );
}

const refuseInclude: StepSettings["include"] = (marker) => {
  throw markerFault(marker, "A Word template cannot #include another file. Paste its text in.");
};
