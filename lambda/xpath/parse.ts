import xpath from "xpath";
import { TemplateError, XmlMergeError } from "../errors.ts";
import { type Place, positionAt, quote } from "../source.ts";
import { type Actions, grammarActions, MAX_NESTING, TOO_DEEP } from "./grammar.ts";
import { operandsOf, predicatesOf, type Syntax } from "./syntax.ts";
import { END, type Fail, type Token, tokenize } from "./tokenize.ts";

// The package exports its table-driven parser, but its typings leave that out.
declare module "xpath" {
  export class XPathParser {
    reduceActions: Actions;
    tokenize: () => [types: readonly number[], values: readonly Token[]];
    parse(expression: string): { readonly expression: Syntax };
  }
}

export interface ParsedExpression {
  readonly text: string;
  readonly syntax: Syntax;
  /** Where `text` starts. */
  readonly place: Place;
}

export function parseExpression(text: string, place: Place): ParsedExpression {
  const fail: Fail = (reason, offset) => new TemplateError(reason, positionAt(place.source, place.offset + offset));
  const tokens = tokenize(text, fail);
  if (tokens.length === 1) throw fail("The expression is empty. Write a path, such as Customer/Name.", 0);

  // The parser does not say where it stopped, but it reads the types in order, one ahead.
  let ahead = 0;
  const types = new Proxy(
    tokens.map((token) => token.type),
    {
      get(all, index): number | undefined {
        ahead = Number(index);
        return all[ahead];
      },
    },
  );
  const parser = new xpath.XPathParser();
  parser.tokenize = () => [types, tokens];
  parser.reduceActions = grammarActions(() => endOf(tokens[ahead - 1]), fail);
  try {
    const syntax = parser.parse(text).expression;
    checkNesting(syntax, 0, fail);
    return { text, syntax, place };
  } catch (error) {
    if (error instanceof XmlMergeError) throw error;
    const reason = explainUnexpected(tokens[ahead], tokens[ahead - 1]);
    throw fail(`${quote(text.trim())} is not valid XPath. ${reason}`, tokens[ahead]?.offset ?? 0);
  }
}

function endOf(token: Token | undefined): number {
  return token ? token.offset + token.text.length : 0;
}

function checkNesting(syntax: Syntax, depth: number, fail: Fail): void {
  if (depth > MAX_NESTING) throw fail(TOO_DEEP, syntax.offset);
  const steps = syntax.kind === "path" ? syntax.steps.length : 0;
  for (const operand of operandsOf(syntax)) checkNesting(operand, depth + 1, fail);
  for (const predicate of predicatesOf(syntax)) checkNesting(predicate, depth + steps + 2, fail);
}

function explainUnexpected(token: Token | undefined, previous: Token | undefined): string {
  if (!token || token.type === END) return "It ends too soon: complete it, and close each bracket.";
  const pair = `${previous?.text}${token.text}`;
  if (pair === "==") return 'Compare with a single "=".';
  if (pair === "||") return 'Write "or" in place of "||".';
  if (pair === "<>") return 'Write "!=" in place of "<>".';
  if (/^(?:AND|OR|And|Or)$/.test(token.text)) return `Write "${token.text.toLowerCase()}" in lower case.`;
  if (previous?.text === "/" && /^\d/.test(token.text)) return 'To divide, write "div".';
  return `${quote(token.text)} is not expected here: remove it, or add the operator, comma or bracket before it.`;
}
