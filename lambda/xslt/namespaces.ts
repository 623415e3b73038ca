export const XSLT_NAMESPACE = "http://www.w3.org/1999/XSL/Transform";
export const MICROSOFT_NAMESPACE = "urn:schemas-microsoft-com:xslt";
export const EXSLT_COMMON = "http://exslt.org/common";
export const EXSLT_FUNCTIONS = "http://exslt.org/functions";

/** Where libxslt has extension functions of its own. */
export const EXTENSION_NAMESPACES: ReadonlySet<string> = new Set([
  EXSLT_COMMON,
  "http://exslt.org/dates-and-times",
  "http://exslt.org/dynamic",
  "http://exslt.org/math",
  "http://exslt.org/sets",
  "http://exslt.org/strings",
  "http://icl.com/saxon",
  "http://www.jclark.com/xt",
  "http://xmlsoft.org/XSLT/namespace",
]);
