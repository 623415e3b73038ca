const ACRONYMS = new Set([
  "id",
  "ip",
  "url",
  "uri",
  "sku",
  "vat",
  "iban",
  "bic",
  "isbn",
  "uuid",
  "guid",
  "pdf",
  "po",
  "dkim",
  "spf",
  "gtin",
  "ean",
  "html",
  "xml",
  "csv",
  "gps",
  "utc",
]);

/** `orderID`, `ORDER_ID`, `order-id` and `Order_x0020_Id` all give `order`, `ID`. */
export function wordsOf(name: string): string[] {
  const shouted = !/\p{Ll}/u.test(name) && /[_-]|^.{5}/.test(name);
  return name
    .replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/(\p{Ll}|\d)(?=\p{Lu})|(\p{Lu})(?=\p{Lu}\p{Ll}{2})|(\p{Ll}{3})(?=\d)/gu, "$& ")
    .split(/[\s_.[\]-]+/)
    .filter(Boolean)
    .map((word) => {
      if (ACRONYMS.has(word.toLowerCase())) return word.toUpperCase();
      return shouted || /\p{Ll}/u.test(word) ? word.toLowerCase() : word;
    });
}

/** A phrase for nested names that says nothing twice: `Price`, `PriceAmount` gives "Price amount". */
export function labelOf(...names: readonly string[]): string {
  const words = names.flatMap((name, index) => {
    if (namesListOf(names[index - 1] ?? "", name)) return [];
    const outer = names.slice(0, index).flatMap(wordsOf);
    return wordsOf(name).filter((word) => !outer.includes(word));
  });
  const [first = "", ...rest] = words.join(" ") || names.join(" ");
  return first.toUpperCase() + rest.join("");
}

/** The names between the outermost and the innermost seldom add anything. */
export function shortLabelOf(names: readonly string[]): string {
  const [container = "", item = ""] = names.slice(-2);
  if (namesListOf(container, item)) return labelOf(container);
  return labelOf(...names.filter((_, index) => index === 0 || index === names.length - 1));
}

/**
 * Labels for fields that stand side by side, each given by its names from the outermost to its own:
 * the shortest that tells it from the others.
 */
export function distinctLabels(fields: readonly { names: readonly string[]; path: string }[]): string[] {
  const choices = fields.map(({ names, path }) => [shortLabelOf(names), labelOf(...names), path]);
  const uses = new Map<string, number>();
  for (const label of choices.flatMap((labels) => [...new Set(labels)])) uses.set(label, (uses.get(label) ?? 0) + 1);
  return choices.map((labels) => labels.find((label) => uses.get(label) === 1) ?? labels.join(" "));
}

/** `Items` or `ItemList` holds a list of `Item`, even if the sample has only one. */
export function namesListOf(container: string, item: string): boolean {
  const singular = wordsOf(item).at(-1)?.toLowerCase() ?? item;
  const plurals = [`${singular}s`, `${singular}es`, singular.replace(/y$/, "ies"), `${singular}list`];
  const spelled = wordsOf(container).join("").toLowerCase();
  return plurals.some((plural) => plural !== singular && spelled.endsWith(plural)) || spelled === `arrayof${singular}`;
}
