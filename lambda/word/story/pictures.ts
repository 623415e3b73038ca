import { DataError, TemplateError } from "../../errors.ts";
import { positionOf, quote } from "../../source.ts";
import { escapeXmlAttribute } from "../../xml/write.ts";
import { decodeImage, type Image } from "../image.ts";
import { action, compiled, RESUME } from "../output.ts";
import type { Element } from "../package/elements.ts";
import { readSideText, type SideText, type StoryTools, setText } from "./attributes.ts";

/** Where one of Word's two ways of storing a picture keeps what changes. */
interface Picture {
  /** What goes if there is no image. */
  readonly whole: Element;
  /** The element that names the image, and its attribute. */
  readonly reference: readonly [Element, string];
  /** The attributes that may hold the token, in order of preference. */
  readonly altTexts: readonly (readonly [Element, string])[];
  /** Makes the frame take the shape of the image that is shown. */
  fit(): void;
}

/** A token in a picture's alt text gives the image. The rest of the alt text stays. */
export function mergePictures(elements: readonly Element[], tools: StoryTools): void {
  for (const element of elements) {
    const picture =
      element.name === "pic:pic" ? drawnPicture(element) : element.name === "v:imagedata" && vmlPicture(element);
    if (!picture) continue;
    const [first, ...others] = picture.altTexts.flatMap(([holder, attribute]) => {
      const side = readSideText(holder.get(attribute) ?? "", "alt text", holder, tools.text);
      return side ? [{ holder, attribute, side }] : [];
    });
    if (!first) continue;
    const { source, tokens, texts } = first.side;
    if (isGrouped(element)) {
      const place = { source, offset: tokens[0]?.start ?? 0 };
      throw new TemplateError("A picture in a group cannot be replaced. Ungroup it.", positionOf(place));
    }
    replaceImage(picture, first.side, tools);
    const [before = "", after = "", ...later] = texts;
    const caption = {
      source,
      tokens: tokens.slice(1),
      texts: [later.length > 0 ? (before + after).trimStart() : (before + after).trim(), ...later],
    };
    setText(first.holder, first.attribute, caption, tools.values);
    // Editors keep a second copy of the alt text inside the picture.
    for (const { holder, attribute, side } of others) {
      if (holder.name === "pic:cNvPr" || side.source.text === source.text) holder.unset(attribute);
    }
  }
}

function isGrouped(image: Element): boolean {
  return image.name === "pic:pic" ? image.parent?.name !== "a:graphicData" : image.closest("v:group") !== undefined;
}

function replaceImage(picture: Picture, { source, tokens }: SideText, { text, values }: StoryTools): void {
  const { whole, reference } = picture;
  const [holder, attribute] = reference;
  const type = text.story.relationships.find(({ id }) => id === holder.get(attribute))?.element.get("Type");
  const [token] = tokens;
  if (!token) return;
  if (type === undefined) {
    const reason =
      "This picture is only linked to a file, so it cannot be replaced. Insert one with Insert > Pictures.";
    throw new TemplateError(reason, positionOf({ source, offset: token.start }));
  }
  const start = compiled(() => {
    const { read, place } = values.elsewhere(source, token);
    return (output, context) => {
      const value = read(context).trim();
      const known = output.additions.decodedImages;
      const image = value === "" ? undefined : (known.get(value) ?? decodeImage(value));
      if (image) known.set(value, image);
      else if (value !== "") {
        throw new DataError(
          `${quote(value)} is not a whole PNG, JPEG, GIF or BMP image, as Base64 or a data: URL. Correct the data. If the token was meant as text, take it out of the picture's alt text.`,
          positionOf(place),
        );
      }
      output.image = image;
      output.skipIf(!image);
    };
  });
  whole.replaceWith([start, whole, RESUME]);
  holder.set(
    attribute,
    action((output) => output.add(output.image ? output.additions.embed(text.story, type, output.image) : "")),
  );
  picture.fit();
}

function drawnPicture(picture: Element): Picture | undefined {
  const whole = picture.closest("w:drawing");
  const frame = whole?.elements[0];
  const fill = picture.child("pic:blipFill");
  const blip = fill?.child("a:blip");
  const outer = frame?.child("wp:docPr");
  if (!whole || !frame || !blip || !outer) return undefined;
  const holders = [isGrouped(picture) ? undefined : outer, picture.child("pic:nvPicPr")?.child("pic:cNvPr")];
  const inUse = holders.filter((one) => one !== undefined);
  return {
    whole,
    reference: [blip, "r:embed"],
    altTexts: inUse.flatMap((holder) => [[holder, "descr"] as const, [holder, "title"] as const]),
    fit() {
      // The stand-in's crop, its link to a file and its SVG version do not belong to the new image.
      fill?.child("a:srcRect")?.remove();
      blip.child("a:extLst")?.remove();
      blip.unset("r:link");
      for (const extent of [frame.child("wp:extent"), picture.child("pic:spPr")?.child("a:xfrm")?.child("a:ext")]) {
        const size = [Number(extent?.get("cx")), Number(extent?.get("cy"))] as const;
        for (const [index, name] of ["cx", "cy"].entries()) {
          extent?.set(
            name,
            action((output) => output.add(String(Math.round(fitted(size, output.image)[index] ?? 0)))),
          );
        }
      }
    },
  };
}

const VML_SIZE = /(?<=(?:^|;)\s*)(width|height)\s*:\s*([\d.]+)([a-z]*)/g;
const POINTS: Readonly<Record<string, number>> = { pt: 1, in: 72, cm: 72 / 2.54, mm: 72 / 25.4, pc: 12 };

/** As in a document that is in compatibility mode. */
function vmlPicture(image: Element): Picture | undefined {
  const shape = image.parent;
  const whole = image.closest("w:pict");
  if (!shape || !whole) return undefined;
  return {
    whole,
    reference: [image, "r:id"],
    altTexts: [[shape, "alt"]],
    fit() {
      for (const side of ["top", "bottom", "left", "right"]) image.unset(`crop${side}`);
      const style = shape.get("style") ?? "";
      const given = new Map(
        Array.from(style.matchAll(VML_SIZE), ([, name, length, unit = ""]) => [
          name,
          Number(length) * (POINTS[unit] ?? 0.75),
        ]),
      );
      const size = [given.get("width") ?? 0, given.get("height") ?? 0] as const;
      shape.set(
        "style",
        action((output) => {
          const [width, height] = fitted(size, output.image);
          const resized = style.replace(
            VML_SIZE,
            (_, name) => `${name}:${(name === "width" ? width : height).toFixed(2)}pt`,
          );
          output.add(escapeXmlAttribute(resized));
        }),
      );
    },
  };
}

/** The largest size within the frame that keeps the image's shape. */
function fitted([width, height]: readonly [number, number], image: Image | undefined): [number, number] {
  if (!image) return [width, height];
  const scale = Math.min(width / image.width, height / image.height) || 0;
  return [image.width * scale, image.height * scale];
}
