/** Stands for a value in the template's text, while that text is examined without data. */
export const HOLE = "\0";

/** The template's text with a `HOLE` for each value. */
export function withHoles(texts: readonly string[]): string {
  return texts.map((text) => text.replaceAll(HOLE, "\ufffd")).join(HOLE);
}

/** A URL, or the start of one, cut where the URL standard cuts it. */
export interface SplitUrl {
  /** In lower case. Blank if there is none. */
  readonly scheme: string;
  readonly slashes: number;
  /** User, host and port. Undefined in a URL that has no place for them, such as a relative one. */
  readonly authority: string | undefined;
  /** Path, query and fragment. */
  readonly rest: string;
}

const SCHEME = /^[a-z][a-z\d+.-]*(?=:)/i;
/** After these a browser finds a host behind any number of slashes or backslashes, even none. */
const WEB_SCHEME = /^(?:https?|wss?|ftp)$/;

export function splitUrl(text: string): SplitUrl {
  const url = withoutBreaks(text).replace(/^[\0- ]+/, "");
  const scheme = SCHEME.exec(url)?.[0].toLowerCase() ?? "";
  const afterScheme = scheme === "" ? url : url.slice(scheme.length + 1);
  const opener = scheme === "" ? /^[/\\]{2,}/ : WEB_SCHEME.test(scheme) ? /^[/\\]*/ : /^\/\//;
  const slashes = opener.exec(afterScheme)?.[0].length;
  if (slashes === undefined) return { scheme, slashes: 0, authority: undefined, rest: afterScheme };
  const authority = untilPath(afterScheme.slice(slashes));
  return { scheme, slashes, authority, rest: afterScheme.slice(slashes + authority.length) };
}

/** What the template's own text says about the place of one value. */
export interface TextAround {
  /** The text between the previous value and this one. */
  readonly before: string;
  /** As in `http[[S]]://`. */
  readonly schemeGoesOn: boolean;
  /** As in `https://[[User]]@example.com`. */
  readonly atSignFollows: boolean;
  /** As in `https://shop[[N]].example.com`, but not `https://example.com[[Page]].html`. */
  readonly hostGoesOn: boolean;
  readonly endsHost: boolean;
  /** The template itself ends the host, as in `http://server[[N]]/`. */
  readonly slashFollows: boolean;
  readonly endsUrl: boolean;
}

const DOMAIN_OR_PORT = /\.(?:\p{L}{2,}|xn--[\w-]+)\.?$|:\d*$/iu;
const FILE_EXTENSION =
  /\.(?:[sx]?html?|php|aspx?|jsp|cfm|cgi|pdf|png|jpe?g|gif|svg|webp|avif|ico|css|js|json|xml|csv|txt|ics|vcf|docx?|xlsx?|zip|gz|mp[34]|woff)$/i;

/** `texts` is the template's text around the values, so there is one more of them than of the result. */
export function textAroundEach(texts: readonly string[]): TextAround[] {
  return texts.slice(0, -1).map((before, index) => {
    const after = withoutBreaks(withHoles(texts.slice(index + 1))).trimEnd();
    const runs = untilPath(after).split(HOLE);
    const hostGoesOn = runs.some((run) => DOMAIN_OR_PORT.test(run) && !FILE_EXTENSION.test(run));
    return {
      before: withoutBreaks(before),
      schemeGoesOn: /^[a-z\d+.-]*:/i.test(after),
      atSignFollows: runs.some((run) => run.includes("@") && !FILE_EXTENSION.test(run)),
      hostGoesOn,
      endsHost: runs[0] === "" && !hostGoesOn,
      slashFollows: after[untilPath(after).length] === "/",
      endsUrl: after === "",
    };
  });
}

export type UrlPart =
  | "start"
  | "afterBlankStart"
  | "scheme"
  | "afterScheme"
  | "user"
  | "host"
  | "label"
  | "port"
  | "afterOrigin"
  | "path"
  | "query";

/** The part of the URL in which a value stands, unless it is the start. `hostIsGiven` says that data may not add to it. */
export function partAfter(url: SplitUrl, around: TextAround, hostIsGiven: boolean): UrlPart {
  const { scheme, slashes, authority, rest } = url;
  if (/[?#]/.test(rest)) return "query";
  if (authority === undefined && scheme === "") {
    if (rest === "") return "afterBlankStart";
    if (around.schemeGoesOn && SCHEME.test(`${rest}:`)) return "scheme";
  }
  if (authority === undefined || rest !== "") return "path";
  if (authority === "" && slashes < 2) return "afterScheme";
  if (hostIsGiven) return around.before.endsWith(":") ? "port" : "afterOrigin";
  if (around.atSignFollows && (around.hostGoesOn || !/\.\w+$/.test(authority))) return "user";
  if (around.before.endsWith(":")) return "port";
  return authority === "" || around.hostGoesOn || /[.@_-]$/.test(around.before) ? "host" : "afterOrigin";
}

/** One name with no domain, or a host that stops at a "." or "-". */
const UNFINISHED_HOST = /^(?!localhost$)\p{L}[\p{L}\p{N}_-]*$|^[^:@]+[.-]$/iu;

/**
 * Whether a value that follows a host adds to it, as in `http://server[[N]]/` and `https://[[Sub]][[Domain]]/`. Only the
 * value can tell these from `http://server[[Path]]/`.
 */
export function addsToHost(value: string, { authority = "" }: SplitUrl, { slashFollows }: TextAround): boolean {
  return slashFollows && /^[^/?#]/.test(value) && UNFINISHED_HOST.test(authority);
}

function untilPath(text: string): string {
  const end = text.search(/[/\\?#]/);
  return end < 0 ? text : text.slice(0, end);
}

/** Browsers skip tabs and line breaks anywhere in a URL. */
function withoutBreaks(text: string): string {
  return text.replace(/[\t\n\r]/g, "");
}
