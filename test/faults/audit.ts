import { findFailures, scanReceipts } from "../../cli/operations/survey.ts";
import { statusOf } from "../../lambda/job/delivery/receipts.ts";
import { errorsIn } from "../../lambda/job/failure.ts";

/** Compares what SES took with what an operator can see: `xml-merge status` and the dead-letter queue. */
export async function audit(uploads, { aws, store, deadLetters, bugs }) {
  const accepted = Map.groupBy(aws.accepted, ({ to }) => to);
  const acceptedIds = new Set(aws.accepted.map(({ tags }) => tags["xml-merge-id"]));
  const reports = new Map((await findFailures(store)).map((failure) => [failure.source, failure]));
  const { found: receipts } = await scanReceipts(store, () => true);
  const unknown = Map.groupBy(
    receipts.filter((receipt) => statusOf(receipt) === "unknown"),
    ({ source }) => source,
  );
  // With a key, an email's receipt names whichever of its files claimed it.
  const asked = Map.groupBy(
    uploads.flatMap(({ jobs }) => jobs),
    ({ to }) => to,
  );
  const dead = new Set(deadLetters.map(({ body }) => body));

  const violations = bugs.map((bug) => `A bug: ${bug.stack}`);
  for (const { id, status } of receipts) {
    if (status === "sent" && !acceptedIds.has(id)) violations.push(`${id} is recorded as sent, but was not`);
    if (status === "released" && acceptedIds.has(id)) violations.push(`${id} was sent, but is free to send again`);
  }

  const endings = {};
  for (const { events, jobs, report: splitReport } of uploads) {
    const deadLettered = events.some((event) => dead.has(JSON.stringify(event)));
    if (splitReport && !deadLettered) violations.push(...faultsOfReport(splitReport, jobs, aws));
    for (const job of jobs) {
      const copies = accepted.get(job.to)?.length ?? 0;
      const report = reports.get(job.source);
      const reported = report && errorsIn(report).find((error) => isAbout(job, error));
      const inDoubt = asked
        .get(job.to)
        .some((each) => unknown.get(each.source)?.some((receipt) => isAbout(each, receipt)));
      const ending = endingOf({ ...job, copies, reported, inDoubt, deadLettered });
      if (!job.again) endings[ending] = (endings[ending] ?? 0) + 1;

      const complain = (text) => violations.push(`${job.to} (${job.source}) ${text}`);
      if (copies > 1) complain(`was sent ${copies} times`);
      if (ending === "lost") complain("was neither sent nor visibly failed");
      if (copies > 0 && job.bad) complain("should not have been sent");
      if (job.bad || job.replaced) continue;
      if (reported && reported.name !== "EmailOutcomeUnknown" && !deadLettered)
        complain(`is blamed: ${reported.message}`);
      const stored = job.output && aws.objects.get(job.output)?.body.toString();
      const isOwed = copies > 0 && job.output && !(job.text && deadLettered);
      if (isOwed && stored !== `<p>${job.text ?? job.to}</p>`) complain(`was sent, but its output is ${stored}`);
    }
  }
  return { violations: [...violations, ...leftovers(aws, deadLetters)], endings };
}

function faultsOfReport(key, jobs, aws) {
  const { records } = JSON.parse(aws.objects.get(key)?.body ?? '{ "records": [] }');
  if (records.length !== jobs.length) return [`${key} has ${records.length} of ${jobs.length} records`];
  const isWrong = ({ record, output, error }, index) =>
    record !== jobs[index].record || (output !== jobs[index].output && error?.name !== "EmailOutcomeUnknown");
  return records.filter(isWrong).map(({ record }) => `${key} is wrong about record ${record}`);
}

/** The working files of spread splits. Only an upload whose own event is a dead letter may leave any. */
function leftovers(aws, deadLetters) {
  const working = [...aws.objects].filter(([key]) => /^receipts\/progress\/(plans|parts)\//.test(key));
  const isStuck = ({ upload }) => deadLetters.some(({ body }) => body.includes(`"${upload.source}"`));
  const plans = working.filter(([key]) => key.includes("/plans/")).map(([key, { body }]) => [key, JSON.parse(body)]);
  const excused = plans.filter(([, plan]) => isStuck(plan)).flatMap(([key, { run }]) => [key, run]);
  return working.filter(([key]) => !excused.some((name) => key.includes(name))).map(([key]) => `${key} is left`);
}

const isAbout = (job, { record, email }) => record === job.record && email === job.email;

function endingOf({ copies, bad, replaced, reported, inDoubt, deadLettered }) {
  if (copies > 0) return inDoubt ? "sent, shown as unknown" : "sent";
  if (bad && replaced) return "bad, and replaced by a good upload";
  if (inDoubt) return "not sent, shown as unknown";
  if (bad && reported) return "bad, with an error report";
  return deadLettered ? "in the dead-letter queue" : "lost";
}
