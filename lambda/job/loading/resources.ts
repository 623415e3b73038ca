import type { Limits } from "../../limits.ts";
import { loadNamed } from "../../template/compile.ts";
import { MESSAGE_FOLDERS, messageFilesIn } from "../../template/messages/files.ts";
import type { Outline } from "../../template/outline.ts";
import { Resources } from "../../template/resources/resources.ts";
import type { TemplateFolder } from "./folder.ts";

/** Resources that come from a template's folder. */
export class FolderResources extends Resources {
  readonly #folder: TemplateFolder;
  readonly #settings: { readonly defaultLocale: string | undefined; readonly limits: Limits };

  constructor(folder: TemplateFolder, defaultLocale: string | undefined, limits: Limits) {
    super();
    this.#folder = folder;
    this.#settings = { defaultLocale, limits };
  }

  /** Loads what the calls in `outline` need, unless earlier ones needed it too. */
  async loadFor(outline: Outline): Promise<void> {
    const needs = this.attach(outline);
    if (!needs) return;
    const folder = this.#folder;
    const [{ fill }, messageLibrary, encoders, documents, messages] = await Promise.all([
      import("../../template/resources/fill.ts"),
      needs.messages ? import("intl-messageformat") : undefined,
      needs.codes ? import("../../template/codes/encoders.ts") : undefined,
      Promise.all(
        Array.from(
          needs.documents,
          async ([path, place]) => [path, await loadNamed({ path, place }, folder.load)] as const,
        ),
      ),
      needs.messages ? this.#loadMessages() : [],
    ]);
    const contents = new Map([...documents, ...messages]);
    fill(this, needs, {
      ...this.#settings,
      read: (path) => contents.get(path),
      describe: (path) => folder.describe(path),
      messageFiles: messages.map(([path]) => path),
      MessageFormat: messageLibrary?.IntlMessageFormat,
      encoders,
    });
  }

  /** Every language is loaded, since each record of a split may have its own. */
  async #loadMessages(): Promise<(readonly [string, Uint8Array | undefined])[]> {
    const listings = await Promise.all(MESSAGE_FOLDERS.map((path) => this.#folder.list(path)));
    return Promise.all(
      messageFilesIn(listings.flat()).map(async (path) => [path, await this.#folder.load(path)] as const),
    );
  }
}
