import { posix } from "node:path";
import type { Asset, Surroundings } from "../../mail/assets.ts";
import type { Warning } from "../../template/warnings.ts";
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

/** Serves a template's assets to the email and the PDF, and adds their warnings to `warnings`. */
export function surroundingsOf(template: LoadedTemplate, warnings: Warning[]): Surroundings {
  return {
    findAsset: (path) => findAsset(template, path),
    warn: (code, message) => {
      if (warnings.some((warning) => warning.message === message)) return;
      warnings.push({ code, message, file: template.bodyFile, line: 1, column: 1, count: 1 });
    },
  };
}

/** A finished document no longer tells which file named an image, so the folders of its partials are tried too. */
async function findAsset({ folder, body }: LoadedTemplate, path: string): Promise<Asset | undefined> {
  const contentType = ASSET_TYPES.get(posix.extname(path).toLowerCase());
  if (!contentType || posix.isAbsolute(path)) return undefined;
  const candidates = [".", ...body.partialFolders].map((base) => posix.join(base, path));
  const found = await Promise.all(candidates.filter((candidate) => folder.reaches(candidate)).map(folder.load));
  const content = found.find((file) => file !== undefined);
  return content && { contentType, content };
}
