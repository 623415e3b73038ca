import type { AttachedFile, Envelope, Result } from "../protocol.ts";
import { create, find } from "./dom.ts";
import type { Select } from "./selection.ts";

const section = find("envelope", HTMLElement);

export function showEnvelope(email: Result["email"] | undefined, open: AttachedFile | undefined, select: Select): void {
  const focused = [...section.querySelectorAll("a")].findIndex((link) => link.matches(":focus"));
  section.hidden = email === undefined;
  if (typeof email === "string") section.replaceChildren(create("p", {}, create("b", {}, "No email. "), email));
  else if (email) section.replaceChildren(...describe(email, open, select));
  section.querySelectorAll("a")[focused]?.focus();
}

function describe(
  { subject, addresses, attachments, bytes }: Envelope,
  open: AttachedFile | undefined,
  select: Select,
): HTMLElement[] {
  const rows = addresses.flatMap(({ field, mailboxes }) => row(field, mailboxes.join(", ")));
  const files = attachments.map((file, index) => {
    const { filename, url, bytes, view } = file;
    const link = create("a", { className: "attachment", href: url, download: filename }, filename, size(bytes));
    link.ariaCurrent = String(file === open);
    // One that cannot be shown is saved, as any link to it would be.
    if (!view) return link;
    link.addEventListener("click", (event) => {
      event.preventDefault();
      select({ attachment: file === open ? undefined : index + 1 });
    });
    return link;
  });
  if (files.length > 0) rows.push(...row("Attached", ...files));
  return [create("header", {}, create("h2", {}, subject || "(no subject)"), size(bytes)), create("dl", {}, ...rows)];
}

function row(name: string, ...content: readonly (Node | string)[]): HTMLElement[] {
  return [create("dt", {}, name), create("dd", {}, ...content)];
}

function size(bytes: number): HTMLElement {
  const kilobytes = Math.max(0.1, bytes / 1024);
  const text = kilobytes < 1024 ? `${kilobytes.toFixed(1)} KB` : `${(kilobytes / 1024).toFixed(1)} MB`;
  return create("span", { className: "size" }, text);
}
