// Small pieces of TypeScript source.

export function literal(value: string): string {
  return JSON.stringify(value);
}

export function propertyName(key: string): string {
  return /^[A-Za-z_]\w*$/.test(key) ? key : literal(key);
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

export function objectOf(members: readonly string[]): string {
  return members.length === 0 ? "{}" : `{\n${indent(members.join("\n"))}\n}`;
}

/** A documentation comment and a line break, or nothing. The schema's words cannot end the comment. */
export function comment(...sentences: (string | undefined)[]): string {
  const text = sentences.filter(Boolean).join(" ").replace(/\s+/g, " ").replaceAll("*/", "*\\/");
  return text && `/** ${text} */\n`;
}

export function unionOf(types: readonly string[]): string {
  return [...new Set(types)].join(" | ") || "never";
}

/** In brackets unless it is a single name. */
export function grouped(type: string): string {
  return /^[\p{L}\p{N}_]+$/u.test(type) ? type : `(${type})`;
}

/** Hands out identifiers, each once. */
export class Identifiers {
  readonly #taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.#taken = new Set(reserved);
  }

  /** The first of `candidates` that is free, as PascalCase; or else the last one with a number. */
  claim(...candidates: string[]): string {
    const names = candidates.map(pascalCase);
    let name = names.find((each) => !this.#taken.has(each));
    for (let number = 2; name === undefined || this.#taken.has(name); number++) name = `${names.at(-1)}${number}`;
    this.#taken.add(name);
    return name;
  }
}

function pascalCase(name: string): string {
  const words = name.match(/[\p{L}\p{Nd}]+/gu) ?? [];
  return words
    .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
    .join("")
    .replace(/^(?!\p{L})/u, "_");
}
