import { type Command, InvalidArgumentError } from "commander";
import { EmailOutcomeUnknown, messageOf, XmlMergeError } from "../../lambda/errors.ts";
import { Pace } from "../../lambda/job/delivery/pace.ts";
import { aboutEmail } from "../../lambda/job/failure.ts";
import { findTemplateAt } from "../../lambda/job/loading/disk.ts";
import { compileTemplate, type LoadedTemplate } from "../../lambda/job/loading/load.ts";
import { openData } from "../../lambda/job/produce/open-data.ts";
import { type Product, produce } from "../../lambda/job/produce/produce.ts";
import { labelRecords, throwIfRefused } from "../../lambda/job/produce/record-labels.ts";
import { limitsFromEnvironment } from "../../lambda/limits.ts";
import { parseMailbox } from "../../lambda/mail/address.ts";
import type { Email } from "../../lambda/mail/email.ts";
import { ORIGINAL_TO } from "../../lambda/mail/recipients.ts";
import { mailSettingsFromEnvironment } from "../../lambda/mail/settings.ts";
import { printable, quote } from "../../lambda/source.ts";
import { readSource } from "../data-argument.ts";
import { localeOption } from "../locale-option.ts";
import { nowOption } from "../now-option.ts";
import { paramOption } from "../param-option.ts";
import { colours, plural, print, printNotice, printWarnings } from "../terminal.ts";

interface Flags {
  readonly to: string;
  readonly from?: string;
  readonly record?: number;
  readonly email?: string;
  readonly param?: Record<string, string>;
  readonly locale?: string;
  readonly now?: string;
}

type Emails = ReadonlyMap<string | undefined, Email>;

/** No job has this id, so a deployment passes over SES's events about a test. */
const TEST_ID = "test";
/** The rate of the SES sandbox, where most tests are sent. */
const EMAILS_PER_SECOND = 1;
const TIMEOUT_MS = 30_000;

const HELP = `
Nobody in the data or the manifest is mailed, and nothing is stored: the real job still sends its email.

Example:
  xml-merge send templates/invoice invoice.xml --to me@example.com --from billing@example.com`;

export function define(command: Command): void {
  command
    .description("Make a data file's emails as a job would, and send them through SES to one address alone.")
    .argument("<template>", "a template's folder or file")
    .argument("<data>", "an XML or JSON file, gzipped or not, or - for standard input")
    .requiredOption("--to <address>", "the only recipient", parseRecipient)
    .option("--from <address>", "the sender, unless the template names one (default: MAIL_FROM)", parseSender)
    .option("--record <number>", "which record of a split (default: 1)", parseRecord)
    .option("--email <name>", 'only this one of the manifest\'s "emails"')
    .addOption(paramOption())
    .addOption(nowOption())
    .addOption(localeOption())
    .addHelpText("after", HELP)
    .action(async (template: string, data: string, flags: Flags) => {
      const emails = await composeTest(command, template, data, flags);
      if (emails.size > 0) return sendAll(emails);
      printNotice("Nothing was sent.");
      process.exitCode = 1;
    });
}

async function composeTest(command: Command, templatePath: string, dataPath: string, flags: Flags): Promise<Emails> {
  const { to, locale, now = Date.now(), param: params, record: number = 1, email: only } = flags;
  const limits = limitsFromEnvironment(process.env);
  const settings = mailSettingsFromEnvironment(process.env);
  const mail = { ...settings, from: flags.from ?? settings.from, redirectTo: to, isTest: true };
  const template = await compileTemplate(await findTemplateAt(templatePath), { limits });
  if (only !== undefined && !template.emails.has(only)) {
    const names = [...template.emails.keys()].join(", ") || "none";
    command.error(`error: the manifest has no email named ${quote(only)}. It has ${names}.`);
  }
  const plans = only === undefined ? plansOf(template) : [template.emails.get(only)];
  if (!mail.from && !plans.every((plan) => plan?.from)) {
    command.error("error: there is no sender. Give --from with an address that SES has verified, or set MAIL_FROM.");
  }

  const options = { limits, params, now };
  const { records } = await openData(template, await readSource(dataPath, limits), options);
  const record = records[number - 1];
  if (!record) command.error(`error: there is no record ${number}. The data has ${plural(records.length, "record")}.`);
  if (records.length > 1) printNotice(`Record ${number} of ${records.length}. Choose another with --record.`);
  throwIfRefused(labelRecords(template, records, options)[number - 1] ?? {});
  // Some templates leave the recipient, or the whole email, to their jobs.
  const email = !template.email?.to && plans.includes(template.email) ? { to } : undefined;
  const product = await produce(template, record, { ...options, locale, mail, email });
  const emails = await composeAll(product, only === undefined ? product.emailNames : [only]);
  printWarnings(product.warnings);
  return emails;
}

/** Undefined stands for the email that a template without any is given. */
function plansOf({ email, emails }: LoadedTemplate): LoadedTemplate["email"][] {
  return email || emails.size === 0 ? [email, ...emails.values()] : [...emails.values()];
}

async function composeAll(product: Product, names: Product["emailNames"]): Promise<Emails> {
  const emails = new Map<string | undefined, Email>();
  for (const name of names) {
    const email = await product.email(name).catch((error) => {
      throw aboutEmail(name, error);
    });
    if ("skipped" in email) printNotice(printable(`Skipped ${name ?? "the email"}. ${email.skipped}`));
    else emails.set(name, email);
  }
  return emails;
}

async function sendAll(emails: Emails): Promise<void> {
  const { createSesClient, SesMailer } = await import("../../lambda/aws/ses-mailer.ts");
  const mailer = new SesMailer(createSesClient(), process.env.CONFIGURATION_SET || undefined);
  const pace = new Pace(EMAILS_PER_SECOND);
  for (const [name, email] of emails) {
    await pace.waitForTurn(1, Number.POSITIVE_INFINITY);
    const id = await mailer.send(email, { jobId: TEST_ID, email: name, timeoutMs: TIMEOUT_MS }).catch((cause) => {
      throw aboutEmail(name, cause instanceof XmlMergeError ? cause : outcomeUnknown(cause));
    });
    const [recipient] = email.envelope.recipients;
    const intended = email.headers[ORIGINAL_TO];
    print(printable(`Sent ${name ? `${name}, ` : ""}"${email.subject}" to ${recipient}`));
    if (intended !== recipient) print(colours.dim(`  in place of ${intended}`));
    print(colours.dim(printable(`  SES message ${id}`)));
  }
}

function outcomeUnknown(cause: unknown): EmailOutcomeUnknown {
  const reason = `The test may or may not have been sent: sending it ended in: ${messageOf(cause)}.`;
  return new EmailOutcomeUnknown(`${reason} If it does not arrive, send it again.`, { cause });
}

const refuseArgument = (reason: string): Error => new InvalidArgumentError(reason);

function parseRecipient(text: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw refuseArgument("A test goes to one address. Give --to once.");
  return parseMailbox(text, refuseArgument).address;
}

function parseSender(text: string): string {
  parseMailbox(text, refuseArgument);
  return text;
}

function parseRecord(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw refuseArgument("Use a number from 1.");
  return Number(text);
}
