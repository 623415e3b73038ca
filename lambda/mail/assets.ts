import { posix } from "node:path";
import { applyEdits, attribute, setAttribute, startTags, type Tag } from "../css/tags.ts";

export interface Asset {
  readonly contentType: string;
  readonly content: Uint8Array;
  /** As messages name it. */
  readonly file: string;
}

/** A place in one of the template's files or, without `file`, in what was rendered from them. */
export interface Spot {
  readonly file?: string | undefined;
  readonly text: string;
  readonly offset: number;
}

/** What a finished document can draw on, and where it reports trouble that does not stop it. */
export interface Surroundings {
  /** An image, font or style sheet of the template, by the path that the document gives. */
  findAsset(path: string): Promise<Asset | undefined>;
  /** Without a spot, the warning is about the document as a whole. */
  warn(code: string, message: string, spot?: Spot): void;
}

export interface Reference {
  readonly tag: Tag;
  readonly attribute: string;
  readonly path: string;
}

/** For a browser, which knows no `cid:` URLs: `cid:logo.png` becomes `logo.png`. */
export function withoutCidUrls(html: string): string {
  if (!/cid:/i.test(html)) return html;
  const edits = imageReferences(html).map(({ tag, attribute, path }) =>
    setAttribute(html, tag, attribute, path.split("/").map(encodeURIComponent).join("/")),
  );
  return applyEdits(html, edits);
}

/** The file that a URL's path names. A stray `%` stands for itself. */
export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** The images that `html` expects in the template's folder. */
export function imageReferences(html: string): Reference[] {
  if (!/<img\b|\bbackground\s*=/i.test(html)) return [];
  return startTags(html).flatMap((tag) => {
    const name = imageAttribute(tag.name);
    const path = localPath(attribute(tag, name) ?? "");
    return path === undefined ? [] : [{ tag, attribute: name, path }];
  });
}

export function imageAttribute(tagName: string): string {
  return tagName === "img" ? "src" : "background";
}

/** The file of the template that a URL names, if it names one. `folder` is that of the file where the URL stands. */
export function localPath(written: string, folder = "."): string | undefined {
  const url = written.trim().replace(/^cid:|[?#].*/gis, "");
  if (url === "" || /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return undefined;
  return url.startsWith("/") ? decodePath(url) : posix.join(folder, decodePath(url));
}
