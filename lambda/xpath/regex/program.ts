import { parsePattern, type Repeat, type Term } from "./parse.ts";

/** One step of a match. `next` and `other` are indexes of instructions; a register holds an offset or a count. */
export type Instruction =
  | (Extract<Term, { kind: "character" | "anchor" | "reference" }> & { readonly next: number })
  /** Tries `next`, and `other` if that fails. A fork has a `slot` if its outcome depends on the offset alone. */
  | { readonly kind: "fork"; readonly next: number; readonly other: number; readonly slot: number | undefined }
  /** `mark` puts the offset into the register, and `reset` puts zero. */
  | { readonly kind: "mark" | "reset"; readonly register: number; readonly next: number }
  /** Goes into the body or out of the loop where the count leaves no choice, and otherwise to `next`. */
  | (Loop & { readonly kind: "loop"; readonly body: number; readonly exit: number })
  /** Counts a round, or fails if it was optional and matched nothing. */
  | (Loop & { readonly kind: "round" })
  | { readonly kind: "done" };

interface Loop {
  /** The register of the count. The next one holds the offset at which the round began. */
  readonly counter: number;
  readonly min: number;
  readonly max: number;
  readonly next: number;
}

/** A pattern as instructions. Their number is in proportion to its length, whatever counts it has. */
export class Program {
  readonly instructions: Instruction[] = [{ kind: "done" }];
  readonly start: number;
  readonly groups: number;
  readonly matchesEmpty: boolean;
  /** Group `n` starts at register `2n` and ends at the next. Group 0 is the whole match. */
  registers: number;
  slots = 0;
  hasReferences = false;

  constructor(pattern: string, flags: string) {
    const { term, groups } = parsePattern(pattern, flags);
    this.groups = groups;
    this.matchesEmpty = mayBeEmpty(term);
    this.registers = 2 * (groups + 1);
    this.start = this.#compile(term, 0, false);
  }

  /** Gives the instruction that matches `term` and goes on to `next`. `counted` is true inside a loop such as {2,5}. */
  #compile(term: Term, next: number, counted: boolean): number {
    switch (term.kind) {
      case "series":
        return term.terms.reduceRight((rest, one) => this.#compile(one, rest, counted), next);
      case "choice":
        return term.terms
          .map((branch) => this.#compile(branch, next, counted))
          .reduceRight((rest, branch) => this.#add(this.#fork(branch, rest, counted)));
      case "group": {
        const end = this.#add({ kind: "mark", register: 2 * term.group + 1, next });
        return this.#add({ kind: "mark", register: 2 * term.group, next: this.#compile(term.body, end, counted) });
      }
      case "repeat":
        return this.#repeat(term, next, counted);
      default:
        this.hasReferences ||= term.kind === "reference";
        return this.#add({ ...term, next });
    }
  }

  #repeat({ body, min, max, greedy }: Repeat, exit: number, outerCounted: boolean): number {
    const isOpen = min <= 1 && max === Infinity;
    const isOptional = min === 0 && max === 1;
    const counted = outerCounted || !(isOpen || isOptional);
    const fork = (again: number): Instruction =>
      greedy ? this.#fork(again, exit, counted) : this.#fork(exit, again, counted);
    if (isOptional) return this.#add(fork(this.#compile(body, exit, counted)));

    // The body leads back to the head, so the head is filled in afterwards.
    const head = this.#add({ kind: "done" });
    if (isOpen && !mayBeEmpty(body)) {
      const first = this.#compile(body, head, counted);
      this.instructions[head] = fork(first);
      return min === 0 ? head : first;
    }
    const loop = { counter: this.registers, min, max };
    this.registers += 2;
    const round = this.#compile(body, this.#add({ kind: "round", ...loop, next: head }), counted);
    const first = this.#add({ kind: "mark", register: loop.counter + 1, next: round });
    this.instructions[head] = { kind: "loop", ...loop, body: first, exit, next: this.#add(fork(first)) };
    return this.#add({ kind: "reset", register: loop.counter, next: head });
  }

  #fork(next: number, other: number, counted: boolean): Instruction {
    return { kind: "fork", next, other, slot: counted ? undefined : this.slots++ };
  }

  #add(instruction: Instruction): number {
    return this.instructions.push(instruction) - 1;
  }
}

function mayBeEmpty(term: Term): boolean {
  switch (term.kind) {
    case "series":
      return term.terms.every(mayBeEmpty);
    case "choice":
      return term.terms.some(mayBeEmpty);
    case "group":
      return mayBeEmpty(term.body);
    case "repeat":
      return term.min === 0 || mayBeEmpty(term.body);
    default:
      return term.kind !== "character";
  }
}
