// The library's merge() cannot wait for an import(). A require() loads on demand too, and users' bundlers follow it,
// but only in a CommonJS file, so the build copies this one as it is.
exports.loadMessageFormat = () => require("intl-messageformat").IntlMessageFormat;

exports.loadEncoders = () => {
  const { render } = require("@bwip-js/node");
  return { qrcode: render, code128: render, ean13: render, datamatrix: render, pdf417: render };
};
