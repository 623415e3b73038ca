import { DataError, LimitExceeded } from "../../errors.ts";
import { positionOf, quote } from "../../source.ts";
import type { Call, FunctionFamily } from "../call.ts";
import type { Evaluation } from "../evaluation.ts";
import { booleanExpression, type Evaluate, stringExpression } from "../expression.ts";
import { SequenceBuilder } from "../items.ts";
import { PatternFault } from "../regex/parse.ts";
import { Program } from "../regex/program.ts";
import { parseReplacement } from "../regex/replacement.ts";
import { type Meter, Search } from "../regex/search.ts";

const MAX_PATTERN_LENGTH = 20_000;
/** Compiling a character of a pattern takes about as long as visiting this many nodes. */
const STEPS_PER_CHARACTER = 100;
/** Joining this many pieces at a time keeps a million small ones from taking many times their length in memory. */
const PIECES_PER_JOIN = 4096;
const TOO_SLOW = "This pattern takes too long on this text; look for a repeat inside a repeat, or a back-reference";

export const PATTERN_FUNCTIONS: FunctionFamily = {
  "matches(text, pattern, flags?)": (call) => {
    const text = call.string(0);
    const program = fromArguments(call, [1, 2], ([pattern = "", flags = ""]) => new Program(pattern, flags));
    return booleanExpression((context) =>
      new Search(program(context), text(context), meterOf(context.evaluation, call)).next(),
    );
  },

  "replace(text, pattern, replacement, flags?)": (call) => {
    const textOf = call.string(0);
    const programOf = fromArguments(call, [1, 3], separator);
    const replacementOf = fromArguments(call, [2, 3], ([text = "", flags = ""]) => parseReplacement(text, flags));
    return stringExpression((context) => {
      const { evaluation } = context;
      const [text, program] = [textOf(context), programOf(context)];
      const parts = replacementOf(context)(program.groups);
      const search = new Search(program, text, meterOf(evaluation, call));
      const pieces: string[] = [];
      let joined = "";
      let length = 0;
      const write = (piece: string): void => {
        length += piece.length;
        evaluation.checkLength(length, call.place);
        evaluation.spend(1, call.place);
        if (pieces.push(piece) === PIECES_PER_JOIN) joined += pieces.splice(0).join("");
      };
      let at = 0;
      for (; search.next(); at = search.end) {
        write(text.slice(at, search.start));
        for (const part of parts) write(typeof part === "string" ? part : search.group(part));
      }
      write(text.slice(at));
      return evaluation.built(joined + pieces.join(""), call.place);
    });
  },

  "tokenize(text, pattern?, flags?)": (call) => {
    const textOf = call.string(0);
    const bySpace = call.count === 1;
    const spaces = bySpace && new Program("\\s+", "");
    const programOf = spaces ? () => spaces : fromArguments(call, [1, 2], separator);
    return {
      type: "any",
      value(context) {
        const text = textOf(context);
        const search = new Search(programOf(context), text, meterOf(context.evaluation, call));
        const tokens = new SequenceBuilder(context.evaluation, call.place);
        const add = (token: string): void => {
          if (token !== "" || (!bySpace && text !== "")) tokens.add(token);
        };
        let at = 0;
        for (; search.next(); at = search.end) add(text.slice(at, search.start));
        add(text.slice(at));
        return tokens.value;
      },
    };
  },
};

/** A pattern for `replace` and `tokenize`, which could not move on from a match of nothing. */
function separator([pattern = "", flags = ""]: readonly string[]): Program {
  const program = new Program(pattern, flags);
  if (!program.matchesEmpty) return program;
  throw new PatternFault(
    `The pattern ${quote(pattern)} matches empty text. Make it take at least one character: write + for *, and \\| for "|" itself.`,
  );
}

/**
 * Reads some of the arguments. If the template writes them out, that is done once and a fault is the template's;
 * otherwise it is done whenever they change, and a fault is the data's.
 */
function fromArguments<T>(call: Call, indexes: readonly number[], read: (texts: readonly string[]) => T): Evaluate<T> {
  const given = indexes.filter((index) => index < call.count);
  const written = given.map((index) => call.argument(index));
  const at = call.compiler.placeOf(written[0] ?? call.syntax);
  if (written.some((argument) => argument.kind === "sequence" && argument.members.length === 0)) {
    throw call.fault("A pattern, a replacement or flags cannot be (). For no text, write ''.", at);
  }
  function attempt(texts: readonly string[], fault: (reason: string) => Error): T {
    try {
      return read(texts);
    } catch (error) {
      throw error instanceof PatternFault ? fault(error.message) : error;
    }
  }
  if (written.every((argument) => argument.kind === "literal")) {
    const fixed = attempt(
      written.map(({ value }) => value),
      (reason) => call.fault(reason, at),
    );
    return () => fixed;
  }
  const evaluators = given.map((index) => call.string(index));
  let last: { readonly texts: readonly string[]; readonly result: T } | undefined;
  return (context) => {
    const texts = evaluators.map((evaluate) => evaluate(context));
    if (last?.texts.every((text, index) => text === texts[index])) return last.result;
    const length = texts[0]?.length ?? 0;
    if (length > MAX_PATTERN_LENGTH) {
      const reason = `A pattern or replacement from the data may have ${MAX_PATTERN_LENGTH} characters, and this has ${length}. Shorten it.`;
      throw new LimitExceeded(reason, positionOf(at));
    }
    context.evaluation.spend(length * STEPS_PER_CHARACTER, call.place);
    last = { texts, result: attempt(texts, (reason) => new DataError(reason, positionOf(at))) };
    return last.result;
  };
}

function meterOf(evaluation: Evaluation, { place }: Call): Meter {
  return {
    spend: (steps) => evaluation.spend(steps, place, TOO_SLOW),
    overflow() {
      throw new LimitExceeded(
        "This pattern needs too much memory on this text. Repeat a class, as in [ab]*, in place of a group.",
        positionOf(place),
      );
    },
  };
}
