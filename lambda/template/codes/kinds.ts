export const BARCODE_KINDS = ["code128", "ean13", "datamatrix", "pdf417"] as const;
export type CodeKind = (typeof BARCODE_KINDS)[number] | "qrcode";

/** Gives a PNG `data:` URL. Throws a `Refusal` for text that the code cannot hold. */
export type DrawCode = (text: string, kind: CodeKind) => string;
