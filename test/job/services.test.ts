import { expect, test } from "vitest";
import { openFolder } from "../../cli/open-store.ts";
import { failureOf } from "../../lambda/job/failure.ts";
import { createServices, storeFor } from "../../lambda/job/services.ts";
import { folderWith } from "../support/folder.ts";

test.each([
  ["CONCURRENCY", "0"],
  ["MAX_SEND_RATE", "fast"],
])("%s=%s is refused by name", (name, value) => {
  expect(() => createServices({ store: openFolder(folderWith()) }, { [name]: value })).toThrow(`${name} is "${value}"`);
});

test("a folder's jobs cannot name a bucket", () => {
  expect(() => storeFor("other", { store: openFolder(folderWith()) })).toThrow("The bucket other is out of reach");
});

test("something thrown that is not an error still makes a report", () => {
  expect(failureOf("gone")).toEqual({ name: "Error", message: "gone" });
});
