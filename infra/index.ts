export { XmlMergeBatch, type XmlMergeBatchProps } from "./batch.ts";
export type { OnFailureOptions, OnOutputOptions } from "./object-events.ts";
export type { XmlMergeProps } from "./props.ts";
export { type ObjectLocation, XmlMergeTask, type XmlMergeTaskProps } from "./task.ts";
export { XmlMerge } from "./xml-merge.ts";
