import { DataError, XmlMergeError } from "../../errors.ts";
import { mailbox, parseMailbox, type Refuse, separateName, splitAddresses } from "../../mail/address.ts";
import type { Mailbox } from "../../mail/email.ts";
import { quote } from "../../source.ts";
import { compileText, type TextToken } from "../../template/fields.ts";
import type { Outline } from "../../template/outline.ts";
import type { Rendering } from "../../template/rendering.ts";
import { type FieldSource, faultAt } from "./fields.ts";
import type { KeyPath } from "./issues.ts";

export interface AddressField {
  readonly outline: Outline;
  /** Addresses that are wrong whatever the data. `mailboxes` throws the first. */
  readonly faults: readonly XmlMergeError[];
  mailboxes(rendering: Rendering): Mailbox[];
}

type Entry = (rendering: Rendering) => Mailbox[];

/**
 * While a field is taken apart, a numbered mark stands for each token. So its structure comes from what the author
 * wrote, and no value can change it. The marks are noncharacters, which no real text holds.
 */
const MARK = /\ufdd0(\d+)\ufdd1/g;
const ONE_MARK = /^\ufdd0(\d+)\ufdd1$/;
const hasMark = (text: string): boolean => text.includes("\ufdd0");

export function compileAddressField(value: string | string[], path: KeyPath, fields: FieldSource): AddressField {
  const compiled =
    typeof value === "string"
      ? [compileAddresses(value, path, fields)]
      : value.map((item, index) => compileAddresses(item, [...path, index], fields));
  return {
    outline: compiled.flatMap(({ outline }) => outline),
    faults: compiled.flatMap(({ faults }) => faults),
    mailboxes: (rendering) => compiled.flatMap((item) => item.mailboxes(rendering)),
  };
}

function compileAddresses(written: string, path: KeyPath, fields: FieldSource): AddressField {
  const { parts, outline } = compileText(written, fields.originOf(path));
  const tokens = parts.filter((part) => typeof part !== "string");
  const marked = parts
    .map((part) => (typeof part === "string" ? part : `\ufdd0${tokens.indexOf(part)}\ufdd1`))
    .join("");
  const refuseValue: Refuse = (reason) => faultAt(fields, path, `${reason} Correct it in the data.`, DataError);
  const faults: XmlMergeError[] = [];
  const entries = joinNames(splitAddresses(marked)).flatMap((piece): Entry[] => {
    if (hasMark(piece)) return [compileEntry(piece, tokens, refuseValue)];
    try {
      const fixed = [parseMailbox(piece, (reason) => faultAt(fields, path, reason))];
      return [() => fixed];
    } catch (error) {
      if (!(error instanceof XmlMergeError)) throw error;
      faults.push(error);
      return [];
    }
  });
  const mailboxes: Entry = (rendering) => {
    if (faults[0]) throw faults[0];
    return entries.flatMap((entry) => entry(rendering));
  };
  return { outline, faults, mailboxes };
}

/** In `[[Last]], [[First]] <[[Email]]>` the comma is part of the name, so `Last` must not be taken for an address. */
function joinNames(pieces: readonly string[]): string[] {
  const joined: string[] = [];
  for (const piece of pieces.toReversed()) {
    const [next] = joined;
    const continuesInNext = next !== undefined && hasMark(separateName(next).name) && !/[@<"]/.test(piece);
    if (continuesInNext) joined[0] = `${piece}, ${next}`;
    else joined.unshift(piece);
  }
  return joined;
}

function compileEntry(piece: string, tokens: readonly TextToken[], refuse: Refuse): Entry {
  const lone = tokens[Number(ONE_MARK.exec(piece)?.[1])];
  if (lone) {
    return (rendering) =>
      lone
        .values(rendering)
        .flatMap(splitAddresses)
        .map((text) => parseMailbox(text, refuse));
  }
  const written = separateName(piece);
  const mayBeTwo = written.name.includes(",") && !piece.startsWith('"');
  const [, ...beforeComma] = mayBeTwo ? splitAddresses(written.name).reverse() : [];
  return (rendering) => {
    const fill = (text: string): string => text.replace(MARK, (_, index) => tokens[index]?.value(rendering) ?? "");
    const address = fill(written.address);
    if (address.trim() === "") {
      // With no address to be the name of, an address before the comma can only be a recipient of its own.
      const others = beforeComma.toReversed().filter((other) => fill(other).includes("@"));
      return others.flatMap((other) => compileEntry(other, tokens, refuse)(rendering));
    }
    const name = fill(written.name);
    if (mayBeTwo && name.includes("@")) {
      throw refuse(
        `${quote(name)} stands where the name is, but holds an address. ` +
          "If the field is meant to have two recipients, make it a list; if that is the name, put it in quotes.",
      );
    }
    return [mailbox(name, address, refuse)];
  };
}
