import { digest } from "../job-id.ts";

export const PREFIX = {
  templates: "templates/",
  inbox: "inbox/",
  output: "output/",
  errors: "errors/",
  receipts: "receipts/",
  /** Where a split that outlasts an invocation keeps its place. */
  progress: "receipts/progress/",
  /** One file for each spread split that is under way. */
  plans: "receipts/progress/plans/",
  /** Their working files, which hold copies of the data. */
  parts: "receipts/progress/parts/",
} as const;

/** What a direct job may not use in the deployment's bucket. */
export const UNREADABLE_PREFIXES: readonly string[] = [PREFIX.templates, PREFIX.receipts];
export const UNWRITABLE_PREFIXES: readonly string[] = [PREFIX.templates, PREFIX.inbox, PREFIX.errors, PREFIX.receipts];

/** Follows the stem of a split's output, as `.html` follows that of one document. */
export const SPLIT_REPORT_EXTENSION = "report.json";

const MAX_KEY_BYTES = 1024;
const DATA_EXTENSION = /\.(xml|json)(?:\.gz)?$/i;
/** What file managers, editors and upload tools leave beside a file, or call it until it is whole. */
const SCRATCH_FILE = /(?:\/\.[^/]*|\/thumbs\.db|\/desktop\.ini|\.(?:tmp|part|filepart|partial|crdownload)|~)$/i;
const DOT_SEGMENT = /(?<=^|\/)\.\.?(?=\/|$)/g;

export function hasDataExtension(key: string): boolean {
  return DATA_EXTENSION.test(key);
}

export function withoutDataExtension(key: string): string {
  return key.replace(DATA_EXTENSION, "");
}

export function formatByExtension(key: string): "xml" | "json" | undefined {
  const extension = DATA_EXTENSION.exec(key)?.[1]?.toLowerCase();
  return extension === "xml" || extension === "json" ? extension : undefined;
}

/** Anything in the inbox but folder markers and scratch files. One that cannot be run gets an error report. */
export function isDroppedFile(key: string): boolean {
  return key.startsWith(PREFIX.inbox) && !key.endsWith("/") && (hasDataExtension(key) || !SCRATCH_FILE.test(key));
}

/** `inbox/invoice/2026/a.xml.gz` gives `invoice/2026/a`. */
export function droppedPath(inboxKey: string): string {
  return withoutDataExtension(inboxKey.slice(PREFIX.inbox.length));
}

export function outputStem(inboxKey: string): string {
  return PREFIX.output + droppedPath(inboxKey);
}

/** Always a usable key, even if the dropped file's own is too long or has `..` as a folder. */
export function errorReportKey(inboxKey: string): string {
  const path = droppedPath(inboxKey).replace(DOT_SEGMENT, (dots) => "%2E".repeat(dots.length));
  const key = `${PREFIX.errors}${path}.json`;
  return keyProblem(key) ? `${PREFIX.errors}${[...path].slice(0, 200).join("")}-${digest(path)}.json` : key;
}

export function receiptKey(id: string): string {
  return `${PREFIX.receipts}${id}.json`;
}

export function progressKey(split: string): string {
  return `${PREFIX.progress}${split}.json`;
}

/** Why a job cannot use this key, if it cannot. */
export function keyProblem(key: string): string | undefined {
  if (Buffer.byteLength(key) > MAX_KEY_BYTES) return "is longer than the 1,024 bytes that S3 allows";
  // S3 takes these literally, but a folder, a proxy or `aws s3 sync` would follow them into another prefix.
  if (key.startsWith("/") || key.search(DOT_SEGMENT) >= 0) return 'starts with "/" or has "." or ".." as a folder';
  if (key === "" || key.endsWith("/")) return "names a folder, not a file";
  if (/\p{Surrogate}/u.test(key)) return "is not valid Unicode";
  return undefined;
}
