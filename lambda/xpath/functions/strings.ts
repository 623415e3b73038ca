import { normalizeSpace } from "../../xml/characters.ts";
import type { Call, FunctionFamily } from "../call.ts";
import { booleanExpression, type Expression, numberExpression, stringExpression } from "../expression.ts";
import { compileConcat } from "../operators.ts";

export const STRING_FUNCTIONS: FunctionFamily = {
  "string(value?)": (call) => stringExpression(call.string(0)),
  "starts-with(text, start)": (call) => test(call, (text, start) => text.startsWith(start)),
  "ends-with(text, end)": (call) => test(call, (text, end) => text.endsWith(end)),
  "contains(text, part)": (call) => test(call, (text, part) => text.includes(part)),
  "substring-before(text, mark)": (call) => cut(call, (text, at) => text.slice(0, at)),
  "substring-after(text, mark)": (call) => cut(call, (text, at, mark) => text.slice(at + mark.length)),

  "concat(text, text, …)": (call) => compileConcat(call.syntax.args, call.place, call.compiler, call.mode),

  "substring(text, start, length?)": (call) => {
    const text = call.string(0);
    const start = call.number(1);
    const length = call.count > 2 ? call.number(2) : undefined;
    return stringExpression((context) => {
      const all = characters(text(context));
      const from = Math.round(start(context)) - 1;
      const to = length ? from + Math.round(length(context)) : all.length;
      // Also false for NaN.
      const part = to > from && to > 0 ? all.slice(Math.max(from, 0), to) : "";
      return typeof part === "string" ? part : part.join("");
    });
  },

  "string-length(text?)": (call) => {
    const text = call.string(0);
    return numberExpression((context) => characters(text(context)).length);
  },

  "normalize-space(text?)": (call) => {
    const text = call.string(0);
    return stringExpression((context) => normalizeSpace(text(context)));
  },

  "encode-for-uri(text)": (call) => {
    const text = call.string(0);
    const encode = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
    return stringExpression((context) =>
      context.evaluation.built(
        encodeURIComponent(text(context).toWellFormed()).replace(/[!'()*]/g, encode),
        call.place,
      ),
    );
  },

  "translate(text, from, to)": (call) => {
    const [text, from, to] = [call.string(0), call.string(1), call.string(2)];
    return stringExpression((context) => {
      const original = text(context);
      const sources = characters(from(context));
      const targets = characters(to(context));
      context.evaluation.spend(original.length * Math.ceil(sources.length / 32), call.place);
      return original.replace(/./gsu, (character) => {
        const index = sources.indexOf(character);
        return index < 0 ? character : (targets[index] ?? "");
      });
    });
  },
};

/** XPath counts code points, so an emoji is one character. Most text has none, and can be indexed as it is. */
function characters(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? [...text] : text;
}

function test(call: Call, holds: (a: string, b: string) => boolean): Expression {
  const [a, b] = [call.string(0), call.string(1)];
  return booleanExpression((context) => holds(a(context), b(context)));
}

function cut(call: Call, take: (text: string, at: number, mark: string) => string): Expression {
  const [textOf, markOf] = [call.string(0), call.string(1)];
  return stringExpression((context) => {
    const text = textOf(context);
    const mark = markOf(context);
    const at = text.indexOf(mark);
    return at < 0 ? "" : take(text, at, mark);
  });
}
