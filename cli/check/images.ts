import { attribute, startTags, type Tag } from "../../lambda/css/tags.ts";
import type { LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { surroundingsOf } from "../../lambda/job/produce/surroundings.ts";
import { imageReferences } from "../../lambda/mail/assets.ts";
import { positionAt, quote, type Source } from "../../lambda/source.ts";
import { decodeText } from "../../lambda/xml/decode.ts";
import { bodiesOf } from "./bodies.ts";
import type { Findings } from "./findings.ts";

const MARKUP_FILE = /\.(x?html?|xslt?)$/i;
/** A token, or XSLT's braces: only a rendering can tell which file this is. */
const COMPUTED = /\[\[|\{/;

/** Reads the sources and not a result, so that it also sees the branches that no sample takes. */
export async function checkImages(
  template: LoadedTemplate,
  files: readonly (readonly [file: string, content: Uint8Array])[],
  findings: Findings,
): Promise<void> {
  for (const [file, content] of files) {
    if (!MARKUP_FILE.test(file)) continue;
    const source = { file, text: decodeText(content, file) };
    checkAltText(source, findings);
    await checkImageFiles(template, source, findings);
  }
}

function checkAltText(source: Source, findings: Findings): void {
  const tags = startTags(source.text);
  for (const [index, tag] of tags.entries()) {
    if (tag.name !== "img" || tag.attributes.has("alt") || stylesheetAddsAlt(tags.slice(index + 1))) continue;
    const message =
      'This image has no alt text, and many readers block images. Add alt="…", or alt="" if it only decorates.';
    findings.add("warning", { code: "missing-alt", message, ...positionAt(source, tag.start) });
  }
}

function stylesheetAddsAlt(following: readonly Tag[]): boolean {
  const end = following.findIndex(({ name }) => !name.startsWith("xsl:"));
  const instructions = end < 0 ? following : following.slice(0, end);
  return instructions.some((tag) => tag.name === "xsl:attribute" && attribute(tag, "name") === "alt");
}

async function checkImageFiles(template: LoadedTemplate, source: Source, findings: Findings): Promise<void> {
  // An email's own template finds its images beside itself.
  const user = bodiesOf(template).find(({ files }) =>
    [...files.keys()].some((path) => template.folder.describe(path) === source.file),
  );
  const { findAsset } = surroundingsOf({ ...template, body: user ?? template.body }, []);
  // A document that is only stored may be served from a site that has the image.
  const severity = template.email || template.emails.size > 0 || template.manifest.pdf ? "error" : "warning";
  for (const { tag, path } of imageReferences(source.text)) {
    if (COMPUTED.test(path) || (await findAsset(path))) continue;
    const message = `The image ${quote(path)} is not in the template's folder. Add it, or use a full URL.`;
    findings.add(severity, { code: "missing-asset", message, ...positionAt(source, tag.start) });
  }
}
