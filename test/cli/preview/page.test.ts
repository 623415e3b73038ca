import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import PostalMime from "postal-mime";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../../lambda/pdf/find-browser.ts";
import { ORDER_TEMPLATE } from "../order-template.ts";
import { startPreview } from "./start-preview.ts";

const executablePath = findBrowser();
if (!executablePath) {
  if (process.env.CI) throw new Error("CI must test the preview page, but there is no Chrome or Chromium.");
  console.warn("Skipping the preview page's tests: there is no Chrome or Chromium.");
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });

describe.skipIf(!executablePath)("the preview page", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser.close());

  async function open(query = "", more = {}) {
    const preview = await startPreview(more);
    const permissions = ["clipboard-read", "clipboard-write"];
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, permissions });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error));
    page.on("request", (request) => request.url().startsWith(preview.url) || trouble.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(trouble.filter((item) => !/^(chrome|data:)/.test(item))).toEqual([]);
    });
    await page.goto(preview.url + query);
    const frame = page.frameLocator("iframe.page:not(.loading)");
    const shows = (heading) => frame.getByRole("heading", { name: heading, exact: true }).waitFor();
    return { ...preview, page, frame, shows };
  }

  test("lets one choose the email, and open each attachment", async () => {
    const { page, shows } = await open("?template=order", ORDER_TEMPLATE);
    const attachment = (name) => page.getByLabel("Envelope").getByRole("link", { name });
    await shows("Thank you, Ada");
    await attachment("lines.csv").click();
    await eventually(() => page.getByRole("tabpanel").innerText()).toContain('"Tea, green",2');
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download file").click()]);
    expect(download.suggestedFilename()).toBe("lines.csv");
    await attachment("scan.png").click();
    await eventually(() => page.getByAltText("The attachment").evaluate((image) => image.naturalWidth)).toBe(8);
    await attachment("terms.pdf").click();
    expect(await (await fetch(await page.locator("iframe.pdf").evaluate(({ src }) => src))).text()).toMatch(/^%PDF-/);
    await attachment("order.html").click();
    await page.reload();
    await shows("Order 7");
    await page.getByLabel("Email to show").selectOption("emails.accounts");
    await eventually(() => page.getByLabel("Envelope").innerText()).toContain("accounts@example.com");
    await page.getByLabel("Email to show").selectOption("document");
    await eventually(() => page.getByLabel("Envelope").innerText()).toContain("as it is stored");
  });

  test("shows the envelope, the email, its other parts and the .eml", async () => {
    const { page, frame, shows } = await open();
    await shows("Hello Ada");
    expect(await frame.getByAltText("Logo").evaluate((image) => image.naturalWidth)).toBe(1);
    expect(await page.getByLabel("Envelope").innerText()).toMatch(/For Ada.*KB.*Ada <ada@example.com>.*greeting\.xml/s);
    await page.getByRole("button", { name: "Phone" }).click();
    expect(await frame.locator("html").evaluate(() => innerWidth)).toBe(375);
    await page.getByRole("tab", { name: "Text" }).click();
    await eventually(() => page.getByRole("tabpanel").innerText()).toMatch(/^Hello Ada/i);
    await page.getByRole("tab", { name: "Source" }).click();
    await eventually(() => page.getByRole("tabpanel").innerText()).toContain("<h1>Hello Ada</h1>");
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download .eml").click()]);
    expect(download.suggestedFilename()).toBe("greeting.eml");
    expect(await PostalMime.parse(readFileSync(await download.path()))).toMatchObject({ subject: "For Ada" });
    await page.getByRole("tab", { name: "PDF" }).click();
    const pdf = await fetch(await page.locator("iframe.pdf").evaluate(({ src }) => src));
    expect(await pdf.text()).toMatch(/^%PDF/);
  });

  test("keeps the selection in the URL", async () => {
    const { page, frame, shows } = await open("?template=greeting&sample=bo.xml");
    await shows("Hello Bo");
    await page.getByRole("link", { name: "people.xml" }).click();
    await shows("Dear Cy");
    await page.getByLabel("Record").fill("2");
    await shows("Dear Di");
    expect(new URL(page.url()).search).toBe("?template=letters&sample=people.xml&record=2");
    await page.reload();
    await shows("Dear Di");
    expect(await frame.getByAltText("Logo").evaluate((image) => image.naturalWidth)).toBe(1);
    await page.evaluate(() => history.go(-2));
    await shows("Hello Bo");
  });

  test("reloads on save, and keeps the last good result beside an error", async () => {
    const { page, templates, shows } = await open();
    const save = (html) => writeFileSync(join(templates, "greeting/template.html"), html);
    await shows("Hello Ada");
    save("<h1>\n[[Name +]]</h1>");
    await page.getByText("last good result").waitFor();
    expect(await page.getByLabel("1 error").innerText()).toMatch(/template\.html:2:\d+.*\[\[Name \+\]\].*\^/s);
    await shows("Hello Ada");
    save("<h1>Bye [[Name]]</h1>");
    await shows("Bye Ada");
    await page.getByText("No problems").waitFor();
    expect(await page.getByText("last good result").isVisible()).toBe(false);
  });

  test("renders data that is typed or dropped, and never saves it", async () => {
    const { page, templates, shows } = await open();
    await shows("Hello Ada");
    await page.getByRole("textbox").fill("<a><Name>&lt;i>Eve</Name><Email>eve@example.com</Email></a>");
    await shows("Hello <i>Eve");
    expect(await page.getByLabel("Envelope").innerText()).toContain("For <i>Eve");
    const bytes = [...Buffer.from("\ufeff<a><Name>Zoë</Name><Email>zoe@example.com</Email></a>", "utf16le")];
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(content)], "zoe.xml"));
      return transfer;
    }, bytes);
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await shows("Hello Zoë");
    await page.getByRole("button", { name: "Reset" }).click();
    await shows("Hello Ada");
    expect(readFileSync(join(templates, "greeting/samples/ada.xml"), "utf8")).toContain("Ada");
  });

  test("works by keyboard, and copies a path's token", async () => {
    const { page, shows } = await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await shows("Hello Ada");
    await page.getByRole("textbox").focus();
    await press("Tab", "Tab", "ArrowDown", "Enter");
    await eventually(clipboard).toBe("[[Email]]");
    await press("End", "Enter");
    await eventually(clipboard).toBe("[[Kind]]");
    await page.getByText('for use inside data-each="Pet"').waitFor();
    await page.getByRole("link", { name: "ada.xml" }).focus();
    await press("Tab", "Enter");
    await shows("Hello Bo");
    await press("Tab", "Tab", "ArrowRight");
    expect(await page.getByRole("tab", { selected: true }).innerText()).toBe("Text");
  });

  test("searches the paths by name, value or path", async () => {
    const { page, shows } = await open();
    const found = async (text) => {
      await page.getByLabel("Search paths").fill(text);
      return page.locator("#paths .name").allInnerTexts();
    };
    await shows("Hello Ada");
    expect(await found("kind")).toEqual(["Pet", "Kind"]);
    expect(await found("EXAMPLE.com")).toEqual(["Email"]);
    expect(await found("pet/cat")).toEqual(["Pet", "Kind"]);
    expect(await found("pet name")).toEqual([]);
    await page.getByText("No path has").waitFor();
    expect(await found("")).toEqual(["Name", "Email", "Pet", "Kind"]);
  });

  test("shows the result in another locale, and offers the template's languages first", async () => {
    const { page, url, shows } = await open("", {
      "templates/greeting/template.html": "<h1>[[t('hi')]] [[format-currency(1234.5, 'EUR')]]</h1>",
      "templates/greeting/messages/en.json": '{ "hi": "Hello" }',
      "templates/greeting/messages/de.json": '{ "hi": "Hallo" }',
    });
    const locale = page.getByLabel("Locale");
    await shows("Hello €1,234.50");
    const offered = await locale.locator("option").evaluateAll((options) => options.map(({ value }) => value));
    expect(offered.slice(0, 3)).toEqual(["", "de", "en"]);
    await locale.selectOption("de");
    await shows("Hallo 1.234,50 €");
    await page.reload();
    await shows("Hallo 1.234,50 €");
    await locale.selectOption("");
    await shows("Hello €1,234.50");
    await page.goto(`${url}?locale=xx`);
    await page.getByText("is not a known locale").waitFor();
    await shows("Hello €1,234.50");
  });

  test.each([360, 800])("fits a window %i px wide, and opens each pane below the result", async (width) => {
    const { page, shows } = await open("?template=order&width=phone", ORDER_TEMPLATE);
    await page.setViewportSize({ width, height: 700 });
    await shows("Thank you, Ada");
    const panes = { Templates: "#templates", Data: "#editor", Paths: "#paths" };
    for (const [name, selector] of Object.entries(panes)) {
      await page.getByRole("button", { name, exact: true }).click();
      expect(
        await page
          .locator(
            Object.values(panes)
              .map((pane) => `${pane}:visible`)
              .join(),
          )
          .count(),
      ).toBe(1);
      expect(await page.locator(selector).isVisible()).toBe(true);
      const size = await page.locator("html").evaluate(({ scrollWidth, scrollHeight }) => [scrollWidth, scrollHeight]);
      expect(size).toEqual([width, 700]);
    }
    await page.getByRole("button", { name: "Paths" }).click();
    expect(await page.locator("#paths").isVisible()).toBe(false);
  });

  test("follows the system's light or dark theme", async () => {
    const { page } = await open();
    const background = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    };
    expect(await background("dark")).not.toBe(await background("light"));
  });
});
