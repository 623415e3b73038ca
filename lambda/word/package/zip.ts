import { crc32, deflateRawSync, inflateRawSync } from "node:zlib";
import { TemplateError } from "../../errors.ts";
import { quote } from "../../source.ts";

/** A file in a zip, still compressed, so that one which is not merged is copied without being packed again. */
export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly crc: number;
  /** Unzipped. `unzipEntry` holds the entry to it. */
  readonly size: number;
  readonly packed: Uint8Array;
}

const STORED = 0;
const DEFLATED = 8;

const LOCAL_HEADER = 0x04034b50;
const CENTRAL_HEADER = 0x02014b50;
const END_RECORD = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
/** In a field that is too narrow for its value, which is then in a Zip64 record. */
const IN_ZIP64 = 0xffffffff;
const ENCRYPTED_FLAG = 1;
const UTF8_FLAG = 0x800;
/** 1 January 1980, as Word writes: the output must not depend on the clock. */
const FIXED_DATE = 0x21;

export const MAX_ENTRIES = 0xfffe;

export function damaged(detail: string, file: string): TemplateError {
  return new TemplateError(`This .docx is damaged: ${detail}. Save it again from Word, or upload it again.`, { file });
}

/** Lists a zip's files from its directory. It unzips nothing. */
export function readZip(bytes: Buffer, file: string): ZipEntry[] {
  try {
    const entries: ZipEntry[] = [];
    let { count, at } = findDirectory(bytes, file);
    for (; count > 0; count--) {
      entries.push(readEntry(bytes, at, file));
      at += 46 + bytes.readUInt16LE(at + 28) + bytes.readUInt16LE(at + 30) + bytes.readUInt16LE(at + 32);
    }
    return entries;
  } catch (error) {
    // That is how a Buffer refuses to read past its end.
    throw error instanceof RangeError ? damaged("its zip directory points outside the file", file) : error;
  }
}

function findDirectory(bytes: Buffer, file: string): { count: number; at: number } {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw damaged("it is cut short", file);
  if (end < 20 || bytes.readUInt32LE(end - 20) !== ZIP64_LOCATOR)
    return { count: bytes.readUInt16LE(end + 10), at: bytes.readUInt32LE(end + 16) };
  const record = Number(bytes.readBigUInt64LE(end - 12));
  return { count: Number(bytes.readBigUInt64LE(record + 32)), at: Number(bytes.readBigUInt64LE(record + 48)) };
}

function readEntry(bytes: Buffer, at: number, file: string): ZipEntry {
  if (bytes.readUInt32LE(at) !== CENTRAL_HEADER) throw damaged("its zip directory cannot be read", file);
  if (bytes.readUInt16LE(at + 8) & ENCRYPTED_FLAG)
    throw new TemplateError("This file is an encrypted zip. Save it from Word without a password.", { file });
  const nameEnd = at + 46 + bytes.readUInt16LE(at + 28);
  // Old versions of .NET wrote backslashes.
  const name = bytes.toString("utf8", at + 46, nameEnd).replaceAll("\\", "/");
  const wide = zip64Values(bytes.subarray(nameEnd, nameEnd + bytes.readUInt16LE(at + 30)));
  const [size = 0, packedSize = 0, header = 0] = [24, 20, 42].map((offset) => {
    const value = bytes.readUInt32LE(at + offset);
    return value === IN_ZIP64 ? (wide.shift() ?? value) : value;
  });
  if (bytes.readUInt32LE(header) !== LOCAL_HEADER) throw damaged(`${quote(name)} is not where it is listed`, file);
  const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
  const packed = bytes.subarray(start, start + packedSize);
  return { name, method: bytes.readUInt16LE(at + 10), crc: bytes.readUInt32LE(at + 16), size, packed };
}

function zip64Values(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const length = Math.min(3, extra.readUInt16LE(at + 2) >> 3);
    return Array.from({ length }, (_, index) => Number(extra.readBigUInt64LE(at + 4 + index * 8)));
  }
  return [];
}

/** Never gives more than the size that the entry declares, so limits can be checked beforehand. */
export function unzipEntry({ name, method, crc, size, packed }: ZipEntry, file: string): Uint8Array {
  if (method !== STORED && method !== DEFLATED)
    throw damaged(`${quote(name)} is compressed in a way that Word does not read`, file);
  const content = method === STORED ? packed : inflate(packed, size);
  if (content?.length !== size || crc32(content) !== crc)
    throw damaged(`${quote(name)} does not match its size or checksum`, file);
  return content;
}

function inflate(packed: Uint8Array, size: number): Uint8Array | undefined {
  try {
    return inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: Math.max(64, size + 1) });
  } catch {
    return undefined;
  }
}

/** Text is compressed. Bytes are pictures, which are compressed already. */
export function zipEntry(name: string, content: string | Uint8Array): ZipEntry {
  const isText = typeof content === "string";
  const bytes = isText ? Buffer.from(content) : content;
  const packed = isText ? deflateRawSync(bytes, { level: 3 }) : bytes;
  return { name, method: isText ? DEFLATED : STORED, crc: crc32(bytes), size: bytes.length, packed };
}

/** At most `MAX_ENTRIES`. */
export function writeZip(entries: readonly ZipEntry[]): Buffer {
  const files: Uint8Array[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const { name, method, crc, size, packed } of entries) {
    const nameBytes = Buffer.from(name);
    const local = Buffer.alloc(30);
    local.writeUInt32LE(LOCAL_HEADER, 0);
    local.writeUInt16LE(20, 4);
    local.writeUInt16LE(nameBytes.length === name.length ? 0 : UTF8_FLAG, 6);
    local.writeUInt16LE(method, 8);
    local.writeUInt16LE(FIXED_DATE, 12);
    local.writeUInt32LE(crc, 14);
    local.writeUInt32LE(packed.length, 18);
    local.writeUInt32LE(size, 22);
    local.writeUInt16LE(nameBytes.length, 26);
    const central = Buffer.alloc(46);
    central.writeUInt32LE(CENTRAL_HEADER, 0);
    central.writeUInt16LE(20, 4);
    local.copy(central, 6, 4, 30);
    central.writeUInt32LE(offset, 42);
    files.push(local, nameBytes, packed);
    directory.push(central, nameBytes);
    offset += local.length + nameBytes.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = Buffer.alloc(22);
  end.writeUInt32LE(END_RECORD, 0);
  end.writeUInt16LE(entries.length, 8);
  end.writeUInt16LE(entries.length, 10);
  end.writeUInt32LE(listing.length, 12);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...files, listing, end]);
}
