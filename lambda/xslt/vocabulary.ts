const words = (text: string): string[] => text.trim().split(/\s+/);

/** The elements of XSLT 1.0. */
export const ELEMENTS = words(`
  apply-imports apply-templates attribute attribute-set call-template choose comment copy copy-of decimal-format
  element fallback for-each if import include key message namespace-alias number otherwise output param
  preserve-space processing-instruction sort strip-space stylesheet template text transform value-of variable when
  with-param`);

/** The functions of XPath 1.0 and XSLT 1.0, and the node tests and operators that a bracket may follow. */
export const FUNCTIONS = words(`
  boolean ceiling concat contains count current document element-available false floor format-number
  function-available generate-id id key lang last local-name name namespace-uri normalize-space not number position
  round starts-with string string-length substring substring-after substring-before sum system-property translate
  true unparsed-entity-uri comment node processing-instruction text and or div mod`);

/** Attributes of later versions that change the result. libxslt would ignore them without a word. */
export const LATER_ATTRIBUTES: Readonly<Record<string, readonly string[] | "any element">> = {
  "xpath-default-namespace": "any element",
  "default-collation": "any element",
  "default-mode": "any element",
  "use-when": "any element",
  "expand-text": "any element",
  separator: ["value-of", "attribute"],
  select: ["attribute", "comment", "copy", "message", "number", "processing-instruction"],
  as: ["template", "variable", "param", "with-param"],
  tunnel: ["param", "with-param"],
  collation: ["sort", "key"],
  "copy-namespaces": ["copy", "copy-of"],
  "use-character-maps": ["output"],
};

/** Keywords of XPath 2.0 and 3.0, to explain an expression that does not compile. */
export const LATER_SYNTAX =
  /\b(?:if(?=\s*\(.*\)\s*then\b)|(?:for|some|every|let)(?=\s+\$))|(?<=\s)(?:instance of|(?:cast|castable|treat) as|eq|ne|lt|le|gt|ge|is|to|idiv|except|intersect|union)(?=\s)|\|\||=>/;

/** The nearest thing in XSLT 1.0 to the later features that are most used. */
export const ALTERNATIVES: Readonly<Record<string, string>> = {
  "for-each-group": "Group with xsl:key and generate-id().",
  function: "Use a named template, or EXSLT's func:function.",
  sequence: "Use xsl:copy-of or xsl:value-of.",
  "result-document": 'For several documents, use "split" in template.json.',
  separator: "Use xsl:for-each.",
  if: "Use xsl:choose.",
  "upper-case": "Use translate().",
  "lower-case": "Use translate().",
  replace: "Use EXSLT's str:replace().",
  tokenize: "Use EXSLT's str:tokenize().",
  "string-join": "Use xsl:for-each.",
  "distinct-values": "Use EXSLT's set:distinct().",
  "current-date": "Use EXSLT's date:date().",
  "current-dateTime": "Use EXSLT's date:date-time().",
  "format-date": "Use ms:format-date().",
  "format-time": "Use ms:format-time().",
  "format-dateTime": "Use ms:format-date() and ms:format-time().",
  doc: "Use document().",
};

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
