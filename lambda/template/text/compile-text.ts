import type { Source } from "../../source.ts";
import type { Namespaces } from "../../xml/names.ts";
import { callPartial } from "../directives/partials.ts";
import type { Escape } from "../escape/characters.ts";
import { TemplateExpression } from "../expressions.ts";
import { compileSteps, type Step, type StepSettings } from "../markers/compile-steps.ts";
import { type Marker, markerFault, readMarker } from "../markers/marker.ts";
import { type OutlineItem, Outliner } from "../outline.ts";
import type { Part } from "../output.ts";
import type { CompiledFile, PartialFile, PartialRequest } from "../source-file.ts";
import { findTokens, type Token } from "../tokens.ts";

export interface TextSettings {
  readonly namespaces: Namespaces;
  readonly outline: OutlineItem[];
  readonly isCsv: boolean;
  /** Set where the text goes into markup, for which all of it is escaped. */
  readonly escape?: Escape | undefined;
  partial(request: PartialRequest): PartialFile;
}

/** A line's literal text, tokens and markers. A line break inside a token ends no line. */
interface Line {
  readonly items: (string | Token | Marker)[];
  /** Its line break, which the last line may lack. */
  end: string;
}

/** Compiles a file that has no markup. How its values are escaped is up to the `Output`. */
export function compileTextFile(source: Source, settings: TextSettings): CompiledFile {
  const { namespaces, escape: escaped = (text) => text } = settings;
  const outliner = new Outliner(settings.outline);
  const lineEnds = new Map<Marker, string>();
  const partials = new Map<Step, PartialFile>();
  const value = ({ start, end }: Token): Part => {
    const place = { source, offset: start + 2 };
    const read = new TemplateExpression(source.text.slice(place.offset, end - 2), place, namespaces);
    outliner.record({ kind: "read", read });
    const textOf = read.string();
    return (context, output) => output.addValue(escaped(textOf(context)), read.place);
  };
  const stepOf = (item: Line["items"][number]): Step =>
    typeof item === "string" ? escaped(item) : isMarker(item) ? item : () => value(item);
  const steps = linesOf(source).flatMap(({ items, end }): Step[] => {
    const markers = items.filter(isMarker);
    if (markers.length > 0 && holdsOnlyMarkers(settings.isCsv ? withoutPadding(items) : items)) {
      for (const marker of markers) lineEnds.set(marker, end);
      return markers;
    }
    return [...items.map(stepOf), end];
  });
  const include: StepSettings["include"] = (marker) => {
    const { path } = marker;
    if (path === "" || path.includes("[[")) {
      throw markerFault(marker, "#include takes a fixed path, such as footer.txt. To choose between files, use #if.");
    }
    const place = { source, offset: marker.start };
    const lineEnd = lineEnds.get(marker) ?? "";
    const file = settings.partial({ path, place, role: "include", content: "plain", conditional: false, lineEnd });
    partials.set(marker, file);
    outliner.record({ kind: "partial", inner: file.outline });
    return callPartial(file, path, place);
  };
  const render = compileSteps(steps, { outliner, namespaces, include });
  return { render, wording: steps.map((step) => (typeof step === "string" ? step : (partials.get(step) ?? ""))) };
}

/** The template's own text, of every branch, with each partial where it is first named. */
export function wordingOf(file: CompiledFile, seen = new Set<CompiledFile>()): string {
  if (seen.has(file)) return "";
  seen.add(file);
  return (file.wording ?? []).map((one) => (typeof one === "string" ? one : wordingOf(one, seen))).join("");
}

function linesOf(source: Source): Line[] {
  const { text } = source;
  let line: Line = { items: [], end: "" };
  const lines = [line];
  const addLiteral = (literal: string): void => {
    for (const [index, part] of literal.split(/(\r\n?|\n)/).entries()) {
      if (index % 2 === 0) line.items.push(part);
      else {
        line.end = part;
        line = { items: [], end: "" };
        lines.push(line);
      }
    }
  };
  let at = 0;
  for (const token of findTokens(text, { source, offset: 0 })) {
    addLiteral(text.slice(at, token.start));
    line.items.push(readMarker(source, token) ?? token);
    at = token.end;
  }
  addLiteral(text.slice(at));
  return lines;
}

function holdsOnlyMarkers(items: Line["items"]): boolean {
  return items.every((item) => isMarker(item) || (typeof item === "string" && item.trim() === ""));
}

/** A spreadsheet saves a row of markers with empty cells after it, and in quotes if it has a comma. */
function withoutPadding(items: Line["items"]): Line["items"] {
  const [first, last] = [items[0], items.at(-1)];
  if (typeof first !== "string" || typeof last !== "string") return items;
  const padding = first === '"' ? /^"(?:[,;\t](?:"")?)*\s*$/ : /^[,;\s]*$/;
  return (first === '"' || first.trim() === "") && padding.test(last) ? items.slice(1, -1) : items;
}

function isMarker(item: string | Token | Marker): item is Marker {
  return typeof item === "object" && "kind" in item;
}
