import type { Place, Source } from "../../source.ts";
import { legalXml } from "../../template/escape/characters.ts";
import { TemplateExpression } from "../../template/expressions.ts";
import { markerFault, readMarker } from "../../template/markers/marker.ts";
import type { Outliner } from "../../template/outline.ts";
import type { Token } from "../../template/tokens.ts";
import type { Namespaces } from "../../xml/names.ts";
import { escapeXmlText } from "../../xml/write.ts";
import type { Evaluate } from "../../xpath/expression.ts";
import type { Dynamic } from "../package/elements.ts";

export interface Value {
  readonly place: Place;
  readonly read: Evaluate<string>;
}

const NEEDS_CARE = /[^ -%'-;=?-\ufffd]/;

/** Compiles the tokens that give values. */
export class Values {
  readonly #outliner: Outliner;
  readonly #namespaces: Namespaces;
  readonly #known = new Map<Source, Map<number, Value>>();

  constructor(outliner: Outliner, namespaces: Namespaces) {
    this.#outliner = outliner;
    this.#namespaces = namespaces;
  }

  /** For a token inside a `w:t`. A line break or a tab in the value is an element of the run. */
  inRun(source: Source, token: Token, w: string): Dynamic {
    const between = (name: string): string => `</${w}t><${w}${name}/><${w}t xml:space="preserve">`;
    const [lineBreak, tab] = [between("br"), between("tab")];
    return () => {
      const { read, place } = this.#compile(source, token);
      const write = (value: string): string =>
        escapeXmlText(legalXml(value, place).replace(/\r\n?/g, "\n")).replace(/[\n\t]/g, (found) =>
          found === "\t" ? tab : lineBreak,
        );
      return (context, output) => {
        const value = read(context);
        output.add(NEEDS_CARE.test(value) ? write(value) : value);
      };
    };
  }

  /** For a token in a link, alt text or the like. Call it while the step is compiled. */
  elsewhere(source: Source, token: Token): Value {
    const marker = readMarker(source, token);
    if (marker) {
      const remedy = "Put the markers in the text around it, or choose with [[if (Paid) then A else B]]";
      throw markerFault(marker, `A marker cannot stand in a link's address or in alt text. ${remedy}.`);
    }
    const { read, place } = this.#compile(source, token);
    return { place, read: (context) => legalXml(read(context), place) };
  }

  /** The two copies of a text box share their expressions, and so their warnings. */
  #compile(source: Source, { start, end }: Token): Value {
    const inSource = this.#known.get(source) ?? new Map<number, Value>();
    this.#known.set(source, inSource);
    const known = inSource.get(start);
    if (known) return known;
    const place = { source, offset: start + 2 };
    const read = new TemplateExpression(source.text.slice(start + 2, end - 2), place, this.#namespaces);
    this.#outliner.record({ kind: "read", read });
    const value = { read: read.string(), place: read.place };
    inSource.set(start, value);
    return value;
  }
}
