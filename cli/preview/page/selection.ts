import type { AttachedFile, Catalogue, Result } from "../protocol.ts";

const TABS = ["email", "text", "source", "pdf"] as const;

export type Tab = (typeof TABS)[number];

/** What the user is looking at. It lives in the URL, so reloading and the Back button work. */
export interface Selection {
  readonly template: string | undefined;
  readonly sample: string | undefined;
  readonly record: number;
  /** Which email, or the document. */
  readonly message: string | undefined;
  /** From 1. If set, it is shown in place of the tab. */
  readonly attachment: number | undefined;
  /** In place of the manifest's. */
  readonly locale: string | undefined;
  readonly tab: Tab;
  readonly width: "desktop" | "phone";
}

const DEFAULTS: Readonly<Record<string, unknown>> = { record: 1, tab: "email", width: "desktop" };

export const tabNamed = (name: string | null): Tab => TABS.find((tab) => tab === name) ?? "email";
export const widthNamed = (name: string | null): Selection["width"] => (name === "phone" ? "phone" : "desktop");

/** Whatever the URL leaves out, or names wrongly, becomes the first of its kind. */
export function readSelection({ templates }: Catalogue): Selection {
  const query = new URLSearchParams(location.search);
  const template = templates.find(({ name }) => name === query.get("template")) ?? templates[0];
  return {
    template: template?.name,
    sample: template?.samples.find((sample) => sample === query.get("sample")) ?? template?.samples[0],
    record: Math.max(1, Number.parseInt(query.get("record") ?? "", 10) || 1),
    message: query.get("message") ?? undefined,
    attachment: Number.parseInt(query.get("attachment") ?? "", 10) || undefined,
    locale: query.get("locale") || undefined,
    tab: tabNamed(query.get("tab")),
    width: widthNamed(query.get("width")),
  };
}

export function urlOf(selection: Selection): string {
  const chosen = Object.entries(selection).filter(([key, value]) => value !== DEFAULTS[key]);
  return `/?${new URLSearchParams(chosen.map(([key, value]) => [key, String(value)]))}`;
}

export function openAttachment({ attachment = 0 }: Selection, result: Result | undefined): AttachedFile | undefined {
  return typeof result?.email === "object" ? result.email.attachments[attachment - 1] : undefined;
}

export type Select = (change: Partial<Selection>) => void;
