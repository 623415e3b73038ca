import { execFile } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import PostalMime from "postal-mime";
import { afterAll, beforeAll, expect } from "vitest";
import { diskTemplateFiles } from "../../lambda/job/loading/disk.ts";
import { folderWith } from "../support/folder.ts";
import { startLocalAws } from "../support/local-aws.ts";
import { fontsOf, hasPoppler, pagesOf, pictureOf, testNeeding } from "../support/pdf.ts";

const assetTest = testNeeding(
  "Linux on x86-64, and poppler-utils",
  process.platform === "linux" && process.arch === "x64" && hasPoppler,
);

const INVOKE = `import { handler } from "./task/index.mjs";
const context = { awsRequestId: "1", getRemainingTimeInMillis: () => 100_000 };
const result = await handler(JSON.parse(process.argv[2]), context).catch(({ name, message }) => ({ name, message }));
console.log(JSON.stringify(result));`;

let aws: Awaited<ReturnType<typeof startLocalAws>>;

beforeAll(async () => {
  aws = await startLocalAws();
  const files = diskTemplateFiles("templates");
  for (const path of await files.list("")) await aws.put(`templates/${path}`, await files.read(path));
});

afterAll(() => aws.stop());

/** Runs a copy of the built asset as Lambda would: away from the checkout, with no browser or font of the machine's. */
async function printInvoice(layerPackages) {
  const root = folderWith({ "invoke.mjs": INVOKE });
  cpSync("dist/lambda", join(root, "task"), { recursive: true });
  for (const name of layerPackages)
    cpSync(`node_modules/${name}`, join(root, "opt/nodejs/node_modules", name), { recursive: true });
  // The package's own font settings name /tmp, whatever TMPDIR says.
  writeFileSync(
    join(root, "fonts.conf"),
    `<fontconfig><dir>${root}/fonts</dir><cachedir>${root}</cachedir></fontconfig>`,
  );
  const env = {
    ...aws.env,
    AWS_EXECUTION_ENV: "AWS_Lambda_nodejs24.x",
    AWS_LAMBDA_FUNCTION_NAME: "merge",
    FONTCONFIG_FILE: join(root, "fonts.conf"),
    NODE_PATH: join(root, "opt/nodejs/node_modules"),
    PATH: "",
    POWERTOOLS_LOG_LEVEL: "SILENT",
    POWERTOOLS_METRICS_DISABLED: "true",
    TMPDIR: root,
  };
  const xml = readFileSync("templates/invoice-pdf/samples/invoice.xml", "utf8");
  const job = JSON.stringify({ template: "invoice-pdf", data: { xml } });
  const { stdout } = await promisify(execFile)(process.execPath, ["invoke.mjs", job], { cwd: root, env });
  return JSON.parse(stdout);
}

assetTest("without the layer, a PDF job says how to get it", async () => {
  expect(await printInvoice([])).toEqual({ name: "InvalidJob", message: expect.stringContaining("set pdf: true") });
  expect(aws.mail).toEqual([]);
});

assetTest("with the layer, the PDF is stored and attached", async () => {
  const result = await printInvoice(["@sparticuz/chromium", "modern-tar"]);
  expect(result).toMatchObject({ email: { status: "sent" }, warnings: [] });
  const stored = await aws.get(result.output.key.replace(/html$/, "pdf"));
  const pdf = Buffer.from(await stored.Body.transformToByteArray());
  expect(stored.ContentType).toBe("application/pdf");
  expect(pagesOf(pdf)).toEqual([expect.stringMatching(/Café Müller.*€2,149\.20.*Page 1 of 1/s)]);
  expect(fontsOf(pdf)).toContain("OpenSans");
  expect(pictureOf(pdf).colourAt(180, 68)).toBe("f5f8fc");
  const [attached] = (await PostalMime.parse(aws.mail[0].raw)).attachments;
  expect(pdf.equals(Buffer.from(attached.content))).toBe(true);
});
