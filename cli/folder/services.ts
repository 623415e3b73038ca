import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { PREFIX } from "../../lambda/job/bucket/layout.ts";
import { diskTemplateFiles } from "../../lambda/job/loading/disk.ts";
import type { Mailer, Store } from "../../lambda/job/ports.ts";
import type { DroppedFile } from "../../lambda/job/run/run-dropped-file.ts";
import { createServices, type Services } from "../../lambda/job/services.ts";
import { DEFAULT_SENDER } from "../default-sender.ts";
import { openFolder } from "../open-store.ts";

/** The Lambda's services with a folder as the bucket. The same settings apply. */
export function folderServices(folder: string, from: string | undefined): Services {
  const store = openFolder(folder);
  const templateFiles = diskTemplateFiles(join(folder, PREFIX.templates, "."));
  const environment = { ...process.env, MAIL_FROM: from || process.env.MAIL_FROM || DEFAULT_SENDER };
  return createServices({ store, mailer: outboxMailer(store), templateFiles }, environment);
}

/** A file's own time is no guide to its order, since copying can keep an old one. The latest look at it wins. */
export function droppedInFolder(key: string): DroppedFile {
  return { key, sequencer: Date.now().toString(16) };
}

export function outboxKey(messageId: string): string {
  return `outbox/${messageId}.eml`;
}

/** Writes each email to a file of its own, so that one sent twice would show as two. */
function outboxMailer(store: Store): Mailer {
  return {
    async send({ raw }, { jobId }) {
      const messageId = `${jobId}-${randomBytes(3).toString("hex")}`;
      await store.write(outboxKey(messageId), { body: raw, contentType: "message/rfc822" });
      return messageId;
    },
  };
}
