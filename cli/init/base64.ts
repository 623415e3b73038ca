import type { SampleAttribute, SampleShape } from "../samples/shape.ts";
import { isBase64 } from "./values.ts";

/** Such as `base64`, `xs:base64Binary`, `bin.base64` or a URI that ends in `#Base64Binary`. */
const NAMES_BASE64 = /^(?:[\w:/.#-]*[:.#/])?(?:base-?64|b64)\w*$/i;
const TELLS_ENCODING = /enc|type|^dt$|mode|format|representation/i;
const BINARY_MEDIA_TYPE = /^(?:image|audio|video|font|application)\/[\w.+-]+$/i;
const SAYS_BINARY = /base[ _-]?64|b64|binary/i;
const HOLDS_CONTENT = /(?:content|data|body|value|payload|bytes|file|blob)$/i;

/** Whether the data marks this element's text as Base64, by an attribute, by its name, or in its parent. */
export function isMarkedBase64(shape: SampleShape, parent?: SampleShape): boolean {
  const { name, attributes, values, children } = shape;
  if (children.length > 0) return false;
  const onAll = attributes.filter((attribute) => attribute.values.length === values.length);
  if (onAll.some(declaresBase64)) return true;
  // The other signs also stand beside flags, ids and file names.
  if (!values.every((value) => value === "" || isBase64(value))) return false;
  if (SAYS_BINARY.test(name.local) || attributes.some(hintsAtBase64)) return true;
  if (!parent || !HOLDS_CONTENT.test(name.local)) return false;
  const siblings = parent.children.map((child) => ({ ...child.name, values: child.values }));
  return [...parent.attributes, ...siblings].some((other) => declaresBase64(other) || hintsAtBase64(other));
}

/** An expression that tells the encoded ones, where only some of these elements are. */
export function base64Test({ attributes }: SampleShape): string | undefined {
  for (const { local, qualified, values } of attributes) {
    const mark = TELLS_ENCODING.test(local) && values.find((value) => NAMES_BASE64.test(value));
    if (mark) return `@${qualified} = '${mark}'`;
  }
  return undefined;
}

function declaresBase64({ local, values }: SampleAttribute): boolean {
  return TELLS_ENCODING.test(local) && values.every((value) => NAMES_BASE64.test(value));
}

/** In UBL and CII, whatever has a `mimeCode` is Base64, even text. */
function hintsAtBase64({ local, values }: SampleAttribute): boolean {
  return local === "mimeCode" || values.some((value) => BINARY_MEDIA_TYPE.test(value));
}
