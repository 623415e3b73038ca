import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import * as v from "valibot";
import { decodeText, inflate } from "../../lambda/xml/decode.ts";
import type { Settings } from "../check/inspection.ts";
import { listSamples } from "../samples/files.ts";
import { listTemplates, type Workspace } from "../workspace.ts";
import { json, Refusal, type Reply, readBody } from "./http.ts";
import type { Catalogue, EditedData, View, ViewRequest } from "./protocol.ts";
import { Results } from "./results.ts";
import { buildView } from "./view.ts";

/** The build puts the page in dist/preview/, beside this code. */
const PAGE_FOLDER = new URL("./preview/", import.meta.url);
const PAGE_FILES = new Map([
  ["/", { file: "index.html", type: "text/html; charset=utf-8" }],
  ["/page.js", { file: "page.js", type: "text/javascript; charset=utf-8" }],
  ["/style.css", { file: "style.css", type: "text/css; charset=utf-8" }],
]);

const viewRequestSchema: v.GenericSchema<string, ViewRequest> = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    template: v.string(),
    sample: v.optional(v.string()),
    draft: v.optional(v.object({ file: v.string(), text: v.string() })),
    record: v.pipe(v.number(), v.integer(), v.minValue(1)),
    message: v.optional(v.string()),
    locale: v.optional(v.string()),
  }),
);

/** No route turns a request's text into a path: templates and samples are picked from listings. */
export class Routes {
  readonly #workspace: Workspace;
  readonly #settings: Settings;
  readonly #results = new Results();

  constructor(workspace: Workspace, settings: Settings) {
    this.#workspace = workspace;
    this.#settings = settings;
  }

  async answer(request: IncomingMessage): Promise<Reply> {
    const [path = "", query] = (request.url ?? "").split("?");
    const route = `${request.method} ${path}`;
    if (route === "GET /api/catalogue") return json(await this.#catalogue());
    if (route === "POST /api/view") return json(await this.#view(request));
    if (route === "POST /api/draft") return json(await this.#draft(request, new URLSearchParams(query)));
    if (request.method !== "GET") throw new Refusal(405, "Only GET is allowed here.");
    const page = PAGE_FILES.get(path);
    if (page) return { body: await readFile(new URL(page.file, PAGE_FOLDER)), type: page.type };
    const reply = await this.#results.find(path);
    if (!reply) throw new Refusal(404, "There is no such page. If it was a result, reload the preview.");
    return reply;
  }

  async #catalogue(): Promise<Catalogue> {
    const { folder, files } = this.#workspace;
    const names = await listTemplates(this.#workspace);
    const templates = names.map(async (name) => ({ name, samples: await listSamples(files, name) }));
    return { folder, templates: await Promise.all(templates) };
  }

  async #view(request: IncomingMessage): Promise<View> {
    const body = await readBody(request, this.#settings.limits.maxDataBytes);
    const { success, output: wanted } = v.safeParse(viewRequestSchema, body.toString());
    if (!success) throw new Refusal(400, "This is not a request for a view.");
    if (!(await listTemplates(this.#workspace)).includes(wanted.template)) {
      throw new Refusal(404, "There is no such template.");
    }
    return buildView(wanted, this.#workspace.files, this.#settings, this.#results);
  }

  async #draft(request: IncomingMessage, query: URLSearchParams): Promise<EditedData> {
    const { limits } = this.#settings;
    const file = query.get("file") ?? "data";
    return { file, text: decodeText(inflate(await readBody(request, limits.maxDataBytes), file, limits), file) };
  }
}
