import pMap from "p-map";
import { TemplateError } from "../errors.ts";
import type { XmlData } from "../xml/data.ts";
import type { Input } from "../xml/decode.ts";
import { type LinkedFile, LinkedFiles, type LoadInput, type RootFile, textForEngine } from "../xml/linked-files.ts";
import { attributeText, descendants } from "../xml/lookup.ts";
import { XML_NAMESPACE } from "../xml/names.ts";
import { type SchemaModel, XSD_NAMESPACE } from "../xml/schema-model.ts";
import { writeXml } from "../xml/write.ts";
import { buildModel } from "./build-model.ts";
import { compile, type SchemaFiles, validate } from "./libxml2.ts";
import { schemaViolation } from "./violations.ts";

export interface Schema {
  /** Throws a `SchemaViolation` unless the data is valid. */
  validate(data: XmlData): void;
  readonly model: SchemaModel;
}

const CONCURRENT_LOADS = 8;
const ADDED_IN_XSD_1_1 = /^(?:assert|assertion|alternative|openContent|defaultOpenContent|override|explicitTimezone)$/;

/** Many schemas import `xml:lang` from w3.org, or from nowhere at all. */
const XML_ATTRIBUTES_SCHEMA = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang" type="string"/><attribute name="space" type="NCName"/>
  <attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:base"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

export async function compileSchema(source: Input, origin: RootFile, load: LoadInput): Promise<Schema> {
  const linked = new LinkedFiles(source, origin, load, "maxSchemaBytes");
  await loadLinks(linked);
  const files: SchemaFiles = {
    main: linked.main.url,
    contents: Object.fromEntries(
      linked.all.map((file) => [file.url, Buffer.from(textForEngine(file, "schemaLocation"))]),
    ),
  };
  const { passed, complaints } = compile(files);
  if (!passed) {
    const [first] = complaints;
    const message = first?.message.replaceAll(`{${XSD_NAMESPACE}}`, "xs:") ?? "It is not valid XSD 1.0.";
    throw new TemplateError(
      `The schema does not compile. ${linked.withNames(message)}`,
      linked.position(first?.url, first?.line ?? 0),
    );
  }
  let model: SchemaModel | undefined;
  const schema: Schema = {
    get model() {
      model ??= buildModel(linked.main);
      return model;
    },
    validate(data) {
      const verdict = validate(files, Buffer.from(writeXml(data)));
      if (!verdict.passed) throw schemaViolation(verdict, data.open(), { file: origin.file, model: schema.model });
    },
  };
  return schema;
}

/** Loads a level of the set at a time, since each load may be a round trip to S3. */
async function loadLinks(linked: LinkedFiles): Promise<void> {
  for (let done = 0; done < linked.all.length; ) {
    const level = linked.all.slice(done);
    done += level.length;
    for (const file of level) refuseUnsupported(file);
    const links = level.flatMap((file) => linkElements(file).map((element) => ({ file, element })));
    await pMap(links, ({ file, element }) => loadLink(linked, file, element), { concurrency: CONCURRENT_LOADS });
  }
}

function linkElements({ tree }: LinkedFile): number[] {
  return tree.elements(tree.root).filter((element) => /^(?:include|import|redefine)$/.test(tree.name(element).local));
}

async function loadLink(linked: LinkedFiles, file: LinkedFile, element: number): Promise<void> {
  const { tree } = file;
  const location = attributeText(tree, element, "schemaLocation");
  const isRemote = location === undefined || /^https?:/.test(location);
  if (isRemote && attributeText(tree, element, "namespace") === XML_NAMESPACE) {
    file.links.set(element, linked.supply("xml-attributes.xsd", XML_ATTRIBUTES_SCHEMA));
  } else if (location !== undefined) {
    await linked.follow(file, element, location);
  }
}

function refuseUnsupported({ tree }: LinkedFile): void {
  const root = tree.name(tree.root);
  if (root.local !== "schema" || root.uri !== XSD_NAMESPACE) {
    throw new TemplateError(
      `This is not an XML Schema: it starts with <${root.qualified}>. Expected is <xs:schema xmlns:xs="${XSD_NAMESPACE}">.`,
      tree.position(tree.root),
    );
  }
  for (const element of descendants(tree)) {
    const { qualified, local, uri } = tree.name(element);
    if (uri !== XSD_NAMESPACE || !ADDED_IN_XSD_1_1.test(local)) continue;
    throw new TemplateError(
      `<${qualified}> is XSD 1.1, and only XSD 1.0 is supported. Remove it, and check that rule elsewhere.`,
      tree.position(element),
    );
  }
}
