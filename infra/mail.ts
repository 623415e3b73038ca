import { Stack, Token } from "aws-cdk-lib";
import { EventBus } from "aws-cdk-lib/aws-events";
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { ConfigurationSet, EmailSendingEvent, EventDestination } from "aws-cdk-lib/aws-ses";
import { Construct } from "constructs";
import { parseMailbox, separateName } from "../lambda/mail/address.ts";
import { mistakeIn } from "./mistakes.ts";
import type { XmlMergeProps } from "./props.ts";
import { type Consumer, createWorkQueue, routeEvents } from "./queues.ts";

const { SEND, DELIVERY, BOUNCE, COMPLAINT, REJECT } = EmailSendingEvent;

interface MailProps extends Consumer {
  readonly handler: LambdaFunction;
  readonly senders: readonly string[];
  readonly maxConcurrency: number;
}

/** Lets the function send as the given senders, and brings SES's events for that mail back to it. */
export class Mail extends Construct {
  readonly configurationSet: ConfigurationSet;

  constructor(scope: Construct, id: string, props: MailProps) {
    super(scope, id);
    const { handler, senders, maxConcurrency, deadLetterQueue } = props;
    this.configurationSet = new ConfigurationSet(this, "ConfigurationSet", { reputationMetrics: true });
    const name = this.configurationSet.configurationSetName;

    const arnOf = (resource: string, resourceName: string) =>
      Stack.of(this).formatArn({ service: "ses", resource, resourceName });
    handler.addEnvironment("CONFIGURATION_SET", name);
    handler.addToRolePolicy(
      new PolicyStatement({
        actions: ["ses:SendRawEmail"],
        // SES checks whichever identity is verified (the address, its domain or a parent), and in the sandbox the
        // recipients' too. So it is the condition that fixes the sender.
        resources: [arnOf("identity", "*"), arnOf("configuration-set", name)],
        conditions: { StringEqualsIgnoreCase: { "ses:FromAddress": senders } },
      }),
    );

    this.configurationSet.addEventDestination("Events", {
      destination: EventDestination.eventBus(EventBus.fromEventBusName(this, "DefaultBus", "default")),
      events: [SEND, DELIVERY, BOUNCE, COMPLAINT, REJECT],
    });
    // A queue of their own, so that events never wait behind uploads, which are held to the sending rate.
    const queue = createWorkQueue(this, "Queue", props, { batchSize: 50, batchingSeconds: 5, maxConcurrency });
    const ours = { source: ["aws.ses"], detail: { mail: { tags: { "ses:configuration-set": [name] } } } };
    routeEvents(this, "Rule", ours, queue, deadLetterQueue);
  }
}

/** The addresses that the function may send from, as SES sees them. */
export function senderAddresses(scope: Construct, { mailFrom, otherSenders = [] }: XmlMergeProps): string[] {
  if (mailFrom === undefined) return [];
  const others = otherSenders.map((sender) => addressIn(scope, "otherSenders", sender));
  return [addressIn(scope, "mailFrom", mailFrom), ...others];
}

/** The address in `address` or `Name <address>`. `name` says where that came from, should it be wrong. */
export function addressIn(scope: Construct, name: string, mailbox: string): string {
  const { address } = separateName(mailbox.trim());
  if (Token.isUnresolved(address)) return address;
  return parseMailbox(mailbox, (reason) => mistakeIn(scope, `In ${name}, ${reason}`)).address;
}
