import { createHash } from "node:crypto";

/** The folder that holds all templates, in a bucket or on disk. Paths are relative to it and use `/`. */
export interface TemplateFiles {
  /** What messages call the folder. */
  readonly root: string;
  /** Undefined only if the file is certainly absent. Any other failure, such as access denied, throws. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Every file, at any depth, whose path starts with `prefix`. */
  list(prefix: string): Promise<readonly string[]>;
  /** The same listing with ETags, which spare reading each file to see whether it has changed. */
  listTagged?(prefix: string): Promise<readonly { readonly path: string; readonly etag?: string | undefined }[]>;
}

export interface TemplateFile {
  /** From the template's folder. */
  readonly path: string;
  readonly content: Uint8Array;
}

export const SHARED_FOLDER = "_shared";
export const SAMPLES_FOLDER = "samples";
export const MANIFEST_FILE = "template.json";
export const SCHEMA_FILE = "schema.xsd";

export const TEMPLATE_NAME = /^[A-Za-z0-9][\w-]*$/;

export function isTemplateName(name: string): boolean {
  return TEMPLATE_NAME.test(name);
}

/** Hidden files, editors' backups, and the lock file that Word keeps beside an open document. */
export function isScratchFile(path: string): boolean {
  return /\/(?:\.|~\$)|~$/.test(path);
}

/** Whether a file counts towards a template's version. What is not published does not: samples and scratch files. */
export function isPartOf(name: string, path: string): boolean {
  if (isScratchFile(path) || path.endsWith("/") || path.split("/").slice(1, -1)[0] === SAMPLES_FOLDER) return false;
  return path === `${name}.html` || path.startsWith(`${name}/`) || path.startsWith(`${SHARED_FOLDER}/`);
}

/** MD5, because that is S3's usual ETag. */
export function fingerprintOf(content: Uint8Array): string {
  return createHash("md5").update(content).digest("hex");
}
