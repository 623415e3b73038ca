export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';

/** A stylesheet whose declarations start on line 2. */
export const stylesheet = (declarations, attributes = "", version = "1.0") =>
  `<xsl:stylesheet version="${version}" ${XSL} ${attributes}>\n${declarations}\n</xsl:stylesheet>`;

/** A stylesheet with text output whose one rule, `body`, is on line 2. */
export const writing = (body, declarations = "", attributes = "", version = "1.0") =>
  stylesheet(
    `<xsl:output method="text"/><xsl:template match="/">${body}</xsl:template>\n${declarations}`,
    attributes,
    version,
  );

export const select = (expression) => `<xsl:value-of select="${expression}"/>`;
