import { expect } from "vitest";
import { mergeDocx } from "../../lambda/index.ts";
import { docx } from "./build.ts";
import { inspect } from "./inspect.ts";

export const ORDER = `<Order id="7"><Name>Ann &amp; Bo</Name><Paid>true</Paid><Url>https://example.com/a b</Url>
  <Line><Item>Pen</Item><Price>2</Price><Tag>x</Tag><Tag>y</Tag></Line>
  <Line><Item>Ink</Item><Price>5</Price><Tag>z</Tag></Line></Order>`;

/** Merges a body, and checks the structure of what comes out. */
export async function merged(body, { data = ORDER, options = {}, ...extras } = {}) {
  const { output, warnings } = await mergeDocx(body instanceof Uint8Array ? body : docx(body, extras), data, options);
  const document = inspect(output);
  expect(document.faults).toEqual([]);
  return { ...document, output, warnings };
}

export const failure = (body, settings?) =>
  merged(body, settings).then(
    () => expect.unreachable("It merged."),
    (error) => error,
  );
