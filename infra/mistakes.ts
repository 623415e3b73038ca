import { Token } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { isTemplateName } from "../lambda/job/loading/files.ts";

/** An error that says which construct was given something wrong. */
export function mistakeIn(scope: Construct, reason: string): Error {
  return new Error(`${scope.node.path}: ${reason}`);
}

export function checkWholeNumber(scope: Construct, name: string, value: number | undefined, min: number, max: number) {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) return;
  const given = Token.isUnresolved(value) ? "not known until deployment" : value;
  throw mistakeIn(scope, `${name} is ${given}. Give a whole number from ${min} to ${max}.`);
}

export function checkTemplateName(scope: Construct, name: string): void {
  if (Token.isUnresolved(name) || isTemplateName(name)) return;
  throw mistakeIn(
    scope,
    `"${name}" is not a template's name. Give its folder's name alone, such as "invoice": letters, digits, "_" and "-".`,
  );
}
