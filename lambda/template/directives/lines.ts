import { textEscape } from "../escape/characters.ts";
import { type Filler, readOf } from "./site.ts";

const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/g;

export const linesDirective: Filler = (attribute, site) => {
  const { file, tag } = site;
  if (file.contentOf(tag) !== "markup")
    throw file.fault(`<${tag.name}> cannot hold a <br>. Use a [[token]] in it.`, attribute.start);
  const read = readOf(attribute, site);
  const textOf = read.string();
  const escapeLine = textEscape(file.format, read.place);
  const lineBreak = file.format === "html" ? "<br>" : "<br/>";
  return (context, output) => {
    const text = textOf(context);
    let start = 0;
    for (const { 0: ending, index } of text.matchAll(LINE_BREAK)) {
      context.evaluation.spend(1, read.place);
      output.add(escapeLine(text.slice(start, index)) + lineBreak);
      start = index + ending.length;
    }
    output.add(escapeLine(text.slice(start)));
    return true;
  };
};
