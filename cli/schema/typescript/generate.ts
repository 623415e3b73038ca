import type { ElementDeclaration } from "../../../lambda/xml/schema-model.ts";
import { Declarations } from "./declarations.ts";
import { comment, indent, propertyName } from "./syntax.ts";
import { WRITER_SOURCE } from "./writer-source.ts";
import { writerTables } from "./writer-tables.ts";

export interface GeneratedModule {
  readonly source: string;
  /** What the types cannot say about the structure. The source lists these too. */
  readonly gaps: readonly string[];
}

/** A module with types for the JSON form of documents that start with one of `roots`, and a `toXml` for them. */
export function generateTypeScript(roots: readonly ElementDeclaration[], schemaName: string): GeneratedModule {
  const declarations = new Declarations();
  const documents = roots.map((root) => `{ ${propertyName(root.name.qualified)}: ${declarations.rootType(root)} }`);
  const types = declarations.write();
  const gaps = [...declarations.gaps];
  const header = [
    `Generated from ${schemaName} by xml-merge types. Generate it again instead of editing it.`,
    'Rules on values that TypeScript cannot check are marked "Unchecked".',
    ...(gaps.length > 0 ? ["", "These types cannot express:", ...gaps.map((gap) => `- ${gap}`)] : []),
  ];
  const source = [
    header.map((line) => `// ${line.replace(/\s/g, " ")}`.trimEnd()).join("\n"),
    `${comment("A whole document: what toXml takes, and what a job takes as data.json.")}export type XmlDocument =` +
      (documents.length === 1 ? ` ${documents[0]};` : `\n${indent(documents.map((each) => `| ${each}`).join("\n"))};`),
    ...types,
    ...writerTables(roots, declarations.names),
    WRITER_SOURCE,
  ];
  return { source: source.join("\n\n"), gaps };
}
