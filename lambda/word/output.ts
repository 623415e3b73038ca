import { Output } from "../template/output.ts";
import { Chunks } from "../xml/chunks.ts";
import { escapeXmlText } from "../xml/write.ts";
import type { Context } from "../xpath/evaluation.ts";
import type { Image } from "./image.ts";
import type { Additions } from "./package/additions.ts";
import type { Dynamic } from "./package/elements.ts";

/** A stretch of a paragraph that markers have cut up. The bounds are the markers' offsets. */
export interface Cut {
  readonly paragraph: object;
  readonly from?: number | undefined;
  readonly until?: number | undefined;
}

/**
 * One part of a document while it is written. Word refuses a table without rows and a cell that does not end in a
 * paragraph, and only the data decides what is left, so this keeps track.
 */
export class WordOutput extends Output {
  readonly additions: Additions;
  endsInParagraph = false;
  /** What the picture that is being written shows. */
  image: Image | undefined;
  readonly #diverted: (Chunks | undefined)[] = [];
  #target: Chunks | undefined;
  /** The starts of tables and content controls in which nothing has been written yet. */
  readonly #deferred: string[] = [];
  #unfinished: { readonly cut: Cut; readonly endTag: string } | undefined;

  constructor(additions: Additions) {
    super(escapeXmlText, additions.meter());
    this.additions = additions;
  }

  override add(text: string): void {
    if (this.#target) this.#target.add(text);
    else super.add(text);
  }

  /** What is written from now on goes aside, until `resume`. */
  divert(target = new Chunks()): void {
    this.#diverted.push(target);
    this.#target = target;
  }

  /** What is written until `resume` is thrown away, if `condition` holds. */
  skipIf(condition: boolean): void {
    if (condition) this.divert();
    else this.#diverted.push(this.#target);
  }

  resume(): Chunks | undefined {
    const finished = this.#diverted.pop();
    this.#target = this.#diverted.at(-1);
    return finished;
  }

  /** Keeps what has been diverted, the start of a wrapper, until there is something to put in it. */
  deferWrapper(): void {
    this.#deferred.push(this.resume()?.join() ?? "");
  }

  /** False if the wrapper was left out, for want of content. */
  endWrapper(endTag: string): boolean {
    if (this.#deferred.pop() !== undefined) return false;
    this.finishParagraph();
    this.add(endTag);
    return true;
  }

  /** Before a paragraph, a row or the like. */
  startBlock(): void {
    this.finishParagraph();
    if (this.#deferred.length > 0) this.add(this.#deferred.splice(0).join(""));
  }

  /** Leaves a paragraph open, in case a later stretch of it comes next. */
  suspendParagraph(cut: Cut, endTag: string): void {
    this.#unfinished = { cut, endTag };
  }

  /** Whether this stretch goes on in the paragraph that is open. */
  continuesParagraph({ paragraph, from = -1 }: Cut): boolean {
    const open = this.#unfinished?.cut;
    if (open?.paragraph !== paragraph || from < (open.until ?? 0) || this.#deferred.length > 0) return false;
    this.#unfinished = undefined;
    return true;
  }

  finishParagraph(): void {
    if (this.#unfinished) this.add(this.#unfinished.endTag);
    this.#unfinished = undefined;
  }
}

export type Action = (output: WordOutput, context: Context) => void;

/** A step that is compiled in its place, inside the loops around it. */
export function compiled(compile: () => Action): Dynamic {
  return () => {
    const run = compile();
    return (context, output) => {
      if (!(output instanceof WordOutput)) throw new TypeError("A Word template writes to a WordOutput.");
      run(output, context);
    };
  };
}

/** A step that reads no data. */
export function action(run: Action): Dynamic {
  return compiled(() => run);
}

export const RESUME = action((output) => output.resume());
