export * from "./engines.ts";
export {
  DataError,
  DataNotFound,
  EmailOutcomeUnknown,
  EmailRejected,
  InvalidJob,
  LimitExceeded,
  SchemaViolation,
  TemplateError,
  TemplateNotFound,
  TransientError,
  type Violation,
  XmlMergeError,
} from "./errors.ts";
export type { Limits } from "./limits.ts";
export { compile, merge, type Options, type Rendered, type Template } from "./template/merge.ts";
export { MergeControl } from "./template/merge-control.ts";
export type { Warning } from "./template/warnings.ts";
export { type DocxOptions, mergeDocx, type RenderedDocx } from "./word/merge.ts";
