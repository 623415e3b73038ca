import { posix } from "node:path";
import { Chunks } from "../../xml/chunks.ts";
import type { Image } from "../image.ts";
import type { Story } from "./open.ts";

export interface NewRelationship {
  readonly id: string;
  readonly type: string;
  readonly target: string;
  readonly isExternal: boolean;
}

/** What a template has taken already, so that nothing new collides with it. */
export interface Taken {
  /** Numbers, and the ids of relationships. */
  readonly ids: ReadonlySet<string>;
  hasPart(name: string): boolean;
}

/** What one merge adds to the template's package: ids, relationships, pictures, notes and lists. */
export class Additions {
  readonly relationships = new Map<Story, Map<string, NewRelationship>>();
  /** By their names in the zip. */
  readonly images = new Map<string, Image>();
  /** By the values that gave them. */
  readonly decodedImages = new Map<string, Image>();
  /** The `w:num` of each list that starts anew. */
  readonly lists: string[] = [];
  readonly #taken: Taken;
  readonly #checkSize: (bytes: number) => void;
  readonly #notes = new Map<Story, Chunks>();
  readonly #imageNames = new Map<Image, string>();
  readonly #latest = new Map<object, string>();
  #lastNumber = 0;
  #bytes = 0;

  constructor(taken: Taken, checkSize: (bytes: number) => void) {
    this.#taken = taken;
    this.#checkSize = checkSize;
  }

  /** The limit on output is for all parts together. Each reports its size so far to a meter of its own. */
  meter(): (bytes: number) => void {
    let counted = 0;
    return (bytes) => {
      this.#count(bytes - counted);
      counted = bytes;
    };
  }

  newId(prefix = ""): string {
    let id: string;
    do id = `${prefix}${++this.#lastNumber}`;
    while (this.#taken.ids.has(id));
    return id;
  }

  /** An id for the next copy of `thing`. The first copy keeps the template's. */
  nextId(thing: object, original: string, prefix = ""): string {
    const id = this.#latest.has(thing) ? this.newId(prefix) : original;
    this.#latest.set(thing, id);
    return id;
  }

  /** Undefined before the first copy. */
  latestId(thing: object): string | undefined {
    return this.#latest.get(thing);
  }

  notesOf(story: Story): Chunks {
    const notes = this.#notes.get(story) ?? new Chunks(this.meter());
    this.#notes.set(story, notes);
    return notes;
  }

  addList(definition: string): void {
    this.#count(definition.length);
    this.lists.push(definition);
  }

  /** Gives the relationship's id. */
  relate(story: Story, type: string, target: string, isExternal: boolean): string {
    const all = this.relationships.get(story) ?? new Map<string, NewRelationship>();
    this.relationships.set(story, all);
    const key = `${type} ${target}`;
    const known = all.get(key);
    if (known) return known.id;
    this.#count(key.length);
    const id = this.newId("rId");
    all.set(key, { id, type, target, isExternal });
    return id;
  }

  /** Gives the relationship's id. An image is stored once, however often it is shown. */
  embed(story: Story, type: string, image: Image): string {
    let name = this.#imageNames.get(image);
    if (name === undefined) {
      this.#count(image.content.length);
      do name = `word/media/merged${this.newId()}.${image.type}`;
      while (this.#taken.hasPart(name));
      this.#imageNames.set(image, name);
      this.images.set(name, image);
    }
    return this.relate(story, type, posix.relative(posix.dirname(`/${story.name}`), `/${name}`), false);
  }

  #count(bytes: number): void {
    this.#bytes += bytes;
    this.#checkSize(this.#bytes);
  }
}
