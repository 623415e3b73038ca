/** From a template's folder, in the order in which they are searched. The last is how a lone file names `_shared/`. */
export const MESSAGE_FOLDERS = ["messages/", "../_shared/messages/", "_shared/messages/"];

export function messageFilesIn(paths: readonly string[]): string[] {
  return MESSAGE_FOLDERS.flatMap((folder) =>
    paths.filter((path) => path.startsWith(folder) && /^[^/.]+\.json$/.test(path.slice(folder.length))),
  );
}
