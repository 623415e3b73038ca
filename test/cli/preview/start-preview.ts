import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { cliPath } from "../../support/cli.ts";
import { folderWith } from "../../support/folder.ts";

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

const PROJECT = {
  "outside.png": "not for the browser",
  "templates/_shared/logo.png": Buffer.from(PIXEL, "base64"),
  "templates/greeting/template.html": '<h1>Hello [[Name]]</h1><img alt="Logo" src="../_shared/logo.png">',
  "templates/greeting/template.json": JSON.stringify({
    email: { to: "[[Name]] <[[Email]]>", subject: "For [[Name]]", attachments: [{ use: "data" }] },
  }),
  "templates/greeting/samples/ada.xml":
    "<a><Name>Ada</Name><Email>ada@example.com</Email><Pet><Kind>cat</Kind></Pet><Pet><Kind>dog</Kind></Pet></a>",
  "templates/greeting/samples/bo.xml": "<a><Name>Bo</Name><Email>bo@example.com</Email></a>",
  "templates/letters/template.html":
    '<h1>Dear [[.]]</h1><img alt="Logo" src="../_shared/logo.png"><script>document.body.remove()</script>',
  "templates/letters/template.json": '{ "split": "Person" }',
  "templates/letters/samples/people.xml": "<a><Person>Cy</Person><Person>Di</Person></a>",
};

/** Runs the built command on a small project until the test ends. */
export async function startPreview(more = {}) {
  const cwd = folderWith({ ...PROJECT, ...more });
  const child = spawn(process.execPath, [cliPath, "preview", "--port", "0"], {
    cwd,
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => child.kill());
  const [announcement] = await once(child.stdout, "data");
  return { url: /http:\S+/.exec(announcement)[0], templates: join(cwd, "templates") };
}
