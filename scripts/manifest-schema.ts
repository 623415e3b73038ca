import { writeFileSync } from "node:fs";
import { toJsonSchema } from "@valibot/to-json-schema";
import { manifestSchema } from "../lambda/job/manifest/schema.ts";

const [file = "template.schema.json"] = process.argv.slice(2);
const schema = { title: "xml-merge template manifest", ...toJsonSchema(manifestSchema, { target: "draft-07" }) };
writeFileSync(file, `${JSON.stringify(schema, null, 2)}\n`);
