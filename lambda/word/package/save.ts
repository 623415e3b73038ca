import { LimitExceeded } from "../../errors.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import type { Additions, NewRelationship } from "./additions.ts";
import { type Element, XML_DECLARATION } from "./elements.ts";
import { CONTENT_TYPES_PART, relationshipsPart, type Story, type WordPackage } from "./open.ts";
import { MAX_ENTRIES, writeZip, zipEntry } from "./zip.ts";

/** The template's package, with the merged parts and the additions in it. All else is copied as it was. */
export function savePackage(
  template: WordPackage,
  merged: ReadonlyMap<Story, string>,
  additions: Additions,
): Uint8Array {
  const changed = new Map<string, string>();
  const change = (name: string, xml: string): void => {
    changed.set(template.find(name)?.name ?? name, XML_DECLARATION + xml);
  };
  const append = (name: string, xml: (root: Element) => string, before?: string): void => {
    const root = template.parse(name);
    const copy = root.emptyCopy();
    const next = before === undefined ? undefined : root.child(before);
    copy.children = root.children.toSpliced(next ? root.children.indexOf(next) : root.children.length, 0, xml(root));
    change(name, copy.toString());
  };
  for (const [story, xml] of merged) change(story.name, xml);
  for (const story of template.stories) {
    // Even with nothing to add, since the links that held tokens have been taken out.
    const added = [...(additions.relationships.get(story)?.values() ?? [])];
    if (added.length > 0 || story.relationships.some(({ element }) => !element.parent))
      append(relationshipsPart(story.name), ({ prefix }) => added.map((one) => relationshipXml(one, prefix)).join(""));
  }
  const [numbering] = template.related("numbering");
  if (numbering && additions.lists.length > 0) append(numbering, () => additions.lists.join(""), "w:numIdMacAtCleanup");
  const images = [...additions.images];
  if (images.length > 0) {
    append(CONTENT_TYPES_PART, ({ prefix }) =>
      images.map(([name, { type }]) => `<${prefix}Override PartName="/${name}" ContentType="image/${type}"/>`).join(""),
    );
  }
  if (template.entries.length + images.length > MAX_ENTRIES) {
    const reason = `A Word file cannot hold ${images.length} different pictures. Split the data.`;
    throw new LimitExceeded(reason, { file: template.file });
  }
  return writeZip([
    ...template.entries.map((entry) => {
      const xml = changed.get(entry.name);
      return xml === undefined ? entry : zipEntry(entry.name, xml);
    }),
    ...images.map(([name, { content }]) => zipEntry(name, content)),
  ]);
}

function relationshipXml({ id, type, target, isExternal }: NewRelationship, prefix: string): string {
  const mode = isExternal ? ' TargetMode="External"' : "";
  return `<${prefix}Relationship Id="${id}" Type="${escapeXmlAttribute(type)}" Target="${escapeXmlAttribute(target)}"${mode}/>`;
}
