import fc from "fast-check";
import ICAL from "ical.js";
import { describe, expect, it } from "vitest";
import { compile, merge } from "../../../lambda/index.ts";

const ics = (template, a, options = {}) =>
  merge(template, "<O/>", { format: "ics", params: { a }, timeZone: "Europe/Paris", ...options });
const unfolded = (...args) =>
  ics(...args)
    .replaceAll("\r\n ", "")
    .replace(/\r\n$/, "");
const eventOf = (text) => new ICAL.Component(ICAL.parse(text)).getFirstSubcomponent("vevent");
const calendar = (lines) => `BEGIN:VCALENDAR\nBEGIN:VEVENT\n${lines.join("\n")}\nEND:VEVENT\nEND:VCALENDAR\n`;
const awkward = (...more) =>
  fc.string({
    unit: fc.constantFrom(...`anNé€😀 ,;:"'^=\t\n`, "\r\n", "\nEND:VEVENT\n", ...more),
    maxLength: 90,
    size: "max",
  });

describe("read back by ical.js", () => {
  it("text, lists, parameters and links hold their values, in lines of at most 75 octets", () => {
    const template = compile(
      calendar([
        "SUMMARY:Re: [[$a]]",
        "DESCRIPTION:[[$a]]\\n",
        " [[$b]]",
        "CATEGORIES:x[[$b]],y[[$b]]",
        'ATTENDEE;CN=x[[$b]];X-NOTE="y[[$b]]":mailto:ann@example.com',
        "URL:https://example.com/?q=[[$a]]",
      ]),
      { format: "ics" },
    );
    fc.assert(
      // In a list or a parameter, ical.js takes any backslash for an escape.
      fc.property(awkward("\\"), awkward(), (a, b) => {
        const { output } = template.render("<O/>", { params: { a, b } });
        const lines = output.split("\r\n");
        expect(lines.filter((line) => Buffer.byteLength(line) > 75 || /[\r\n\uFFFD]/.test(line))).toEqual([]);
        const event = eventOf(output);
        const [plainA, plainB] = [a, b].map((text) => text.replaceAll("\r\n", "\n"));
        expect(event.getAllProperties()).toHaveLength(5);
        expect(event.getFirstPropertyValue("summary")).toBe(`Re: ${plainA}`);
        expect(event.getFirstPropertyValue("description")).toBe(`${plainA}\n${plainB}`);
        expect(event.getFirstProperty("categories").getValues()).toEqual([`x${plainB}`, `y${plainB}`]);
        expect(event.getFirstProperty("attendee").toJSON()).toEqual([
          "attendee",
          { cn: `x${plainB}`, "x-note": `y${plainB}` },
          "cal-address",
          "mailto:ann@example.com",
        ]);
        expect(new URL(event.getFirstPropertyValue("url")).searchParams.get("q")).toBe(a.trim());
      }),
      { seed: 14, numRuns: 300 },
    );
  });

  it("a time is the same instant, whatever its offset and the job's zone", () => {
    const seconds = fc.integer({ min: 0, max: 4_000_000_000 });
    fc.assert(
      fc.property(
        seconds,
        fc.integer({ min: -11, max: 12 }),
        fc.constantFrom("UTC", "Asia/Kolkata"),
        (time, hours, timeZone) => {
          const offset = `${hours < 0 ? "-" : "+"}${String(Math.abs(hours)).padStart(2, "0")}:00`;
          const written = new Date((time + hours * 3600) * 1000).toISOString().replace("Z", offset);
          const event = eventOf(ics(calendar(["DTSTART:[[$a]]"]), written, { timeZone, locale: "ar-EG" }));
          expect(event.getFirstPropertyValue("dtstart").toUnixTime()).toBe(time);
        },
      ),
      { seed: 14, numRuns: 100 },
    );
  });
});

it.each([
  ["SUMMARY:a\\[[$a]]", "n\\\u0007", "SUMMARY:a\\\\n\\\\"],
  ["X-ALT-DESC;FMTTYPE=text/html:<b>[[$a]]</b>", "<i>", "X-ALT-DESC;FMTTYPE=text/html:<b>&lt\\;i&gt\\;</b>"],
  [
    "X-LINK;VALUE=URI:[[$a]]",
    "https://example.com/a,b;c d\nX:y",
    "X-LINK;VALUE=URI:https://example.com/a,b;c%20d%0AX:y",
  ],
  ["ORGANIZER;CN=[[$a]]:mailto:a@example.com", "Lee, Ann", 'ORGANIZER;CN="Lee, Ann":mailto:a@example.com'],
  ["ORGANIZER;CN=[[$a]]:mailto:a@example.com", "", "ORGANIZER:mailto:a@example.com"],
  ["ATTENDEE:mailto:[[$a]]", " o'hara+x@example.com\n", "ATTENDEE:mailto:o'hara+x@example.com"],
  ["ATTENDEE:[[$a]]", "a@example.com", "ATTENDEE:mailto:a@example.com"],
  ["ATTENDEE:[[$a]]", "mailto:a@example.com", "ATTENDEE:mailto:a@example.com"],
  ["ATTENDEE:mailto:[[$a]]", " ", ""],
  ["LOCATION:[[$a]]", "", "LOCATION:"],
  ["DTSTART:[[$a]]", "2026-07-04T10:00", "DTSTART:20260704T080000Z"],
  ["DTSTART:[[$a]]T09:30", "2026-03-04", "DTSTART:20260304T083000Z"],
  ["DTSTART:[[$a]]", "20260704T100000", "DTSTART:20260704T100000"],
  ["DTSTART:[[$a]]", "20260704T100000Z", "DTSTART:20260704T100000Z"],
  ["DTSTART:[[$a]]", "2026-07-04", "DTSTART;VALUE=DATE:20260704"],
  ["dtstart;value=date:[[$a]]", "2026-07-04T23:00:00Z", "dtstart;VALUE=DATE:20260705"],
  ["DTSTART;TZID=Asia/Tokyo:[[$a]]", "2026-07-04T10:00:00Z", "DTSTART;TZID=Asia/Tokyo:20260704T190000"],
  [
    "DTSTART;TZID=W. Europe Standard Time:[[$a]]",
    "2026-07-04T10:00",
    "DTSTART;TZID=W. Europe Standard Time:20260704T100000",
  ],
  ["DTSTAMP:[[$a]]", "2026-07-04", "DTSTAMP:20260703T220000Z"],
  ["EXDATE:[[$a]],[[$a]]", "2026-07-04T10:00Z", "EXDATE:20260704T100000Z,20260704T100000Z"],
  ["RRULE:[[$a]]", "FREQ=WEEKLY;BYDAY=MO,WE", "RRULE:FREQ=WEEKLY;BYDAY=MO,WE"],
  ["RRULE:FREQ=DAILY;UNTIL=[[$a]]", "2026-07-04T10:00Z", "RRULE:FREQ=DAILY;UNTIL=20260704T100000Z"],
  ["GEO:[[$a]]", "51.4;-2.5", "GEO:51.4;-2.5"],
  ["TRIGGER:-PT[[$a]]M", "15", "TRIGGER:-PT15M"],
  ["ATTACH;ENCODING=BASE64;VALUE=BINARY:[[$a]]", "YQ\n==", "ATTACH;ENCODING=BASE64;VALUE=BINARY:YQ=="],
  ["X-[[$a]]:1", "ROOM", "X-ROOM:1"],
])("%s with %j gives %s", (template, a, output) => expect(unfolded(template, a)).toBe(output));

it.each([
  ["DTSTART:[[$a]]", "03/04/2026", /parse-date/],
  ["DTSTART:[[$a]]", "", /does not fit DTSTART/],
  ["DTSTART;TZID=W. Europe Standard Time:[[$a]]", "2026-07-04T10:00Z", /is not a zone/],
  ["EXDATE:[[$a]]", "2026-07-04,2026-07-05T10:00", /not both/],
  ["SEQUENCE:[[$a]]", "1\nX:y", /a whole number/],
  ["STATUS:[[$a]]", "not sure", /one word/],
  ["DURATION:PT[[$a]]H", "1.5", /a duration/],
  ["RRULE:FREQ=DAILY;COUNT=[[$a]]", "1;INTERVAL=2", /one setting/],
  ["RRULE:FREQ=DAILY;COUNT=[[$a]]", "", /a rule such as/],
  ["X-[[$a]]:1", "A:b", /name of a property/],
])("%s refuses %j", (template, a, message) => {
  expect(() => ics(template, a)).toThrow(
    expect.objectContaining({ name: "DataError", line: 1, message: expect.stringMatching(message) }),
  );
});

it("refuses a line whose shape the data would decide", () => {
  expect(() => ics("A:b\n[[$a]]", "SUMMARY:x")).toThrow(expect.objectContaining({ name: "TemplateError", line: 2 }));
});

it("replaces an unsafe link, with a warning", () => {
  const rendered = compile("URL:[[$a]]", { format: "ics", params: { a: "javascript:x" } }).render("<O/>");
  expect(rendered).toMatchObject({ output: "URL:about:invalid\r\n", warnings: [{ code: "unsafe-url" }] });
});

it("unfolds the template, drops its blank lines, and lets a block's properties be indented", () => {
  const template =
    "\nDESCRIPTION:a\r\n  b\n[[#each 1 to 2]]\n \\n[[.]]\n[[#end]]\n\n  \n[[#if 1]]\n  COMMENT:c\n[[#end]]\n[[#if 0]]X:y[[#end]]\nUID:1";
  expect(ics(template)).toBe("DESCRIPTION:a b\\n1\\n2\r\nCOMMENT:c\r\nUID:1\r\n");
});
