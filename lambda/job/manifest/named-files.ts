import { posix } from "node:path";
import type { Limits } from "../../limits.ts";
import { quote } from "../../source.ts";
import type { Namespaces } from "../../xml/names.ts";
import { BODY_EXTENSIONS, type Body, compileBody, extensionOf } from "../loading/body.ts";
import type { TemplateFolder } from "../loading/folder.ts";
import { type FieldSource, faultAt, readNamedFile } from "./fields.ts";
import type { KeyPath } from "./issues.ts";

/** A template for a message, its text part or an attachment. */
export interface PartTemplate {
  /** From the template's folder. */
  readonly path: string;
  readonly body: Body;
}

/** The files that the fields of emails name. A template that several of them use is compiled once. */
export class NamedFiles {
  readonly #folder: TemplateFolder;
  readonly #fields: FieldSource;
  readonly #namespaces: Namespaces;
  readonly #limits: Limits;
  readonly #compiled = new Map<string, Promise<Body>>();

  constructor(folder: TemplateFolder, fields: FieldSource, namespaces: Namespaces, limits: Limits) {
    this.#folder = folder;
    this.#fields = fields;
    this.#namespaces = namespaces;
    this.#limits = limits;
  }

  /** `at` is the field that names the file. */
  read(file: string, at: KeyPath): Promise<Uint8Array> {
    return readNamedFile(file, at, this.#fields, this.#folder);
  }

  async template(file: string, at: KeyPath): Promise<PartTemplate> {
    if (!["htm", ...BODY_EXTENSIONS].includes(extensionOf(file))) {
      const kinds = BODY_EXTENSIONS.map((extension) => `.${extension}`).join(", ");
      const reason = `${quote(file)} is not the file of a template, which ends in one of ${kinds}.`;
      throw faultAt(
        this.#fields,
        at,
        at.at(-1) === "template" ? `${reason} To attach it as it is, use "file".` : reason,
      );
    }
    const content = await this.read(file, at);
    const path = posix.normalize(file);
    const found = { folder: this.#folder, body: { path, content } };
    const body = this.#compiled.get(path) ?? compileBody(found, this.#namespaces, this.#limits);
    this.#compiled.set(path, body);
    return { path, body: await body };
  }
}
