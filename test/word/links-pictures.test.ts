import { describe, expect, it } from "vitest";
import { codesIn } from "../support/codes.ts";
import { field, link, p, picture, png } from "./build.ts";
import { failure, merged } from "./merged.ts";

describe("a link in Word", () => {
  const follow = async (address, v = "", attributes = "") => {
    const { targets, warnings } = await merged(p(link("a", "x", attributes)), {
      links: { a: address },
      options: { params: { v } },
    });
    return [...targets("w:hyperlink", "r:id"), ...warnings.map(({ code }) => code)];
  };

  it.each([
    [
      "Word",
      "https://example.com/a%20b/%5b%5bLine%5b2%5d/Item%5d%5d?n=%5b%5bconcat(Name,%20%22%20!%22)%5d%5d",
      "https://example.com/a%20b/Ink?n=Ann%20%26%20Bo%20!",
    ],
    ["Word", "%5b%5bUrl%5d%5d", "https://example.com/a%20b"],
    ["Word", "file:///C:\\Users\\me\\%5b%5b\\Order\\Url%5d%5d", "https://example.com/a%20b"],
    ["LibreOffice", "./%5B%5BUrl%5D%5D", "https://example.com/a%20b"],
    ["LibreOffice", "https://example.com/?n=[[%E2%80%98%C3%A9%E2%80%99]]", "https://example.com/?n=%C3%A9"],
    ["Google Docs", "http://[[Url]]", "https://example.com/a%20b"],
  ])("is merged as %s saves it: %s", async (_, address, expected) => {
    expect(await follow(address)).toEqual([expected]);
  });

  it("takes in the fragment, which Word keeps apart", async () => {
    expect(await follow("https://example.com/", "", ' w:anchor="o[[@id]]"')).toEqual(["https://example.com/#o7"]);
  });

  it.each([
    ["[[$v]]", "javascript:alert(1)"],
    ["[[$v]]", "file:///C:/Windows/calc.exe"],
    ["[[$v]]", "\\\\host.example\\share"],
    ["[[$v]]", "//host.example/share"],
    ["./[[$v]]", "../run.bat"],
    ["[[$v]]", "ms-msdt:/id"],
    ["https://[[$v]].example.com/", "https://other.example/"],
    ["https://example.com[[$v]]", "@other.example"],
  ])("leads nowhere if the data would make it unsafe: %s with %s", async (address, value) => {
    expect(await follow(address, value)).toEqual(["about:invalid", "unsafe-url"]);
  });

  it("has an address for each round, in the part where it stands", async () => {
    const links = { a: "https://example.com/[[Item]]", b: "https://example.com/[[@id]]" };
    const { targets } = await merged(p("[[#each Line]]", link("a", "x"), "[[#end]]"), {
      links,
      header: p(link("b", "x")),
    });
    expect(targets("w:hyperlink", "r:id")).toEqual(["https://example.com/Pen", "https://example.com/Ink"]);
    expect(targets("w:hyperlink", "r:id", "word/header.xml")).toEqual(["https://example.com/7"]);
  });

  it("may be a field, whose code the data cannot leave", async () => {
    const body = p(field([' HYPERLINK "%5B%5B$', 'v%5D%5D" \\l "[["f"]]" \\h'], "x"));
    const { find } = await merged(body, { options: { params: { v: 'https://example.com/" \\t "x' } } });
    expect(find("w:instrText").map((one) => one.textContent)).toEqual([
      ' HYPERLINK "https://example.com/%22%20%5Ct%20%22x#f" \\h',
    ]);
  });
});

describe("a picture in Word", () => {
  const square = png(4, 4, 0);
  const withImage = (v) => ({ options: { params: { v } } });
  const jpeg = Buffer.from(`ffd8ffe00004abcdffc00011080010004003${"00".repeat(12)}ffd9`, "hex");
  const gif = Buffer.concat([Buffer.from("GIF89a\x01\0\x02\0"), Buffer.alloc(20), Buffer.from(";")]);

  it.each([
    ["Base64 in lines", square, square.toString("base64").replace(/.{20}/g, "$&\n  "), ["914400", "914400"]],
    ["a data: URL", jpeg, `data:image/png;base64,${jpeg.toString("base64")}`, ["1828800", "457200"]],
    ["a GIF", gif, gif.toString("base64"), ["457200", "914400"]],
  ])("shows %s, fitted into its frame", async (_, image, value, size) => {
    const { files, targets, values, find, xml } = await merged(
      p(picture(1, "[[$v]] Logo of [[Name]]")),
      withImage(value),
    );
    expect(Buffer.from(files[`word/${targets("a:blip", "r:embed")[0]}`])).toEqual(image);
    for (const name of ["wp:extent", "a:ext"]) expect([...values(name, "cx"), ...values(name, "cy")]).toEqual(size);
    expect(values("wp:docPr", "descr")).toEqual(["Logo of Ann & Bo"]);
    expect(find("a:srcRect")).toEqual([]);
    expect(xml("word/document.xml")).not.toContain("[[");
  });

  it("differs from round to round, is stored once, and is left out without an image", async () => {
    const [a, b] = [square, png(1, 1)].map((image) => `<I>${image.toString("base64")}</I>`);
    const { targets, files } = await merged(p("[[#each I]]", picture(1, "[[.]]"), "[[#end]]"), {
      data: `<R>${a}${b}<I/>${a}</R>`,
    });
    const shown = targets("a:blip", "r:embed");
    expect(shown.map((name) => shown.indexOf(name))).toEqual([0, 1, 0]);
    expect(Object.keys(files).filter((name) => name.includes("merged"))).toHaveLength(2);
  });

  it("is replaced in a document in compatibility mode", async () => {
    const shape =
      '<w:r><w:pict><v:shape id="s" alt="[[$v]]" style="margin-left:1pt;width:2in;height:72pt"><v:imagedata r:id="rIdImage"/></v:shape></w:pict></w:r>';
    const { values, targets } = await merged(p(shape), withImage(square.toString("base64")));
    expect(values("v:shape", "style")).toEqual(["margin-left:1pt;width:72.00pt;height:72.00pt"]);
    expect(targets("v:imagedata", "r:id")[0]).toContain("merged");
  });

  it.each([
    "Ann",
    "https://example.com/logo.png",
    "data:image/svg+xml;base64,PHN2Zy8+",
    square.toString("base64").slice(0, 60),
  ])("refuses what is no whole image: %s", async (value) => {
    const error = await failure(p(picture(1, "[[$v]]")), withImage(value));
    expect(error).toMatchObject({ name: "DataError", excerpt: expect.stringContaining("alt text: [[$v]]") });
  });
});

it("has messages, other files, running sums and codes", async () => {
  const partials = { "messages/en.json": '{ "no": "No. {id}" }', "a.xml": "<a>A</a>" };
  const text = "[[t('no', 'id', @id)]] [[doc('a.xml')]] [[#each 1 to 3]][[running-sum(.)]][[#end]]";
  const { files, targets } = await merged([text, p(picture(1, "[[qr-code(Name)]]"))], {
    options: { partials, strict: true },
  });
  expect(
    Buffer.from(files["word/document.xml"])
      .toString()
      .replace(/<[^>]*>/g, ""),
  ).toContain("No. 7 A 136");
  expect(await codesIn(files[`word/${targets("a:blip", "r:embed")[0]}`])).toEqual([["QRCode", "Ann & Bo"]]);
});
