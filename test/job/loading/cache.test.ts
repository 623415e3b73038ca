import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { TemplateCache } from "../../../lambda/job/loading/cache.ts";
import { openData } from "../../../lambda/job/produce/open-data.ts";
import { produce } from "../../../lambda/job/produce/produce.ts";

function cacheOver(contents) {
  const world = { now: 0, reads: [], failure: undefined };
  const read = async (path) => {
    world.reads.push(path);
    if (world.failure) throw world.failure;
    return path in contents ? Buffer.from(contents[path]) : undefined;
  };
  const listTagged = async (prefix) =>
    Object.entries(contents)
      .filter(([path]) => path.startsWith(prefix))
      .map(([path, text]) => ({ path, etag: createHash("md5").update(text).digest("hex") }));
  const cache = new TemplateCache(
    { root: "templates", read, list: async () => [], listTagged },
    { now: () => world.now },
  );
  const render = async (name) => {
    const template = await cache.get(name);
    const { records } = await openData(template, { content: "<a>1000</a>", file: "a.xml" });
    return (await produce(template, records[0])).document.content;
  };
  return { world, cache, render };
}

test("concurrent jobs share one load, and later ones read nothing", async () => {
  const { world, cache } = cacheOver({ "a/template.html": "a", "a/template.json": "{}" });
  const [first, second] = await Promise.all([cache.get("a"), cache.get("a")]);
  expect(second).toBe(first);
  expect(world.reads.filter((path) => path === "a/template.html")).toHaveLength(1);

  world.reads = [];
  world.now += 20_000;
  await cache.get("a");
  expect(world.reads).toEqual([]);
});

test("a template whose files are unchanged is not compiled again", async () => {
  const { world, cache } = cacheOver({ "a/template.html": "a" });
  const first = await cache.get("a");
  world.now += 60_000;
  expect(await cache.get("a")).toBe(first);
});

test.each([
  ["an edited body", "a/template.html", "new", "new"],
  ["an edited partial", "_shared/p.html", "new", "<p>new</p>"],
  ["a new manifest", "a/template.json", '{ "locale": "de" }', "<p>1.000</p>"],
])("%s shows within 30 seconds", async (_, path, content, expected) => {
  const contents = {
    "a/template.html": '<p data-include="../_shared/p.html"></p>',
    "_shared/p.html": "[[format-number(., '#,##0')]]",
  };
  const { world, render } = cacheOver(contents);
  expect(await render("a")).toBe("<p>1,000</p>");
  contents[path] = content;
  world.now += 29_000;
  expect(await render("a")).toBe(expected);
});

test("a removed template stops working, and a restored one works at once", async () => {
  const contents = { "a/template.html": "a" };
  const { world, render } = cacheOver(contents);
  await render("a");
  delete contents["a/template.html"];
  world.now += 29_000;
  await expect(render("a")).rejects.toMatchObject({ name: "TemplateNotFound" });
  contents["a/template.html"] = "back";
  expect(await render("a")).toBe("back");
});

test("a failed read is neither hidden by the old template nor remembered", async () => {
  const { world, render } = cacheOver({ "a/template.html": "a" });
  await render("a");
  world.now += 29_000;
  world.failure = new Error("Slow down");
  await expect(render("a")).rejects.toThrow("Slow down");
  world.failure = undefined;
  expect(await render("a")).toBe("a");
});

test("the least recently used templates make way", async () => {
  const names = Array.from({ length: 60 }, (_, index) => `t${index}`);
  const { cache } = cacheOver(Object.fromEntries(names.map((name) => [`${name}.html`, name])));
  const loaded = [];
  for (const name of names) loaded.push(await cache.get(name));
  expect(await cache.get("t59")).toBe(loaded[59]);
  expect(await cache.get("t0")).not.toBe(loaded[0]);
});

test("a slow load that ends does not displace the refresh begun meanwhile", async () => {
  const contents = { "a/template.html": "a", "a/template.json": "{}" };
  const { world, cache } = cacheOver(contents);
  const slow = cache.get("a");
  world.now += 60_000;
  const refresh = cache.get("a");

  await slow;
  await refresh;
  world.reads = [];

  await cache.get("a");
  expect(world.reads).toEqual([]);
});

test("a manifest that arrives after the body counts from the next job", async () => {
  const contents = { "a/template.html": "[[format-number(., '#,##0')]]" };
  const { render } = cacheOver(contents);
  expect(await render("a")).toBe("1,000");
  contents["a/template.json"] = '{ "locale": "de" }';
  expect(await Promise.all([render("a"), render("a")])).toEqual(["1.000", "1.000"]);
});

test.each([
  ["a/template.html", true],
  ["a/logo.png", true],
  ["_shared/style.css", true],
  ["a/samples/one.xml", false],
  ["ab/template.html", false],
])("whether %s is part of the version: %s", async (path, counts) => {
  const contents = { "a/template.html": "a" };
  const { world, cache } = cacheOver(contents);
  const before = (await cache.get("a")).version;
  contents[path] = "new";
  world.now += 29_000;
  expect((await cache.get("a")).version !== before).toBe(counts);
});
