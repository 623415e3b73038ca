import { expect, test } from "vitest";
import { xmlMerge } from "../support/cli.ts";
import { deploy, notification, people, person } from "./deployment.ts";

test("a CSV is stored under its own extension, and counts as its upload's result", async () => {
  const { aws, drop, handler } = await deploy();
  await aws.put("templates/rows/template.csv", "[[Name]],[[Email]]\n");
  await drop("inbox/rows/a.xml", person("Zoë", "z@example.com"));
  const { Body, ContentType } = await aws.get("output/rows/a.csv");
  expect(Buffer.from(await Body.transformToByteArray()).toString()).toBe("\uFEFFZoë,z@example.com\n");
  expect(ContentType).toBe("text/csv; charset=utf-8");

  const { stdout } = await xmlMerge(["status", `s3://${aws.bucket}`, "inbox/rows/a.xml"], { env: aws.env });
  expect(stdout).toContain("output/rows/a.csv");

  // An older upload that fails late gets no report.
  await aws.put("inbox/rows/a.xml", "<Person>");
  await handler(notification("inbox/rows/a.xml", { sequencer: "01" }));
  expect(await aws.keys("errors/")).toEqual([]);
});

test("a split's CSV files go in the folder that output.key names", async () => {
  const { aws, handler } = await deploy();
  await aws.put("templates/rows/template.csv", "[[Name]]");
  await aws.put("templates/rows/template.json", '{ "split": "Person" }');
  await handler({ template: "rows", data: { xml: people(person("A"), person("B")) }, output: { key: "out/all.csv" } });
  expect(await aws.keys("out/")).toEqual(["out/all.report.json", "out/all/1.csv", "out/all/2.csv"]);
});
