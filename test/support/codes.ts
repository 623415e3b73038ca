import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";

// Left to itself, the reader would fetch its WebAssembly from the internet.
const wasmBinary = readFileSync(fileURLToPath(import.meta.resolve("zxing-wasm/reader/zxing_reader.wasm")));
prepareZXingModule({ overrides: { wasmBinary } });

/** The format and text of each code that ZXing finds in a PNG. */
export async function codesIn(png) {
  const found = await readBarcodes(new Uint8Array(png), { textMode: "Plain", tryHarder: true });
  return found.map(({ format, text }) => [format.replace(/\W/g, ""), text]);
}

/** The first PNG that a page holds as a `data:` URL. */
export const pngIn = (html) => Buffer.from(/data:image\/png;base64,([\w+/=]+)/.exec(html)[1], "base64");
