// What the preview's server and its page say to each other.

import type { Finding } from "../check/findings.ts";

export interface Catalogue {
  readonly folder: string;
  readonly templates: readonly { readonly name: string; readonly samples: readonly string[] }[];
}

/** Data that the user typed or dropped. It takes the sample's place and is never saved. */
export interface EditedData {
  readonly file: string;
  readonly text: string;
}

export interface ViewRequest {
  readonly template: string;
  readonly sample?: string | undefined;
  readonly draft?: EditedData | undefined;
  /** Which record of a split, from 1. */
  readonly record: number;
  /** One of the result's `choices`. Default: the first. */
  readonly message?: string | undefined;
  /** Overrides the manifest's. */
  readonly locale?: string | undefined;
}

export interface PathNode {
  readonly name: string;
  /** What a click copies. */
  readonly snippet: string;
  /** The directive or marker of the loop that the snippet belongs in. */
  readonly loop: string | undefined;
  readonly example: string;
  readonly repeated: boolean;
  readonly children: readonly PathNode[];
}

export interface AttachedFile {
  readonly filename: string;
  readonly bytes: number;
  /** Downloads it. */
  readonly url: string;
  /** Absent if a browser cannot show it. */
  readonly view?: { readonly as: "page" | "text" | "pdf" | "image"; readonly url: string } | undefined;
}

export interface Envelope {
  readonly subject: string;
  /** Only the fields that have addresses. */
  readonly addresses: readonly { readonly field: string; readonly mailboxes: readonly string[] }[];
  readonly attachments: readonly AttachedFile[];
  readonly bytes: number;
}

export interface Result {
  /** Each email, by its place in the manifest, and "document" unless the only email is the document itself. */
  readonly choices: readonly string[];
  readonly chosen: string;
  /** The envelope, or why there is no email. */
  readonly email: Envelope | string;
  readonly urls: {
    readonly page: string;
    readonly source: string;
    readonly text: string | undefined;
    readonly pdf: string | undefined;
    /** Downloads the document, where it is shown and is Word's. */
    readonly docx: string | undefined;
    readonly eml: string | undefined;
  };
}

/** Each part is there if the pipeline got that far. */
export interface View {
  readonly findings: readonly Finding[];
  /** Decoded and unzipped. */
  readonly sampleText?: string | undefined;
  readonly paths?: readonly PathNode[] | undefined;
  /** Those that the template has messages for. */
  readonly locales?: readonly string[] | undefined;
  readonly records?: number | undefined;
  readonly result?: Result | undefined;
}
