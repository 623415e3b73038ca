import { RemovalPolicy, Stack, Token } from "aws-cdk-lib";
import type { Construct } from "constructs";
import { DEFAULT_LIMITS } from "../lambda/limits.ts";
import { didYouMean } from "../lambda/suggest.ts";
import { concurrencyOf, sendRateOf } from "./environment.ts";
import { addressIn } from "./mail.ts";
import { checkWholeNumber, mistakeIn } from "./mistakes.ts";
import type { XmlMergeProps } from "./props.ts";

/** A queue or a redrive can repeat a job for 14 days, and its receipt must still be there. */
const MIN_RECEIPT_DAYS = 15;
const MIN_PDF_MEMORY = 2048;
const DOMAIN = /^(?:\*\.)?[^\s@*,;.]+(?:\.[^\s@*,;.]+)*$/;

export function checkProps(scope: Construct, props: XmlMergeProps): void {
  checkFunction(scope, props);
  checkNetwork(scope, props);
  checkMail(scope, props);
  checkBucket(scope, props);
}

function checkFunction(scope: Construct, { memorySize, timeout, maxConcurrency, pdf, limits = {} }: XmlMergeProps) {
  checkWholeNumber(scope, pdf ? "With pdf, memorySize" : "memorySize", memorySize, pdf ? MIN_PDF_MEMORY : 256, 10_240);
  checkWholeNumber(scope, "timeout, in seconds,", timeout?.toSeconds({ integral: false }), 30, 900);
  checkWholeNumber(scope, "maxConcurrency", maxConcurrency, 2, 1000);
  const known = Object.keys(DEFAULT_LIMITS);
  for (const [name, value] of Object.entries(limits)) {
    if (!known.includes(name)) {
      throw mistakeIn(scope, `There is no limit "${name}".${didYouMean(name, known) || ` Use ${known.join(", ")}.`}`);
    }
    checkWholeNumber(scope, `limits.${name}`, value, 1, Number.MAX_SAFE_INTEGER);
  }
}

function checkNetwork(scope: Construct, { vpc, vpcSubnets, securityGroups }: XmlMergeProps): void {
  if (vpc || !(vpcSubnets || securityGroups)) return;
  throw mistakeIn(scope, `${vpcSubnets ? "vpcSubnets" : "securityGroups"} is set, but vpc is not. Set vpc too.`);
}

function checkMail(scope: Construct, props: XmlMergeProps): void {
  const { mailFrom, otherSenders = [], sesSendRate, redirectMailTo, allowedRecipientDomains } = props;
  if (mailFrom === undefined && otherSenders.length > 0) {
    throw mistakeIn(scope, "otherSenders is set, but without mailFrom nothing is mailed. Set mailFrom too.");
  }
  if (redirectMailTo !== undefined) addressIn(scope, "redirectMailTo", redirectMailTo);
  checkWholeNumber(scope, "sesSendRate", sesSendRate, 1, 100_000);
  const most = 2 * sendRateOf(props);
  if (mailFrom !== undefined && concurrencyOf(props) > most) {
    throw mistakeIn(
      scope,
      `${concurrencyOf(props)} instances would share ${sendRateOf(props)} emails a second, and spend their time waiting. ` +
        `Lower maxConcurrency to ${most}, or raise sesSendRate.`,
    );
  }

  if (allowedRecipientDomains?.length === 0) {
    throw mistakeIn(scope, "allowedRecipientDomains is empty. List a domain, or leave it out to allow every domain.");
  }
  for (const domain of allowedRecipientDomains ?? []) {
    if (Token.isUnresolved(domain) || DOMAIN.test(domain)) continue;
    throw mistakeIn(scope, `allowedRecipientDomains holds "${domain}". Write "example.com" or "*.example.com".`);
  }
}

function checkBucket(scope: Construct, props: XmlMergeProps): void {
  const { bucket, receiptRetention, accessLogsBucket, lifecycleRules, removalPolicy } = props;
  if (removalPolicy === RemovalPolicy.SNAPSHOT) {
    throw mistakeIn(scope, "removalPolicy is SNAPSHOT, but a bucket has no snapshots. Use RETAIN or DESTROY.");
  }
  const receiptDays = receiptRetention?.toDays({ integral: false });
  checkWholeNumber(scope, "receiptRetention, in days,", receiptDays, MIN_RECEIPT_DAYS, 36_500);
  if (!bucket) return;
  if (receiptRetention) {
    throw mistakeIn(scope, "receiptRetention is only for a new bucket. Give yours a lifecycle rule for receipts/.");
  }
  if (lifecycleRules?.length) {
    throw mistakeIn(scope, "lifecycleRules is only for a new bucket. Add the rules where yours is defined.");
  }
  if (accessLogsBucket) {
    throw mistakeIn(scope, "accessLogsBucket is only for a new bucket. Turn on access logs where yours is defined.");
  }
  for (const part of ["account", "region"] as const) {
    const [its, ours] = [bucket.env[part], Stack.of(scope)[part]];
    if (its === ours || Token.isUnresolved(its) || Token.isUnresolved(ours)) continue;
    throw mistakeIn(
      scope,
      `The bucket's ${part} is ${its} and the stack's is ${ours}, so its events would never arrive. ` +
        `Deploy to ${its}, or leave out bucket and use grantReadData().`,
    );
  }
}
