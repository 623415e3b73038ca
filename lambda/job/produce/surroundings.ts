import { posix } from "node:path";
import type { Asset, Spot, Surroundings } from "../../mail/assets.ts";
import { type Place, positionOf, type Source } from "../../source.ts";
import type { Warning } from "../../template/warnings.ts";
import { decodeText } from "../../xml/decode.ts";
import type { LoadedTemplate } from "../loading/load.ts";

/** Data can put a path into a document, so only these kinds of file are handed out: never a sample or the manifest. */
const ASSET_TYPES = new Map([
  [".png", "image/png"],
  [".jpg", "image/jpeg"],
  [".jpeg", "image/jpeg"],
  [".gif", "image/gif"],
  [".webp", "image/webp"],
  [".avif", "image/avif"],
  [".bmp", "image/bmp"],
  [".svg", "image/svg+xml"],
  [".css", "text/css"],
  [".woff", "font/woff"],
  [".woff2", "font/woff2"],
  [".ttf", "font/ttf"],
  [".otf", "font/otf"],
]);

/** In characters. */
const CONVINCING_AGREEMENT = 8;
const MAX_AGREEMENT = 200;

/** One of a folder's templates: its body, or that of an email or an attachment. */
type Origin = Pick<LoadedTemplate, "folder" | "body">;

/** As messages name it. */
export function fileOf({ folder, body }: Origin): string {
  const [path = ""] = body.files.keys();
  return folder.describe(path);
}

/** Serves a template's assets to the email and the PDF, and adds their warnings to `warnings`. */
export function surroundingsOf(template: Origin, warnings: Warning[]): Surroundings {
  return {
    findAsset: (path) => findAsset(template, path),
    warn: (code, message, spot) => {
      if (warnings.some((warning) => warning.message === message)) return;
      const place = spot && placeOf(spot, template);
      const position = place ? positionOf(place) : { file: fileOf(template), line: 1, column: 1 };
      warnings.push({ code, message, ...position, count: 1 });
    },
  };
}

/** A finished document does not tell which file named an image, so the folders of its partials are tried too. */
async function findAsset({ folder, body }: Origin, path: string): Promise<Asset | undefined> {
  const contentType = ASSET_TYPES.get(posix.extname(path).toLowerCase());
  if (!contentType || posix.isAbsolute(path)) return undefined;
  const [own = ".", ...ofPartials] = [...body.files.keys()].map(posix.dirname);
  const bases = new Set([own, ".", ...ofPartials.sort()]);
  const candidates = [...bases].map((base) => posix.join(base, path)).filter((file) => folder.reaches(file));
  const loading = candidates.map(async (file) => {
    const content = await folder.load(file);
    return content && { contentType, content, file: folder.describe(file) };
  });
  return (await Promise.all(loading)).find((asset) => asset !== undefined);
}

/**
 * Rendering keeps no map back to the template, since every job would pay for it. The place is the one whose text agrees
 * best with what stands around the spot. Within a value from the data, that is just after the markup before the value.
 */
function placeOf({ file, text, offset }: Spot, { folder, body }: Origin): Place | undefined {
  if (file !== undefined) return { source: { file, text }, offset };
  const sources = Array.from(body.files, ([path, content]) => {
    const name = folder.describe(path);
    return { file: name, text: decodeText(content, name) };
  });
  let best: { place: Place; score: number } | undefined;
  for (const anchor of [offset, text.lastIndexOf(">", offset) + 1]) {
    for (const place of sources.flatMap((source) => placesLike(text, anchor, source))) {
      const score = agreement(text, anchor, place, 1) + agreement(text, anchor, place, -1);
      if (score > (best?.score ?? 0)) best = { place, score };
    }
    if (best && best.score >= CONVINCING_AGREEMENT) break;
  }
  return best?.place;
}

/** The places that have the same character as `text` at `anchor`, or the same one before it. */
function placesLike(text: string, anchor: number, source: Source): Place[] {
  const places: Place[] = [];
  for (let offset = 0; offset < source.text.length; offset++) {
    const isLike = source.text[offset] === text[anchor] || source.text[offset - 1] === text[anchor - 1];
    if (isLike) places.push({ source, offset });
  }
  return places;
}

/** How many characters are the same, forwards from the two offsets or backwards. */
function agreement(text: string, anchor: number, { source, offset }: Place, step: 1 | -1): number {
  let count = 0;
  for (let at = Math.min(step, 0); count < MAX_AGREEMENT; at += step, count++) {
    if (text[anchor + at] === undefined || text[anchor + at] !== source.text[offset + at]) break;
  }
  return count;
}
