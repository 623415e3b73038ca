import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { watch } from "chokidar";
import { DataError, messageOf } from "../../lambda/errors.ts";
import { isDroppedFile, PREFIX } from "../../lambda/job/bucket/layout.ts";
import type { Limits } from "../../lambda/limits.ts";
import { readJson } from "../../lambda/xml/json/read.ts";
import { readXml } from "../../lambda/xml/read.ts";
import { printNotice } from "../terminal.ts";
import { unlessAbsent } from "./files.ts";

const POLL_MS = 100;
/** A file is taken to be complete once it has not changed for this long... */
const QUIET_MS = 750;
/** ...unless it cannot be parsed: then its writer has probably only paused. */
const QUIET_IF_MALFORMED_MS = 4_000;

interface Arrival {
  /** Size and time of change. */
  readonly state: string;
  readonly since: number;
  malformed?: boolean;
}

export interface WatchOptions {
  readonly limits: Limits;
  readonly signal: AbortSignal;
  readonly onTemplateChange: () => void;
}

/** The key of each file in the inbox, now and whenever one is written, once it is complete. */
export async function* watchInbox(folder: string, options: WatchOptions): AsyncIterable<string> {
  const { limits, signal, onTemplateChange } = options;
  const arrivals = new Map<string, Arrival | undefined>();
  const keyOf = (path: string): string => relative(folder, path).split(sep).join("/");
  const isWatched = (key: string): boolean =>
    key === "" || [PREFIX.inbox, PREFIX.templates].some((prefix) => `${key}/`.startsWith(prefix));

  // Watching from above finds an inbox that is made, or made again, later.
  const watcher = watch(folder, { ignored: (path) => !isWatched(keyOf(path)) });
  watcher.on("error", (error) => printNotice(`Some files cannot be watched: ${messageOf(error)}`));
  watcher.on("all", (event, path) => {
    const key = keyOf(path);
    if (key.startsWith(PREFIX.templates)) onTemplateChange();
    else if ((event === "add" || event === "change") && isDroppedFile(key)) arrivals.set(key, undefined);
  });

  try {
    await once(watcher, "ready");
    while (!signal.aborted) {
      for (const key of [...arrivals.keys()]) {
        if (!signal.aborted && isComplete(join(folder, key), key, arrivals, limits)) yield key;
      }
      await sleep(POLL_MS);
    }
  } finally {
    await watcher.close();
  }
}

/** Takes the file off `arrivals` once it is complete or gone. */
function isComplete(path: string, key: string, arrivals: Map<string, Arrival | undefined>, limits: Limits): boolean {
  const stats = unlessAbsent(() => statSync(path));
  if (!stats) {
    arrivals.delete(key);
    return false;
  }
  const state = `${stats.size} ${stats.mtimeMs}`;
  const known = arrivals.get(key);
  const arrival = known?.state === state ? known : { state, since: performance.now() };
  arrivals.set(key, arrival);
  const quietMs = performance.now() - arrival.since;
  if (quietMs < QUIET_MS) return false;
  arrival.malformed ??= stats.size <= limits.maxDataBytes && isMalformed(path, limits);
  if (arrival.malformed && quietMs < QUIET_IF_MALFORMED_MS) return false;
  arrivals.delete(key);
  return true;
}

function isMalformed(file: string, limits: Limits): boolean {
  const read = /\.json(?:\.gz)?$/i.test(file) ? readJson : readXml;
  try {
    read(readFileSync(file), { file, limits });
    return false;
  } catch (error) {
    // Whatever else is wrong, the job will report.
    return error instanceof DataError;
  }
}
