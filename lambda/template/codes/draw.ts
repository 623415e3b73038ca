import type { DrawingContext, RenderOptions } from "@bwip-js/node";
import { messageOf } from "../../errors.ts";
import { codePointName, quote } from "../../source.ts";
import { Refusal } from "../functions/formatter.ts";
import { Bitmap } from "./bitmap.ts";
import type { CodeKind, DrawCode } from "./kinds.ts";

export type Encoders = Readonly<Record<CodeKind, (options: RenderOptions, drawing: DrawingContext<Bitmap>) => Bitmap>>;

type Encoding = Omit<RenderOptions, "bcid"> & { readonly eclevel?: string; readonly fixedeclevel?: boolean };

interface Symbology {
  readonly name: string;
  /** The blank margin that a reader needs, in the library's units: two to a square module, one to the narrowest bar. */
  readonly margin: number;
  /** Pixels to one of those units. */
  readonly scale: number;
  readonly capacity: string;
  encoding(text: string): Encoding;
}

/** No kind holds more, and the library takes long to find that out. */
const MAX_LENGTH = 7089;
const BAR_HEIGHT_MM = 15;

const SYMBOLOGIES: Readonly<Record<CodeKind, Symbology>> = {
  qrcode: {
    name: "A QR code",
    margin: 8,
    scale: 2,
    capacity: "2,331 bytes",
    // Payment codes prescribe level M, and UTF-8 with no mark to say so.
    encoding: (text) => ({ text, eclevel: "M", fixedeclevel: true }),
  },
  datamatrix: { name: "A Data Matrix", margin: 4, scale: 2, capacity: "about 1,500 bytes", encoding: markedAsUtf8 },
  pdf417: { name: "A PDF417 code", margin: 4, scale: 2, capacity: "about 1,000 bytes", encoding: markedAsUtf8 },
  code128: { name: "Code 128", margin: 10, scale: 2, capacity: "500 characters", encoding: asciiOnly },
  ean13: { name: "EAN-13", margin: 11, scale: 2, capacity: "13 digits", encoding: articleNumber },
};

export function codeDrawer(encoders: Encoders): DrawCode {
  return (text, kind) => {
    const { name, margin, scale, capacity, encoding } = SYMBOLOGIES[kind];
    const tooLong = (): Refusal =>
      new Refusal(`${name} holds ${capacity}, and ${quote(text)} has ${Buffer.byteLength(text)}. Shorten it.`);
    if (text.length > MAX_LENGTH) throw tooLong();
    const options = { ...encoding(text.toWellFormed()), bcid: kind, scale: 1 };
    try {
      const png = encoders[kind](options, drawing()).toPng(margin, scale);
      return `data:image/png;base64,${png.toString("base64")}`;
    } catch (error) {
      const [, code, cause] = /^bwipp\.(\w+)#\d+: (.*)/.exec(messageOf(error)) ?? [];
      if (code === undefined) throw error;
      if (/TooLong|TooMuch|NoValidSymbol|Insufficient/i.test(code)) throw tooLong();
      throw new Refusal(`${name} cannot hold ${quote(text)}: ${cause}. Correct the data.`);
    }
  };
}

/** Without the mark, a reader takes these kinds for Latin-1. */
function markedAsUtf8(text: string): Encoding {
  return /\P{ASCII}/u.test(text) ? { text: `^ECI000026${text.replaceAll("^", "^^")}`, parsefnc: true } : { text };
}

function asciiOnly(text: string): Encoding {
  const other = /\P{ASCII}/u.exec(text)?.[0].codePointAt(0);
  if (other === undefined) return { text, height: BAR_HEIGHT_MM };
  throw new Refusal(
    `Code 128 holds only ASCII, and ${quote(text)} has ${codePointName(other)}. Replace it, or use qr-code().`,
  );
}

function articleNumber(text: string): Encoding {
  if (/^\d{12,13}$/.test(text.trim())) return { text: text.trim(), height: BAR_HEIGHT_MM };
  throw new Refusal(`EAN-13 holds 13 digits, or 12 without the check digit, but not ${quote(text)}. Correct the data.`);
}

/** The library's own PNG is made asynchronously. These kinds are all upright bars and edges, and have no text. */
function drawing(): DrawingContext<Bitmap> {
  let bitmap = new Bitmap(0, 0);
  const unused = (): void => undefined;
  return {
    init(width, height) {
      bitmap = new Bitmap(width, height);
    },
    line(x, bottom, _, top, width) {
      const left = x - Math.ceil(width / 2);
      for (const edge of [left, left + width]) bitmap.addEdge(edge, top, bottom + 1);
    },
    polygon(points) {
      for (const [index, [x, y]] of points.entries()) bitmap.addEdge(x, y, points.at(index - 1)?.[1] ?? y);
    },
    end: () => bitmap,
    scale: () => null,
    measure: () => ({ width: 0, ascent: 0, descent: 0 }),
    fill: unused,
    hexagon: unused,
    ellipse: unused,
    text: unused,
  };
}
