// Naming them lets the bundler leave out the library's hundred other kinds.
export { code128, datamatrix, ean13, pdf417, qrcode } from "@bwip-js/node";
