import { textEscape } from "../escape/characters.ts";
import { type Filler, readOf } from "./site.ts";

const LINE_BREAK = /\r\n|[\n\r\u0085\u2028\u2029]/;

export const linesDirective: Filler = (attribute, site) => {
  const { file, tag } = site;
  if (file.contentOf(tag) !== "markup")
    throw file.fault(`<${tag.name}> cannot hold a <br>. Use a [[token]] in it.`, attribute.start);
  const read = readOf(attribute, site);
  const textOf = read.string();
  const escapeLine = textEscape(file.format, read.place);
  const lineBreak = file.format === "html" ? "<br>" : "<br/>";
  return (context, output) => {
    for (const [index, line] of textOf(context).split(LINE_BREAK).entries()) {
      context.evaluation.spend(1, read.place);
      output.add((index > 0 ? lineBreak : "") + escapeLine(line));
    }
    return true;
  };
};
