import type { Instruction, Program } from "./program.ts";

/** What a search reports to. Either method may throw, to end it. */
export interface Meter {
  spend(steps: number): void;
  /** The search has more choices open than it may keep. */
  overflow(): never;
}

const FAIL = -1;
const UNSET = -1;
const STEPS_BETWEEN_REPORTS = 10_000;
/** Going back to an earlier choice takes about as long as this many instructions. */
const BACKTRACK_STEPS = 4;
/** Entries of the trail are three numbers each. This is about 32 MB. */
const MAX_TRAIL = 4_000_000;
const MAX_TRIED_BITS = 32 * 2 ** 23;

/**
 * Finds the matches of a program in one text, from left to right, by backtracking. Unlike a `RegExp`, it can be stopped.
 * Once it has done more work than a plain pattern needs, it notes each fork that it tries at each offset and never
 * tries that again, which makes a pattern such as `(a+)+$` linear.
 */
export class Search {
  readonly #program: Program;
  readonly #text: string;
  readonly #meter: Meter;
  readonly #registers: number[];
  /** What to go back to: `instruction, first, last` for choices at a run of offsets, or `~register, value, 0`. */
  readonly #trail: number[] = [];
  #trailSize = 0;
  #at = 0;
  #steps = 0;
  #reported = 0;
  #tried: Uint8Array | undefined;

  constructor(program: Program, text: string, meter: Meter) {
    this.#program = program;
    this.#text = text;
    this.#meter = meter;
    this.#registers = new Array(program.registers);
  }

  get start(): number {
    return this.#register(0);
  }

  get end(): number {
    return this.#register(1);
  }

  /** What a group of the last match captured, or "". */
  group(group: number): string {
    return this.#text.slice(this.#register(2 * group), this.#register(2 * group + 1));
  }

  /** Moves to the next match, if there is one. */
  next(): boolean {
    const text = this.#text;
    const { slots, registers } = this.#program;
    let start = this.#at;
    // The forks on the way to the last match did not fail, and this search can meet those where that one ended.
    this.#tried?.fill(0, Math.floor((start * slots) / 8), Math.ceil(((start + 1) * slots) / 8));
    this.#registers.fill(UNSET);
    this.#steps += registers;
    this.#trailSize = 0;
    while (start <= text.length && !this.#matchesAt(start)) start += widthOf(text.codePointAt(start) ?? 0);
    this.#registers[0] = start;
    this.#registers[1] = this.#at;
    this.#report();
    return start <= text.length;
  }

  #matchesAt(start: number): boolean {
    const { instructions } = this.#program;
    this.#at = start;
    for (let index = this.#program.start; index !== FAIL; ) {
      const instruction = instructions[index];
      if (!instruction || instruction.kind === "done") return true;
      if (++this.#steps - this.#reported > STEPS_BETWEEN_REPORTS) this.#report();
      index = this.#run(instruction);
      if (index === FAIL) index = this.#backtrack();
    }
    return false;
  }

  /** Gives the instruction to run next, or `FAIL`. */
  #run(instruction: Exclude<Instruction, { kind: "done" }>): number {
    const at = this.#at;
    switch (instruction.kind) {
      case "character": {
        const code = this.#text.codePointAt(at);
        if (code === undefined || !instruction.has(code)) return FAIL;
        this.#at += widthOf(code);
        return instruction.next;
      }
      case "fork":
        if (this.#wasTried(instruction.slot)) return FAIL;
        this.#keepChoice(instruction.other);
        return instruction.next;
      case "anchor":
        return instruction.holds(this.#text, at) ? instruction.next : FAIL;
      case "mark":
      case "reset":
        this.#set(instruction.register, instruction.kind === "mark" ? at : 0);
        return instruction.next;
      case "loop": {
        const count = this.#register(instruction.counter);
        return count < instruction.min
          ? instruction.body
          : count < instruction.max
            ? instruction.next
            : instruction.exit;
      }
      case "round": {
        const count = this.#register(instruction.counter);
        if (count >= instruction.min && at === this.#register(instruction.counter + 1)) return FAIL;
        this.#set(instruction.counter, count + 1);
        return instruction.next;
      }
      case "reference": {
        const captured = this.group(instruction.group);
        const here = this.#text.slice(at, at + captured.length);
        this.#steps += captured.length;
        this.#at += captured.length;
        return here === captured || (instruction.ignoreCase && sameLetters(here, captured)) ? instruction.next : FAIL;
      }
    }
  }

  #wasTried(slot: number | undefined): boolean {
    const tried = this.#tried;
    if (!tried || slot === undefined) return false;
    const bit = this.#at * this.#program.slots + slot;
    const byte = tried[bit >> 3] ?? 0;
    const mask = 1 << (bit & 7);
    tried[bit >> 3] = byte | mask;
    return (byte & mask) !== 0;
  }

  /** A loop such as `.*` leaves the same choice at one offset after another, and one entry holds them all. */
  #keepChoice(instruction: number): void {
    const trail = this.#trail;
    const size = this.#trailSize;
    if (size > 0 && trail[size - 3] === instruction && trail[size - 1] === this.#at - 1) trail[size - 1] = this.#at;
    else this.#push(instruction, this.#at, this.#at);
  }

  #set(register: number, value: number): void {
    this.#push(~register, this.#register(register), 0);
    this.#registers[register] = value;
  }

  #push(what: number, first: number, last: number): void {
    if (this.#trailSize > MAX_TRAIL) this.#meter.overflow();
    this.#trail[this.#trailSize++] = what;
    this.#trail[this.#trailSize++] = first;
    this.#trail[this.#trailSize++] = last;
  }

  #backtrack(): number {
    const trail = this.#trail;
    for (; this.#trailSize > 0; this.#trailSize -= 3) {
      const what = trail[this.#trailSize - 3] ?? 0;
      const first = trail[this.#trailSize - 2] ?? 0;
      if (what < 0) {
        this.#registers[~what] = first;
        continue;
      }
      this.#steps += BACKTRACK_STEPS;
      this.#at = trail[this.#trailSize - 1] ?? 0;
      if (this.#at === first) this.#trailSize -= 3;
      else trail[this.#trailSize - 1] = this.#at - 1;
      return what;
    }
    return FAIL;
  }

  #register(register: number): number {
    return this.#registers[register] ?? UNSET;
  }

  #report(): void {
    this.#meter.spend(this.#steps - this.#reported);
    this.#reported = this.#steps;
    const { slots, hasReferences } = this.#program;
    const bits = slots * (this.#text.length + 1);
    if (this.#steps > Math.max(bits, STEPS_BETWEEN_REPORTS) && bits <= MAX_TRIED_BITS && !hasReferences) {
      this.#tried ??= new Uint8Array(Math.ceil(bits / 8));
    }
  }
}

function widthOf(code: number): number {
  return code > 0xffff ? 2 : 1;
}

function sameLetters(a: string, b: string): boolean {
  return a.length === b.length && (a.toLowerCase() === b.toLowerCase() || a.toUpperCase() === b.toUpperCase());
}
