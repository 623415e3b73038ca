import { DataError, InvalidJob } from "../errors.ts";
import { DEFAULT_LIMITS, type Limits } from "../limits.ts";
import type { Params } from "../params.ts";
import { type Place, positionOf, quote } from "../source.ts";
import type { XmlData } from "../xml/data.ts";
import { type Binding, type Context, Evaluation, type Items, type Value } from "../xpath/evaluation.ts";
import { checkLocale, checkTimeZone, DEFAULT_LOCALE, DEFAULT_TIME_ZONE, languageTag } from "./locale.ts";
import { type Now, readNow } from "./now.ts";
import type { Warning } from "./warnings.ts";

export interface RenderingOptions {
  readonly locale?: string | undefined;
  readonly timeZone?: string | undefined;
  readonly now?: Now | Date | undefined;
  readonly strict?: boolean | undefined;
  readonly params?: Params | undefined;
  readonly limits?: Limits | undefined;
  /** When to give up, in milliseconds since the epoch. */
  readonly deadline?: number | undefined;
}

const FATAL_IF_STRICT = new Set(["missing-value", "not-a-number", "ambiguous-value"]);

/** The merging of one document: its body and its manifest's fields share the settings, the limits and the warnings. */
export class Rendering {
  readonly data: XmlData;
  readonly #evaluation: Evaluation;
  readonly #params: Binding | undefined;
  #variables: Binding | undefined;
  /** Set during `forEach`. */
  #focus: Pick<Context, "item" | "current" | "position" | "size"> | undefined;
  readonly #strict: boolean;
  readonly #warnings: { readonly first: Warning; count: number }[] = [];
  #byPlace: Map<Place, Map<string, { count: number }>> | undefined;

  constructor(data: XmlData, options: RenderingOptions = {}) {
    const { locale = DEFAULT_LOCALE, timeZone = DEFAULT_TIME_ZONE, limits = DEFAULT_LIMITS } = options;
    const fault = checkLocale(locale) ?? checkTimeZone(timeZone);
    if (fault) throw new InvalidJob(fault);
    this.data = data;
    this.#strict = options.strict ?? false;
    this.#params = options.params && bind(options.params);
    this.#variables = this.#params;
    this.#evaluation = new Evaluation(data.open(), {
      locale: languageTag(locale),
      timeZone,
      now: readNow(options.now, timeZone),
      limits,
      deadline: options.deadline ?? Number.POSITIVE_INFINITY,
      warn: (code, place, describe) => this.#warn(code, place, describe),
    });
  }

  get warnings(): Warning[] {
    return this.#warnings.map(({ first, count }) => ({ ...first, count }));
  }

  /** The starting context. It holds until another record of the same split is opened. */
  context(): Context {
    const { node } = this.data;
    this.data.open();
    this.#evaluation.restartClock();
    const variables = this.#variables;
    return { evaluation: this.#evaluation, item: node, position: 1, size: 1, current: node, variables, ...this.#focus };
  }

  /** Gives a variable to all that is rendered from now on, unless a param has that name. */
  bind(name: string, evaluate: (context: Context) => Value): void {
    for (let param = this.#params; param; param = param.outer) if (param.name === name) return;
    this.#variables = { name, value: evaluate(this.context()), outer: this.#variables };
  }

  /** Calls `work` with each item as the starting context, as in a loop. */
  forEach<T>(items: Items, work: (context: Context) => T): T[] {
    try {
      return items.map((item, index) => {
        this.#focus = { item, current: item, position: index + 1, size: items.length };
        return work(this.context());
      });
    } finally {
      this.#focus = undefined;
    }
  }

  /** Fails if values were needed and no path matched anything: nobody wants a blank email. */
  requireMatch(): void {
    const missing = this.#warnings.find(
      ({ first }) => first.code === "missing-value" && !first.message.startsWith("$"),
    );
    if (!missing || this.#evaluation.matched || !this.#evaluation.missed) return;
    const { tree } = this.#evaluation;
    const { file, line, message } = missing.first;
    throw new DataError(
      `Nothing that the template reads is in this <${tree.name(this.data.node).qualified}>, so it is probably the wrong ` +
        `file for this template. Check the template's name and the paths in it. At ${file}:${line}, ${message}`,
      tree.position(this.data.node),
    );
  }

  #warn(code: string, place: Place, describe: () => string): void {
    if (this.#strict && FATAL_IF_STRICT.has(code)) throw new DataError(describe(), positionOf(place));
    this.#byPlace ??= new Map();
    const byCode = this.#byPlace.get(place) ?? new Map<string, { count: number }>();
    const known = byCode.get(code);
    if (known) {
      known.count++;
      return;
    }
    const entry = { first: { code, message: describe(), ...positionOf(place), count: 1 }, count: 1 };
    this.#byPlace.set(place, byCode.set(code, entry));
    this.#warnings.push(entry);
  }
}

function bind(params: Params): Binding | undefined {
  let outer: Binding | undefined;
  for (const [name, value] of Object.entries(params)) {
    if (value === undefined || value === null) continue;
    if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean") {
      throw new InvalidJob(
        `The param ${quote(name)} is not a string, a number or a boolean. Put structured values in the data.`,
      );
    }
    outer = { name, value: typeof value === "string" ? value.toWellFormed() : value, outer };
  }
  return outer;
}
