import type { MessagePort } from "node:worker_threads";

/** libxslt counts each nested instruction, so a template with several of them still gets thousands of levels. */
export const MAX_DEPTH = 20_000;

export interface WorkerSetup {
  /** Where the answer to a `FileWanted` arrives: the file's bytes, or undefined. */
  readonly files: MessagePort;
  /** Set to 1 once that answer is there. The worker sleeps on it, in the middle of libxslt's C code. */
  readonly answered: Int32Array;
}

export interface WorkerRequest {
  /** Tells stylesheets apart in the worker's cache. */
  readonly serial: number;
  readonly url: string;
  /** Without it, the stylesheet is only compiled. */
  readonly input?: {
    /** Handed over, not copied. */
    readonly xml: Uint8Array<ArrayBuffer>;
    readonly url: string;
    /** Names, each followed by its value as an XPath expression. */
    readonly params: readonly string[];
  };
  readonly maxOutputBytes: number;
}

export interface FileWanted {
  readonly kind: "file";
  readonly url: string;
}

export interface TransformOutcome {
  readonly kind: "outcome";
  readonly status: "done" | "failed" | "too-large" | "too-deep";
  readonly output: string;
  /** Whether libxslt chose the html output method. */
  readonly isHtml: boolean;
  /** What libxslt printed. */
  readonly log: string;
  /** The worker is damaged, or holds memory that only ending it gives back. */
  readonly isSpent: boolean;
}
