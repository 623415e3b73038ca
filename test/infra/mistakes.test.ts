import { CfnParameter, Duration, RemovalPolicy } from "aws-cdk-lib";
import { Bucket } from "aws-cdk-lib/aws-s3";
import { describe, expect, test } from "vitest";
import { XmlMerge, XmlMergeBatch, XmlMergeTask } from "../../infra/index.ts";
import { folderWith } from "../support/folder.ts";
import { newStack } from "./support/synthesize.ts";

const mailFrom = "merge@example.com";
const create = (props) => new XmlMerge(newStack(), "Merge", props);

describe("props", () => {
  test.each([
    [{ mailFrom: "example.com" }, 'Test/Merge: In mailFrom, "example.com" is not an email address'],
    [{ mailFrom: "a@example.com, b@example.com" }, "where one address is expected"],
    [{ mailFrom: "A <a@example.com>, B <b@example.com>" }, "where one address is expected"],
    [{ mailFrom: "" }, "Write it as ann@example.com"],
    [{ mailFrom, otherSenders: ["@example.com"] }, 'In otherSenders, "@example.com"'],
    [{ otherSenders: [mailFrom] }, "Set mailFrom too."],
    [{ mailFrom, redirectMailTo: "staging" }, 'In redirectMailTo, "staging"'],
    [{ mailFrom, sesSendRate: 0 }, "sesSendRate is 0. Give a whole number from 1"],
    [{ mailFrom, sesSendRate: 1, maxConcurrency: 100 }, "Lower maxConcurrency to 2, or raise sesSendRate."],
    [{ allowedRecipientDomains: [] }, "leave it out to allow every domain"],
    [{ allowedRecipientDomains: ["@example.com"] }, 'Write "example.com" or "*.example.com".'],
    [{ maxConcurrency: 1 }, "maxConcurrency is 1. Give a whole number from 2 to 1000."],
    [{ memorySize: 2 }, "memorySize is 2. Give a whole number from 256"],
    [{ pdf: true, memorySize: 512 }, "With pdf, memorySize is 512. Give a whole number from 2048"],
    [{ timeout: Duration.hours(1) }, "timeout, in seconds, is 3600. Give a whole number from 30 to 900."],
    [{ receiptRetention: Duration.days(7) }, "receiptRetention, in days, is 7. Give a whole number from 15"],
    [{ limits: { maxDataByte: 1 } }, 'Did you mean "maxDataBytes"?'],
    [{ limits: { maxDataBytes: 0.5 } }, "limits.maxDataBytes is 0.5."],
    [{ prefix: "/mail" }, '"/mail" cannot be a prefix.'],
    [{ prefix: "mail/*" }, '"mail/*" cannot be a prefix.'],
    [{ prefix: "inbox/mail" }, "inbox/ is one of xml-merge's own folders"],
    [{ removalPolicy: RemovalPolicy.SNAPSHOT }, "Use RETAIN or DESTROY."],
    [{ vpcSubnets: {} }, "Set vpc too."],
    [{ templates: "no-such-folder" }, "no-such-folder is not a folder"],
  ])("%j is refused", (props, message) => {
    expect(() => create(props)).toThrow(message);
  });

  test.each([
    [{ region: "eu-west-1" }, {}, "The bucket's region is eu-west-1 and the stack's is us-east-1"],
    [{}, { receiptRetention: Duration.days(30) }, "Give yours a lifecycle rule for receipts/."],
    [{}, { lifecycleRules: [{ expiration: Duration.days(30) }] }, "Add the rules where yours is defined."],
  ])("an existing bucket %j with %j is refused", (attributes, props, message) => {
    const stack = newStack();
    const bucket = Bucket.fromBucketAttributes(stack, "Bucket", { bucketName: "legacy", ...attributes });
    expect(() => new XmlMerge(stack, "Merge", { bucket, ...props })).toThrow(message);
  });

  test("two instances cannot share a bucket without a prefix", () => {
    const first = create();
    expect(() => new XmlMerge(first.node.scope, "Second", { bucket: first.bucket })).toThrow(
      "Test/Merge already uses this bucket.",
    );
  });

  test("a sender may be a value that is known only at deployment", () => {
    const stack = newStack();
    const { valueAsString } = new CfnParameter(stack, "Sender");
    expect(new XmlMerge(stack, "Merge", { mailFrom: `Shop <${valueAsString}>` }).configurationSet).toBeDefined();
  });

  test("grantDrop takes a template's name, not a pattern", () => {
    const merge = create();
    expect(() => merge.grantDrop(merge.role, "*")).toThrow(`"*" is not a template's name.`);
  });
});

describe("templates", () => {
  test("that do not compile are all named, with their positions", () => {
    const templates = folderWith({
      "good.html": "<p>[[Name]]</p>",
      "address/template.html": "<p></p>",
      "address/template.json": '{ "email": { "to": "nobody" } }',
      "body/template.html": "<p>\n[[count(]]</p>",
      "manifest/template.html": "<p></p>",
      "manifest/template.json": '{ "emial": {} }',
      "partial/template.html": '<p data-include="../_shared/gone.html"></p>',
      "schema/template.html": "<p></p>",
      "schema/schema.xsd": '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:elephant/></xs:schema>',
      "stylesheet/template.xsl": "<xsl:stylesheet>",
    });
    expect(() => create({ templates })).toThrow(
      /"nobody".*body\/template\.html:2:.*Did you mean "email".*gone\.html.*schema\.xsd:1.*template\.xsl:1/s,
    );
  });

  test("must be there, since deploying none would empty templates/", () => {
    const templates = folderWith({ "nested/invoice/template.html": "<p></p>" });
    expect(() => create({ templates })).toThrow("holds no template");
  });

  test("may name only a sender that the function may use", () => {
    const templates = folderWith({
      "news/template.html": "<p></p>",
      "news/template.json": '{ "email": { "from": "News <news@example.com>", "to": "a@example.com" } }',
    });
    expect(() => create({ templates, mailFrom })).toThrow("Add it to otherSenders");
    expect(create({ templates, mailFrom, otherSenders: ["News@example.com"] }).bucket).toBeDefined();
  });

  test("that need a PDF get a warning without pdf: true", () => {
    const templates = folderWith({ "bill/template.html": "<p></p>", "bill/template.json": '{ "pdf": true }' });
    const warnings = create({ templates }).node.metadata.filter(({ type }) => type === "aws:cdk:warning");
    expect(warnings).toMatchObject([{ data: expect.stringContaining("Jobs for bill need a PDF") }]);
  });
});

describe("workflows", () => {
  const merge = create();
  const job = { merge, template: "invoice", data: { key: "a.xml" } };
  let count = 0;

  test.each([
    [{ template: "templates/invoice" }, "is not a template's name"],
    [{ data: { key: "$.key" } }, 'Write JsonPath.stringAt("$.key").'],
    [{ email: { to: "$.address" } }, 'Write JsonPath.stringAt("$.address").'],
    [{ template: "{% $states.input.name %}" }, "Set queryLanguage to QueryLanguage.JSONATA."],
    [{ data: { key: "a.xml", xml: "<a/>" } }, "exactly one of"],
  ])("a task with %j is refused", (props, message) => {
    expect(() => new XmlMergeTask(merge.node.scope, `Task${count++}`, { ...job, ...props })).toThrow(message);
  });

  test.each([
    [{ batchSize: 0 }, "batchSize is 0."],
    [{ maxConcurrency: 0 }, "maxConcurrency is 0."],
    [{ toleratedFailures: 0.05 }, "toleratedFailures is 0.05."],
  ])("a batch with %j is refused", (props, message) => {
    expect(() => new XmlMergeBatch(merge.node.scope, `Batch${count++}`, { merge, ...props })).toThrow(message);
  });
});
