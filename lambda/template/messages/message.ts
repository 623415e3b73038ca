import type { IntlMessageFormat } from "intl-messageformat";
import { TemplateError } from "../../errors.ts";
import { type Place, positionOf, quote } from "../../source.ts";
import { numberToText, subtract } from "../../xpath/numbers.ts";
import { requireDecimal } from "../functions/decimal-format.ts";
import { byName, Refusal, type Region } from "../functions/formatter.ts";
import { PLAIN_NUMBER, type Style, styleOf } from "./styles.ts";
import { type Element, KIND, parseMessage } from "./syntax.ts";

interface Origin {
  readonly key: string;
  /** That of its file. */
  readonly locale: string;
  readonly place: Place;
}

export interface Filling {
  readonly region: Region;
  /** Whose plural rules apply. */
  readonly grammar: string;
  /** The text of an argument. */
  read(name: string): string;
  /** Hears of an argument that a plural counts by, but that is blank. */
  onBlankCount(name: string): void;
}

type Plural = Extract<Element, { offset: number }>;
type Slot = (filling: Filling) => string | number;

const PLURAL_CASE = /^(?:zero|one|two|few|many|other|=-?\d+)$/;

/**
 * One message in one language. The library parses it and chooses among its cases. Each use of an argument is given a
 * slot of its own, which is worked out only if its case is chosen.
 */
export class Message {
  readonly key: string;
  readonly locale: string;
  readonly place: Place;
  /** The names of its arguments. */
  readonly names = new Set<string>();
  /** Those that would be arguments, but for the apostrophes around them. */
  readonly quotedNames = new Set<string>();
  readonly #slots: Slot[] = [];
  readonly #formatFor: (locale: string) => IntlMessageFormat;

  constructor(text: string, { key, locale, place }: Origin, MessageFormat: typeof IntlMessageFormat) {
    this.key = key;
    this.locale = locale;
    this.place = place;
    try {
      // Most messages are plain text, and every language is read when a template loads.
      const plain: Element[] = [{ type: KIND.literal, value: text }];
      const elements = /[{']/.test(text) ? this.#withSlots(parseMessage(text, locale, MessageFormat)) : plain;
      this.#formatFor = byName((grammar) => new MessageFormat(elements, grammar));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new TemplateError(`In the message ${quote(key)}: ${error.message}`, positionOf(place));
    }
  }

  /** Throws a `Refusal` for an argument that is not the number or the date that the message needs. */
  format(filling: Filling): string {
    const values = {};
    for (const [index, slot] of this.#slots.entries())
      Object.defineProperty(values, index, { get: () => slot(filling) });
    return String(this.#formatFor(filling.grammar).format(values));
  }

  #withSlots(elements: readonly Element[], plural?: Plural): Element[] {
    return elements.map((element): Element => {
      switch (element.type) {
        case KIND.argument:
          return this.#written(element.value, (filling) => filling.read(element.value));
        case KIND.number:
        case KIND.date:
        case KIND.time:
          return this.#written(element.value, formatted(element.value, styleOf(element)));
        case KIND.pound:
          return plural ? this.#written(plural.value, formatted(plural.value, countStyle(plural.offset))) : element;
        case KIND.select: {
          const value = this.#slot(element.value, (filling) => filling.read(element.value).trim());
          return { ...element, value, options: this.#cases(element.options) };
        }
        case KIND.plural: {
          const unknown = Object.keys(element.options).find((name) => !PLURAL_CASE.test(name));
          if (unknown)
            throw new Refusal(`${quote(unknown)} is no case of a plural. Use zero, one, two, few, many, other or =1.`);
          const value = this.#slot(element.value, (filling) => countOf(element.value, filling));
          return { ...element, value, options: this.#cases(element.options, element) };
        }
        default:
          for (const [, name = ""] of element.value.matchAll(/\{\s*([^\s{},]+)\s*[,}]/g)) this.quotedNames.add(name);
          return element;
      }
    });
  }

  #cases(options: Plural["options"], plural?: Plural): Plural["options"] {
    const cases = Object.entries(options).map(([name, { value }]) => [name, { value: this.#withSlots(value, plural) }]);
    return Object.fromEntries(cases);
  }

  #written(name: string, slot: Slot): Element {
    return { type: KIND.argument, value: this.#slot(name, slot) };
  }

  #slot(name: string, slot: Slot): string {
    this.names.add(name);
    return String(this.#slots.push(slot) - 1);
  }
}

/** As in a formatter, blank gives blank. */
function formatted(name: string, style: Style): Slot {
  const writerFor = byName((locale) => byName((timeZone) => style({ locale, timeZone })));
  return ({ read, region }) => {
    const text = read(name).trim();
    return text && writerFor(region.locale)(region.timeZone)(text);
  };
}

function countStyle(offset: number): Style {
  if (offset === 0) return PLAIN_NUMBER;
  return (region) => (text) => PLAIN_NUMBER(region)(numberToText(subtract(Number(requireDecimal(text)), offset)));
}

/** The library would count blank as zero. NaN chooses the case "other". */
function countOf(name: string, { read, onBlankCount }: Filling): number {
  const text = read(name).trim();
  if (text !== "") return Number(requireDecimal(text));
  onBlankCount(name);
  return Number.NaN;
}
