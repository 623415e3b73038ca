export const BUCKET = "documents";

const email = { to: "[[Email]]", subject: "Hello" };
const emails = { copy: { to: "[[Copy]]" }, boss: { if: "Boss", to: "[[Boss]]" } };

export const TEMPLATES = {
  "note/template.html": "<p>[[Email]]</p>",
  "note/template.json": JSON.stringify({ email }),
  "letters/template.html": "<p>[[Email]]</p>",
  "letters/template.json": JSON.stringify({ split: "Person", email }),
  "order/template.html": "<p>[[Email]]</p>",
  "order/template.json": JSON.stringify({ key: "[[@id]]", email, emails }),
  "orders/template.html": "<p>[[Email]]</p>",
  "orders/template.json": JSON.stringify({ split: "Order", key: "[[@id]]", name: "order-[[@id]]", email, emails }),
};

const person = (address) => `<Person><Email>${address}</Email></Person>`;

function notification(object) {
  return { Records: [{ eventName: "ObjectCreated:Put", s3: { bucket: { name: BUCKET }, object } }] };
}

function objectCreated({ versionId, ...object }) {
  const detail = { bucket: { name: BUCKET }, object: { ...object, "version-id": versionId } };
  return { source: "aws.s3", "detail-type": "Object Created", detail };
}

function directJob({ key }) {
  return { template: "note", data: { key } };
}

/** One upload: the events that may announce it, and a job for each email that it asks for. */
function upload(aws, key, content, jobs, triggers = [notification, objectCreated]) {
  const object = aws.put(key, content);
  return { events: triggers.map((trigger) => trigger(object)), jobs: jobs.map((job) => ({ source: key, ...job })) };
}

function note(aws, n, to, more = {}) {
  return upload(aws, `inbox/note/${n}.xml`, person(to), [{ to, output: `output/note/${n}.html`, ...more }]);
}

function malformed(aws, n, more = {}) {
  return upload(aws, `inbox/note/${n}.xml`, "<Person><Email>", [{ to: `malformed-${n}`, bad: true, ...more }]);
}

/** A split whose third record is bad. */
export function letters(aws, n, size, { version = "", replaced = false } = {}) {
  const jobs = Array.from({ length: size }, (_, index) => {
    const record = index + 1;
    const name = `${version}${n}-${record}`;
    return record === 3
      ? { to: `no address ${name}`, record, replaced, bad: true }
      : { to: `${name}@example.com`, record, replaced, output: `output/letters/${n}/${record}.html` };
  });
  const content = `<People>${jobs.map(({ to }) => person(to)).join("")}</People>`;
  const report = replaced ? undefined : `output/letters/${n}.report.json`;
  return { ...upload(aws, `inbox/letters/${n}.xml`, content, jobs), report };
}

/** An order with two emails, or with a third to `boss`. */
function order(id, boss, exported = "") {
  const fields = { Email: `${id}@example.com`, Copy: `copy-${id}@example.com`, ...(boss && { Boss: boss }) };
  const elements = Object.entries(fields).map(([name, address]) => `<${name}>${address}</${name}>`);
  const jobs = Object.values(fields).map((to, index) => ({
    to,
    email: [undefined, "copy", "boss"][index],
    bad: to.startsWith("refused"),
  }));
  return { xml: `<Order id="${id}" exported="${exported}">${elements.join("")}</Order>`, jobs };
}

/** A later export asks for the same emails as the first. `again` keeps them from being counted twice. */
const repeated = (jobs) => jobs.map((job) => ({ ...job, again: true }));

/** The second export of these orders has another header, and the opposite order. */
function twoExports(aws, n, size) {
  const all = Array.from({ length: size }, (_, index) => `${n}-${index}`);
  return [all, all.toReversed()].map((ids, index) => {
    const stem = `orders/${n}-${index}`;
    const orders = ids.map((id) => order(id));
    const jobs = orders.flatMap(({ jobs }, at) =>
      jobs.map((job) => ({ ...job, record: at + 1, output: `output/${stem}/order-${ids[at]}.html`, text: jobs[0].to })),
    );
    const xml = `<Orders exported="${index}">${orders.map(({ xml }) => xml).join("")}</Orders>`;
    return upload(aws, `inbox/${stem}.xml`, xml, index === 0 ? jobs : repeated(jobs));
  });
}

/** Each kind puts its files in the bucket. Every job has an address of its own, so that its emails can be counted. */
export const KINDS = {
  dropped: (aws, n) => [note(aws, n, `${n}@example.com`)],
  direct: (aws, n) => [
    upload(aws, `data/${n}.xml`, person(`${n}@example.com`), [{ to: `${n}@example.com` }], [directJob]),
  ],
  replaced: (aws, n) => [note(aws, n, `old-${n}@example.com`, { replaced: true }), note(aws, n, `${n}@example.com`)],
  corrected: (aws, n) => [malformed(aws, n, { replaced: true }), note(aws, n, `${n}@example.com`)],
  malformed: (aws, n) => [malformed(aws, n)],
  refused: (aws, n) => [note(aws, n, `refused-${n}@example.com`, { bad: true })],
  split: (aws, n) => [letters(aws, n, 4)],
  spread: (aws, n) => [letters(aws, n, 12)],
  "spread and replaced": (aws, n) => [letters(aws, n, 12, { version: "old-", replaced: true }), letters(aws, n, 11)],
  named(aws, n) {
    const { xml, jobs } = order(n, `refused-${n}@example.com`);
    return [upload(aws, `inbox/order/${n}.xml`, xml, jobs)];
  },
  /** One order in two files, the second of them a direct job. */
  keyed(aws, n) {
    const [first, second] = ["09:00", "09:05"].map((time) => order(n, `boss-${n}@example.com`, time));
    const direct = ({ key }) => ({ template: "order", data: { key } });
    return [
      upload(aws, `inbox/order/${n}.xml`, first.xml, first.jobs),
      upload(aws, `data/${n}.xml`, second.xml, repeated(second.jobs), [direct]),
    ];
  },
  "keyed split": (aws, n) => twoExports(aws, n, 2),
  "keyed spread": (aws, n) => twoExports(aws, n, 11),
};

const MIX = {
  dropped: 24,
  direct: 6,
  replaced: 4,
  corrected: 2,
  split: 4,
  spread: 1,
  "spread and replaced": 1,
  malformed: 2,
  refused: 2,
  named: 2,
  keyed: 2,
  "keyed split": 2,
  "keyed spread": 1,
};
const MOST_JOBS_OF_A_KIND = 23;

/** Uploads of every kind, with exactly `size` jobs between them. */
export function mixedUploads(aws, size, random) {
  const kinds = Object.entries(MIX).flatMap(([kind, share]) => Array(share).fill(kind));
  const uploads = [];
  for (let jobs = 0; jobs < size; ) {
    const made = KINDS[size - jobs < MOST_JOBS_OF_A_KIND ? "dropped" : random.pick(kinds)](aws, jobs);
    uploads.push(...made);
    jobs += made.flatMap((each) => each.jobs).filter(({ again }) => !again).length;
  }
  return uploads;
}

/** The same numbers for the same seed. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (probability) => next() < probability,
    pick: (items) => items[below(items.length)],
    shuffle: (items) =>
      items
        .map((item) => [next(), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
    fork: () => seededRandom(below(2 ** 32) ^ 0x5bd1e995),
  };
}
