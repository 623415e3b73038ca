import { ChangeMessageVisibilityCommand, SendMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { TransientError } from "../errors.ts";
import type { Queue, QueueMessage } from "../events/sqs.ts";
import { readSdkFailure, regionFallback } from "./sdk.ts";

export class SqsQueue implements Queue {
  readonly #client = new SQSClient({
    ...regionFallback(),
    useQueueUrlAsEndpoint: false,
    // If this fails the message is simply delivered again, so it is not worth the last of an invocation's time.
    maxAttempts: 2,
    requestHandler: { connectionTimeout: 1_000, socketTimeout: 2_000 },
  });

  constructor() {
    // Lambda would take a long split for a loop, and cut it off at its 16th invocation.
    this.#client.middlewareStack.remove("recursionDetectionMiddleware");
  }

  async send(beside: QueueMessage, body: string): Promise<void> {
    const command = new SendMessageCommand({ QueueUrl: queueUrl(beside), MessageBody: body });
    await this.#client.send(command).catch(explain("queue the rest of a job"));
  }

  async postpone(message: QueueMessage, seconds: number): Promise<void> {
    const input = { QueueUrl: queueUrl(message), ReceiptHandle: message.receiptHandle, VisibilityTimeout: seconds };
    await this.#client.send(new ChangeMessageVisibilityCommand(input)).catch(explain("postpone a message"));
  }
}

function queueUrl({ eventSourceARN }: QueueMessage): string {
  const [, partition, , region, account, name] = eventSourceARN?.split(":") ?? [];
  if (!name) throw new TransientError("The message does not name its queue, so it waits for an ordinary retry.");
  return `https://sqs.${region}.amazonaws.com${partition === "aws-cn" ? ".cn" : ""}/${account}/${name}`;
}

function explain(action: string): (cause: unknown) => never {
  return (cause) => {
    const remedy = "Allow sqs:SendMessage and sqs:ChangeMessageVisibility on the function's queue.";
    throw new TransientError(`Could not ${action}: ${readSdkFailure(cause).text}. ${remedy}`, { cause });
  };
}
