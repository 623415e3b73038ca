export interface Image {
  /** Both its extension and the end of its media type. */
  readonly type: "png" | "jpeg" | "gif" | "bmp";
  readonly content: Uint8Array;
  readonly width: number;
  readonly height: number;
}

type Header = Omit<Image, "content">;

/** An image that every version of Word shows, from Base64 or a `data:` URL. Its bytes tell its type, not its label. */
export function decodeImage(text: string): Image | undefined {
  const base64 = text.replace(/^data:[^,]*;\s*base64,/i, "").replace(/\s+/g, "");
  // Node would skip any other character without a word.
  if (/[^\w+/-]/.test(base64.replace(/={1,2}$/, ""))) return undefined;
  const content = Buffer.from(base64, "base64");
  const header = content.length < 26 ? undefined : headerOf(content);
  return header && header.width > 0 && header.height > 0 ? { ...header, content } : undefined;
}

/** A database column that was too short leaves half an image, so the end is checked too. */
function headerOf(bytes: Buffer): Header | undefined {
  const start = bytes.toString("latin1", 0, 4);
  if (start === "\x89PNG" && bytes.lastIndexOf("IEND") > 0)
    return { type: "png", width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
  if (start === "GIF8" && bytes.lastIndexOf("\0;") > 12)
    return { type: "gif", width: bytes.readUInt16LE(6), height: bytes.readUInt16LE(8) };
  if (start.startsWith("BM") && bytes.readUInt32LE(2) <= bytes.length && bytes.readUInt32LE(14) >= 40)
    return { type: "bmp", width: bytes.readInt32LE(18), height: Math.abs(bytes.readInt32LE(22)) };
  return start.startsWith("\xff\xd8\xff") ? jpegHeader(bytes) : undefined;
}

/** The segments that start a frame, and so give its size. */
const FRAME_MARKERS = new Set([0xc0, 0xc1, 0xc2, 0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf]);

function jpegHeader(bytes: Buffer): Header | undefined {
  for (let at = 2; at + 9 < bytes.length && bytes[at] === 0xff; ) {
    const marker = bytes.readUInt8(at + 1);
    if (FRAME_MARKERS.has(marker)) {
      if (!bytes.includes("\xff\xd9", at, "latin1")) return undefined;
      return { type: "jpeg", width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) };
    }
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return undefined;
}
