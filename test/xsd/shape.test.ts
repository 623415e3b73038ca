import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { compileSchema } from "../../lambda/xsd/schema.ts";
import { shapesOf } from "../../lambda/xsd/shape.ts";
import { ORDER_FILES, rootWith, text, xsd } from "./fixtures.ts";

async function shapes(source, files = {}) {
  const origin = { file: "order.xsd", limits: DEFAULT_LIMITS };
  return shapesOf((await compileSchema(source, origin, async (path) => files[path])).model);
}

const names = ({ children }) => children.map(({ name }) => name.qualified).join(" ");
const child = ({ children }, local) => children.find(({ name }) => name.local === local);

test("a shape lists every name that a document can have", async () => {
  const [order] = await shapes(ORDER_FILES["order.xsd"], ORDER_FILES);
  expect(order.name).toMatchObject({ local: "Order", uri: "urn:example:order" });
  expect(names(order)).toBe("c:ID Status Buyer Street Town Locker Town Card Transfer Line Key Value Due Note");
  expect(order.attributes.map(({ qualified }) => qualified)).toEqual(["version", "xml:lang"]);
  expect(names(child(order, "Buyer"))).toBe("Name Vat");
  const inner = child(child(order, "Line"), "Line");
  expect(child(inner, "Line")).toBe(inner);
  expect(order.open).toBe(false);
});

test("a wildcard leaves a shape open", async () => {
  const [root] = await shapes(rootWith("<xs:sequence><xs:any/></xs:sequence>"));
  expect(root.open).toBe(true);
});

test("a redefined type builds on the original", async () => {
  const files = {
    "base.xsd": xsd(`<xs:complexType name="T"><xs:sequence>${text("A")}</xs:sequence></xs:complexType>`),
  };
  const source = xsd(`<xs:redefine schemaLocation="base.xsd"><xs:complexType name="T"><xs:complexContent>
    <xs:extension base="T"><xs:sequence>${text("B")}</xs:sequence></xs:extension>
  </xs:complexContent></xs:complexType></xs:redefine><xs:element name="Root" type="T"/>`);
  expect(names((await shapes(source, files))[0])).toBe("A B");
});
