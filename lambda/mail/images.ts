import { posix } from "node:path";
import { unescape as decodePercents } from "node:querystring";
import { quote } from "../source.ts";
import { localPath, type Spot, type Surroundings } from "./assets.ts";
import type { Attachment } from "./email.ts";

const DATA_IMAGE = /^data:(image\/([a-z\d.-]+)(?:\+xml)?)((?:;[^,;]*)*),(.+)$/is;
const CSS_URL = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^\s"')]+))\s*\)/gi;

/** The images that travel with one email: the template's own and those in `data:` URLs, each of them once. */
export class EmbeddedImages {
  readonly parts: Attachment[] = [];
  readonly #surroundings: Surroundings;
  readonly #cids = new Map<string, string | undefined>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** The `cid:` URL that replaces `url`, or undefined if it stays. `folder` is that of the file where it stands. */
  async embed(url: string, spot: Spot, folder = "."): Promise<string | undefined> {
    const path = localPath(url, folder);
    const key = path ?? url;
    if (!this.#cids.has(key)) {
      const image = path === undefined ? decodeImage(url.trim()) : await this.#load(path, spot);
      this.#cids.set(key, image && `cid:${this.#add(image)}`);
    }
    return this.#cids.get(key);
  }

  /** Embeds each `url()` of a CSS value. */
  async embedInCss(value: string, spot: Spot, folder = "."): Promise<string> {
    let result = value;
    for (const [whole, double, single, bare] of value.matchAll(CSS_URL)) {
      const cid = await this.embed(double ?? single ?? bare ?? "", spot, folder);
      if (cid) result = result.replace(whole, `url(${cid})`);
    }
    return result;
  }

  async #load(path: string, spot: Spot): Promise<Attachment | undefined> {
    const asset = await this.#surroundings.findAsset(path);
    if (asset?.contentType.startsWith("image/")) {
      return { filename: posix.basename(path), contentType: asset.contentType, content: asset.content };
    }
    const message = `The image ${quote(path)} is not in the template's folder. Add it, or use a full URL.`;
    this.#surroundings.warn("missing-asset", message, spot);
    return undefined;
  }

  #add(image: Attachment): string {
    const same = this.parts.find(({ content }) => Buffer.compare(content, image.content) === 0);
    if (same?.cid) return same.cid;
    const name = `image${this.parts.length + 1}`;
    const cid = `${name}@xml-merge`;
    this.parts.push({ ...image, filename: image.filename.replace(/^(?=\.)/, name), cid });
    return cid;
  }
}

/** Its file name is only an extension, until the image has a number. */
function decodeImage(url: string): Attachment | undefined {
  const [, type, subtype = "", parameters = "", data = ""] = DATA_IMAGE.exec(url) ?? [];
  if (type === undefined) return undefined;
  const content = /;\s*base64\s*$/i.test(parameters)
    ? Buffer.from(decodePercents(data), "base64")
    : Buffer.from(
        Buffer.from(data)
          .toString("latin1")
          .replace(/%([\da-f]{2})/gi, byteOf),
        "latin1",
      );
  if (content.length === 0) return undefined;
  return { filename: `.${subtype.toLowerCase()}`, contentType: type.toLowerCase(), content };
}

function byteOf(_: string, digits: string): string {
  return String.fromCharCode(Number.parseInt(digits, 16));
}
