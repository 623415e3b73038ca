/** The folder that holds all templates, in a bucket or on disk. Paths are relative to it and use `/`. */
export interface TemplateFiles {
  /** What messages call the folder. */
  readonly root: string;
  /** Undefined only if the file is certainly absent. Any other failure, such as access denied, throws. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Every file, at any depth, whose path starts with `prefix`. */
  list(prefix: string): Promise<readonly string[]>;
}

export const SHARED_FOLDER = "_shared";
export const MANIFEST_FILE = "template.json";
export const SCHEMA_FILE = "schema.xsd";
export const BODY_FILES = ["html", "xhtml", "xml", "xsl", "xslt"].map((extension) => `template.${extension}`);

export const TEMPLATE_NAME = /^[A-Za-z0-9][\w-]*$/;

export function isTemplateName(name: string): boolean {
  return TEMPLATE_NAME.test(name);
}

/** The templates in a listing, sorted: folders with a body or a manifest, and lone HTML files. */
export function templateNames(paths: readonly string[]): string[] {
  const names = paths.map((path) => {
    const [first = "", ...rest] = path.split("/");
    if (rest.length === 0) return first.endsWith(".html") ? first.slice(0, -".html".length) : "";
    return [...BODY_FILES, MANIFEST_FILE].includes(rest.join("/")) ? first : "";
  });
  return [...new Set(names.filter(isTemplateName))].sort();
}
