import { constants, crc32, deflateSync } from "node:zlib";

const PNG_SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
/** A row that starts with this holds its differences from the row above. */
const FILTER_UP = 2;

/** A black and white picture, given by its upright edges. Each row starts white, and changes colour at every edge. */
export class Bitmap {
  readonly #width: number;
  readonly #height: number;
  readonly #edges: Uint8Array;

  constructor(width: number, height: number) {
    this.#width = Math.ceil(width);
    this.#height = Math.ceil(height);
    this.#edges = new Uint8Array(this.#width * this.#height);
  }

  addEdge(x: number, fromY: number, toY: number): void {
    if (x >= this.#width) return;
    for (let y = Math.min(fromY, toY); y < Math.max(fromY, toY); y++) {
      const at = y * this.#width + x;
      this.#edges[at] = this.#edges[at] ? 0 : 1;
    }
  }

  /** Opaque, so that it can be scanned from a dark page too. `margin` is added on each side before scaling. */
  toPng(margin: number, scale: number): Buffer {
    const [width, height] = [(this.#width + 2 * margin) * scale, (this.#height + 2 * margin) * scale];
    const stride = 1 + Math.ceil(width / 8);
    const rows = Buffer.alloc(stride * height);
    for (let y = 0; y < height; y++) {
      if (y % scale > 0) rows[y * stride] = FILTER_UP;
      else this.#paint(rows.subarray(y * stride + 1, (y + 1) * stride), y / scale - margin, margin, scale);
    }
    const header = Buffer.concat([uint32(width), uint32(height), Buffer.of(1, 0, 0, 0, 0)]);
    // Unlike the usual strategy, this one does not search by hash, which differs from one processor to another.
    const pixels = deflateSync(rows, { strategy: constants.Z_RLE });
    return Buffer.concat([PNG_SIGNATURE, chunk("IHDR", header), chunk("IDAT", pixels), chunk("IEND", Buffer.of())]);
  }

  /** One bit for each pixel, set for white. */
  #paint(row: Buffer, y: number, margin: number, scale: number): void {
    row.fill(0xff);
    if (y < 0 || y >= this.#height) return;
    let isBlack = false;
    for (let x = 0; x < this.#width; x++) {
      if (this.#edges[y * this.#width + x]) isBlack = !isBlack;
      if (!isBlack) continue;
      for (let pixel = (margin + x) * scale; pixel < (margin + x + 1) * scale; pixel++)
        row[pixel >> 3] = (row[pixel >> 3] ?? 0) & ~(0x80 >> (pixel & 7));
    }
  }
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
