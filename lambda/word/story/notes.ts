import { action, RESUME } from "../output.ts";
import type { Element } from "../package/elements.ts";
import type { Story } from "../package/open.ts";
import { latestId, renew } from "./ids.ts";

/**
 * Moves each footnote or endnote to just after its reference, from where it is written to its own part. It then reads
 * the data of the reference's loop, repeats with it, and is left out with it.
 */
export function moveNotesToReferences(notes: Story, body: Element): void {
  // The separators have a type, and stay.
  const ordinary = notes.root.elements.filter((note) => (note.get("w:type") ?? "normal") === "normal");
  const byId = new Map(ordinary.map((note) => [note.get("w:id"), note]));
  const moved = new Set(ordinary);
  notes.root.fill([
    ...notes.root.elements.filter((note) => !moved.has(note)),
    action((output) => output.add(output.additions.notesOf(notes).join())),
  ]);
  const divert = action((output) => output.divert(output.additions.notesOf(notes)));
  for (const reference of referencesTo(notes, body)) {
    const id = reference.get("w:id");
    const note = byId.get(id);
    if (!note) continue;
    byId.delete(id);
    renew(reference, "w:id");
    note.set("w:id", latestId(reference));
    reference.replaceWith([reference, divert, note, RESUME]);
  }
}

export function referencesTo(notes: Story, body: Element): Element[] {
  const name = notes.kind === "footnotes" ? "w:footnoteReference" : "w:endnoteReference";
  return body.descendants().filter((element) => element.name === name);
}
