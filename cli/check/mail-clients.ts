import { cascadeOf, type Match, type Style, styleOf } from "../../lambda/css/cascade.ts";
import { type Element, parsePage, parsePartOfPage } from "../../lambda/css/page.ts";
import { backgroundColour } from "../../lambda/css/properties.ts";
import { type Body, likelyExtension } from "../../lambda/job/loading/body.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { surroundingsOf } from "../../lambda/job/produce/surroundings.ts";
import { loadSheets } from "../../lambda/mail/style-sheets.ts";
import { type Place, positionOf } from "../../lambda/source.ts";
import { decodeText } from "../../lambda/xml/decode.ts";
import { emailPlansOf } from "./bodies.ts";
import type { Findings } from "./findings.ts";

/** Something that a mail client drops, at the cost of content or layout. A loss of polish is not worth a note. */
interface Loss {
  readonly message: string;
  readonly isOutlookOnly?: boolean;
  /** The properties that cause it, if the tag does not. */
  readonly properties?: readonly string[];
  applies(element: Element, style: Style): boolean;
}

const sets = (property: string, value: RegExp): Pick<Loss, "properties" | "applies"> => ({
  properties: [property],
  applies: (_, style) => value.test(style.get(property) ?? ""),
});

const showsImage =
  (format: RegExp): Loss["applies"] =>
  ({ name, attributes }) =>
    name === "img" && format.test(attributes.get("src") ?? "");

const BACKGROUNDS = ["background", "background-image"];

const LOSSES: readonly Loss[] = [
  {
    message: "Outlook for Windows drops display: flex, and stacks the boxes. Lay them out with a table.",
    isOutlookOnly: true,
    ...sets("display", /^(?:inline-)?flex$/i),
  },
  {
    message: "Gmail and Outlook for Windows drop display: grid, and stack the boxes. Lay them out with a table.",
    ...sets("display", /^(?:inline-)?grid$/i),
  },
  {
    message: "Gmail and Outlook for Windows drop position, and leave the box where it is written. Use a table.",
    ...sets("position", /^(?:absolute|fixed)$/i),
  },
  {
    message: "Outlook for Windows drops background images and gradients. Add a background-color to fall back on.",
    isOutlookOnly: true,
    properties: BACKGROUNDS,
    applies: ({ attributes }, style) =>
      BACKGROUNDS.some((property) => /(?:url|gradient)\(/i.test(style.get(property) ?? "")) &&
      !(attributes.has("bgcolor") || style.has("background-color") || backgroundColour(style.get("background") ?? "")),
  },
  { message: "Gmail and Outlook for Windows drop <svg>. Use a PNG.", applies: ({ name }) => name === "svg" },
  { message: "Gmail does not show SVG images. Use a PNG.", applies: showsImage(/\.svg(?:[?#]|$)|^data:image\/svg/i) },
  {
    message: "Outlook for Windows does not show WebP or AVIF images. Use a PNG or JPEG.",
    isOutlookOnly: true,
    applies: showsImage(/\.(?:webp|avif)(?:[?#]|$)|^data:image\/(?:webp|avif)/i),
  },
  {
    message: "Gmail and Outlook drop players and embedded pages. Link to it from a picture.",
    applies: ({ name }) => ["video", "audio", "iframe", "object", "embed"].includes(name),
  },
  {
    message: "Outlook for Windows drops forms. Link to a page that has the form.",
    isOutlookOnly: true,
    applies: ({ name }) => name === "form",
  },
  {
    message: "Gmail and Outlook drop scripts. Work the value out in a token.",
    applies: ({ name, attributes }) => name === "script" && !/json/i.test(attributes.get("type") ?? ""),
  },
];

const OUTLOOK_CONDITIONAL = /<!--\[if [^\]]*mso/i;

/** Reads the sources of the messages, and so sees every branch. A document that is only attached may use anything. */
export async function noteClientLosses(template: LoadedTemplate, findings: Findings): Promise<void> {
  for (const body of new Set(emailPlansOf(template).map((plan) => plan.body?.body ?? template.body))) {
    const [path = ""] = body.files.keys();
    if (likelyExtension(path) !== "html") continue;
    for (const [{ message }, place] of await firstLosses(template, body)) {
      findings.add("note", { code: "mail-client", message, ...positionOf(place) });
    }
  }
}

async function firstLosses({ folder }: LoadedTemplate, body: Body): Promise<Map<Loss, Place>> {
  const surroundings = surroundingsOf({ folder, body }, []);
  const files = await Promise.all(
    Array.from(body.files, async ([path, content]) => {
      const file = folder.describe(path);
      const text = decodeText(content, file);
      const page = /<body\b/i.test(text) ? parsePage(text) : parsePartOfPage(text);
      const sheets = (await loadSheets(page, surroundings)).map((sheet) => ({ ...sheet, ownerFile: file }));
      return { source: { file, text }, page, sheets };
    }),
  );
  const sheets = files.flatMap((file) => file.sheets);
  const placeInSheet = ({ sheet, declaration }: Match): Place | undefined => {
    const found = sheets.find((candidate) => candidate === sheet);
    if (!found) return undefined;
    const { file = found.ownerFile, text, offset } = found.spotAt(declaration.start);
    return { source: { file, text }, offset };
  };
  // Whoever writes conditionals has given Outlook its own version.
  const knowsOutlook = files.some(({ source }) => OUTLOOK_CONDITIONAL.test(source.text));
  const losses = LOSSES.filter(({ isOutlookOnly }) => !(isOutlookOnly && knowsOutlook));

  const places = new Map<Loss, Place>();
  for (const { source, page } of files) {
    const cascade = cascadeOf(page, sheets);
    for (const element of page.elements) {
      // What stands under @media or @supports is meant for the clients that can do it.
      const style = styleOf(element, cascade, ({ isCertain }) => isCertain);
      for (const loss of losses.filter((loss) => !places.has(loss) && loss.applies(element, style))) {
        const cause = cascade
          .get(element)
          ?.findLast(({ isCertain, declaration }) => isCertain && loss.properties?.includes(declaration.name));
        places.set(loss, (cause && placeInSheet(cause)) ?? { source, offset: element.start });
      }
    }
  }
  return places;
}
