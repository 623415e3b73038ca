import { Rendering, type RenderingOptions } from "../../template/rendering.ts";
import type { Warning } from "../../template/warnings.ts";
import type { XmlData } from "../../xml/data.ts";
import type { LoadedTemplate } from "../loading/load.ts";
import type { RegionalField } from "../manifest/fields.ts";
import { bindVariables, type Variable, variablesFor } from "../manifest/variables.ts";

/** Starts the renderings of one record, each with the manifest's variables, and gathers their warnings. */
export class Renderings {
  readonly #template: LoadedTemplate;
  readonly #data: XmlData;
  readonly #options: RenderingOptions;
  readonly #started: Rendering[] = [];
  #main: Rendering | undefined;

  /** A `locale` among the options overrides the manifest's. */
  constructor(template: LoadedTemplate, data: XmlData, options: RenderingOptions) {
    this.#template = template;
    this.#data = data;
    const locale = options.locale ?? this.#read(template.locale, options);
    this.#options = { ...options, locale, timeZone: this.#read(template.timeZone, options) };
  }

  /** A variable is bound in each rendering, but its warning is given once. */
  get warnings(): Warning[] {
    const all: Warning[] = [];
    for (const { warnings } of this.#started) {
      const earlier = new Set(all.map(placeOf));
      all.push(...warnings.filter((warning) => !earlier.has(placeOf(warning))));
    }
    return all;
  }

  /** That of the document. */
  get main(): Rendering {
    this.#main ??= this.#start(this.#options, this.#template.variables);
    return this.#main;
  }

  /** The main one if the field is blank, or gives the same locale. */
  inLocale(field: RegionalField): Rendering {
    const locale = this.#read(field, this.#options);
    if (locale === undefined || locale === this.#options.locale) return this.main;
    return this.#start({ ...this.#options, locale }, this.#template.variables);
  }

  /** One in which a missing value is no error, with only the variables that these fields need. */
  lenient(...written: (string | undefined)[]): Rendering {
    return this.#start({ ...this.#options, strict: false }, variablesFor(this.#template.variables, ...written));
  }

  /** A locale or time zone may come from the data, so it is read in a rendering of its own. */
  #read(field: RegionalField, options: RenderingOptions): string | undefined {
    return field.value(() => this.#start(options, variablesFor(this.#template.variables, field.written)));
  }

  #start(options: RenderingOptions, variables: readonly Variable[]): Rendering {
    const rendering = new Rendering(this.#data, options);
    this.#started.push(rendering);
    return bindVariables(variables, rendering);
  }
}

function placeOf({ code, file, line, column }: Warning): string {
  return [code, file, line, column].join();
}
