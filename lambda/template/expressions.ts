import { decodeHTMLStrict } from "entities/decode";
import type { Place } from "../source.ts";
import type { Namespaces } from "../xml/names.ts";
import { functionTable } from "../xpath/call.ts";
import { ExpressionCompiler } from "../xpath/compile.ts";
import type { Value } from "../xpath/evaluation.ts";
import type { Evaluate, Expression, ItemsExpression, Mode, NodesExpression } from "../xpath/expression.ts";
import { ARITHMETIC_FUNCTIONS } from "../xpath/functions/arithmetic.ts";
import { BOOLEAN_FUNCTIONS } from "../xpath/functions/booleans.ts";
import { NODE_FUNCTIONS } from "../xpath/functions/nodes.ts";
import { PARSE_XML_FUNCTION } from "../xpath/functions/parse-xml.ts";
import { PATTERN_FUNCTIONS } from "../xpath/functions/patterns.ts";
import { SEQUENCE_FUNCTIONS } from "../xpath/functions/sequences.ts";
import { STRING_FUNCTIONS } from "../xpath/functions/strings.ts";
import { type ParsedExpression, parseExpression } from "../xpath/parse.ts";
import { compileBound } from "../xpath/variable.ts";
import { CALENDAR_FUNCTIONS } from "./functions/calendar.ts";
import { CHOICE_FUNCTIONS } from "./functions/choices.ts";
import { DATE_FUNCTIONS } from "./functions/dates.ts";
import { DURATION_FUNCTION } from "./functions/duration.ts";
import { NUMBER_FUNCTIONS } from "./functions/numbers.ts";
import { RESOURCE_FUNCTIONS } from "./functions/resources.ts";
import { RUNNING_SUM_FUNCTION } from "./functions/running-sum.ts";
import { TEXT_FUNCTIONS } from "./functions/text.ts";
import { TRANSLATE_FUNCTION } from "./functions/translate.ts";
import type { Read } from "./outline.ts";

const FUNCTIONS = functionTable(
  NODE_FUNCTIONS,
  STRING_FUNCTIONS,
  BOOLEAN_FUNCTIONS,
  ARITHMETIC_FUNCTIONS,
  SEQUENCE_FUNCTIONS,
  PATTERN_FUNCTIONS,
  PARSE_XML_FUNCTION,
  CHOICE_FUNCTIONS,
  TEXT_FUNCTIONS,
  NUMBER_FUNCTIONS,
  DATE_FUNCTIONS,
  CALENDAR_FUNCTIONS,
  DURATION_FUNCTION,
  RUNNING_SUM_FUNCTION,
  RESOURCE_FUNCTIONS,
  TRANSLATE_FUNCTION,
);

/** Some tokens, and the template's text before, between and after them, as written. */
export interface Interpolation {
  readonly texts: readonly string[];
  readonly tokens: readonly TemplateExpression[];
}

/** An expression in a token, a directive or a manifest field, ready to be compiled to the type that is needed. */
export class TemplateExpression implements Read {
  readonly parsed: ParsedExpression;
  readonly namespaces: Namespaces;
  isCondition = false;
  readonly #compiler: ExpressionCompiler;

  /** `written` may hold entities, such as `&lt;`. */
  constructor(written: string, place: Place, namespaces: Namespaces) {
    this.parsed = parseExpression(written.includes("&") ? decodeHTMLStrict(written) : written, place);
    this.namespaces = namespaces;
    this.#compiler = new ExpressionCompiler(this.parsed, namespaces, FUNCTIONS);
  }

  get place(): Place {
    return this.parsed.place;
  }

  any(mode: Mode): Expression {
    return this.#compiler.expression(this.parsed.syntax, mode);
  }

  string(mode: Mode = "value"): Evaluate<string> {
    return this.#compiler.string(this.parsed.syntax, mode);
  }

  /** The text of every item. */
  strings(): Evaluate<string[]> {
    return this.#compiler.strings(this.parsed.syntax, "value");
  }

  items(): ItemsExpression {
    return this.#compiler.items(this.parsed.syntax, "optional");
  }

  /** The value for a variable. */
  bound(): Evaluate<Value> {
    return compileBound(this.parsed.syntax, this.#compiler, "value");
  }

  condition(): Evaluate<boolean> {
    this.isCondition = true;
    return this.#compiler.boolean(this.parsed.syntax, "condition");
  }

  /** Of the whole expression, or of a part of it. */
  nodes(syntax = this.parsed.syntax): NodesExpression {
    return this.#compiler.nodes(syntax, "optional");
  }
}
