import type { Place } from "../source.ts";
import { Chunks, copyOf } from "../xml/chunks.ts";
import type { Context, Evaluation } from "../xpath/evaluation.ts";

/** Makes rich text safe. It is handed in, because the sanitiser is slow to load and few templates need it. */
export type Sanitize = (html: string, place: Place, evaluation: Evaluation) => string;

/** The document being written, with the state of the partials that are writing it. */
export class Output extends Chunks {
  includeDepth = 0;
  /** Writes the element that the current layout surrounds. */
  slot: (() => void) | undefined;
  /** That element is being written inside an Outlook conditional comment. */
  isSlotConditional = false;
  readonly sanitize: Sanitize;

  constructor(sanitize: Sanitize, onChunk: (bytes: number) => void) {
    super(onChunk);
    this.sanitize = sanitize;
  }

  /** Text from the data, in a template without markup. A format that escapes it overrides this. */
  addValue(text: string, _place: Place): void {
    this.add(text);
  }
}

/** A compiled stretch of a template: it writes its share of the document. */
export type Part = (context: Context, output: Output) => void;

/** A part that tells whether it kept anything, for a `data-else` after it. */
export type Branch = (context: Context, output: Output) => boolean;

/** Literal text, or a part that writes at render time. */
export type Piece = string | Part;

/** One part that writes the pieces in order. */
export function sequence(pieces: readonly Piece[]): Part {
  const steps: { readonly before: string; readonly part: Part }[] = [];
  let text = "";
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    else {
      steps.push({ before: copyOf(text), part: piece });
      text = "";
    }
  }
  const last = copyOf(text);
  return (context, output) => {
    for (const { before, part } of steps) {
      output.add(before);
      part(context, output);
    }
    output.add(last);
  };
}
