/** The folder that holds all templates, in a bucket or on disk. Paths are relative to it and use `/`. */
export interface TemplateFiles {
  /** What messages call the folder. */
  readonly root: string;
  /** Undefined only if the file is certainly absent. Any other failure, such as access denied, throws. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Every file, at any depth, whose path starts with `prefix`. */
  list(prefix: string): Promise<readonly string[]>;
}

export interface TemplateFile {
  /** From the template's folder. */
  readonly path: string;
  readonly content: Uint8Array;
}

export const SHARED_FOLDER = "_shared";
export const MANIFEST_FILE = "template.json";
export const SCHEMA_FILE = "schema.xsd";

export const TEMPLATE_NAME = /^[A-Za-z0-9][\w-]*$/;

export function isTemplateName(name: string): boolean {
  return TEMPLATE_NAME.test(name);
}
