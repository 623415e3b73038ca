import fc from "fast-check";

export const oneOf = fc.constantFrom;
export const spell = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
export const NAME = oneOf("a", "b", "c");
const TEXT = oneOf("1", "2", "3", " 4 ", "-5", "0.5", "x", "x y");

// Each element gets a unique `n`, by which node-sets are compared.
export const documents = fc
  .letrec((tie) => ({
    content: fc.oneof({ maxDepth: 4 }, TEXT, oneOf("<!--7-->", "<?p 8?>"), { arbitrary: tie("element"), weight: 5 }),
    element: fc
      .tuple(NAME, fc.option(TEXT), fc.array(tie("content"), { maxLength: 4 }))
      .map(([name, k, content]) => `<${name} n="#"${k ? ` k="${k}"` : ""}>${content.join("")}</${name}>`),
  }))
  .element.map((xml) => {
    let n = 0;
    return xml.replaceAll("#", () => n++);
  });
