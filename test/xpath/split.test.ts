import { expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../lambda/limits.ts";
import { compileSplit, compileText } from "../../lambda/template/fields.ts";
import { Rendering } from "../../lambda/template/rendering.ts";
import { readXml } from "../../lambda/xml/read.ts";

const rates = Array.from({ length: 1000 }, (_, index) => `<Rate k="${index}">${index}</Rate>`).join("");
const rows = [1, 2, 3].map((n) => `<Row><N>${n}</N><X>&lt;a>${n}&lt;/a></X></Row>`).join("");
const origin = (text) => ({ source: { file: "template.json", text }, offset: 0 });

/** The text for each record. Those after the first may take only `laterSteps` each. */
function eachRecord(text, laterSteps = DEFAULT_LIMITS.maxRenderSteps) {
  const data = readXml(`<All><Rates>${rates}</Rates>${rows}</All>`, { file: "data", limits: DEFAULT_LIMITS });
  const compiled = compileText(text, origin(text));
  return compileSplit("Row", origin("Row"))
    .records(new Rendering(data))
    .map((record, index) => {
      const limits = index === 0 ? DEFAULT_LIMITS : { ...DEFAULT_LIMITS, maxRenderSteps: laterSteps };
      return compiled.renderIn(new Rendering(record, { limits, strict: true }));
    });
}

it.each([
  ["sum(../Rates/Rate/(. * current()/N))", "499500 999000 1498500"],
  ["sum(for $rate in ../Rates/Rate return /All/Row/N)", "1000 2000 3000"],
  ["sum(../Rates/Rate ! ../../Row/N)", "1000 2000 3000"],
  ["max((../Rates/Rate, N * 1000))", "1000 2000 3000"],
  ["../Rates/Rate[@k eq current()/N]", "1 2 3"],
  ["parse-xml(X)/a", "1 2 3"],
])("gives each record of a split its own value of %s", (expression, values) => {
  expect(eachRecord(`[[${expression}]]`).join(" ")).toBe(values);
});

it("reads a list that the records share only once", () => {
  const text = "[[sum(../Rates/Rate)]] [[../Rates/Rate = (N, 'x')]] [[N < ../Rates/Rate]] [[N]]";
  expect(eachRecord(text, 500)).toEqual([1, 2, 3].map((n) => `499500 true true ${n}`));
});
