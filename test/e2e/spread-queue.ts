import { CreateQueueCommand, DeleteMessageCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { failedMessages, viaSqs } from "./deployment.ts";

/** The queue that `viaSqs` names. */
export async function openQueue({ aws, handler }) {
  const { QueueUrl } = await aws.sqs.send(new CreateQueueCommand({ QueueName: "jobs" }));

  /** Takes out every message, and gives their bodies. */
  async function take() {
    const { Messages = [] } = await aws.sqs.send(new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10 }));
    for (const { ReceiptHandle } of Messages) await aws.sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle }));
    return Messages.length === 0 ? [] : [...Messages.map(({ Body }) => Body), ...(await take())];
  }

  /** Delivers these, and all that follow, one at a time. Gives those that went back. */
  async function drain(first = [], run = handler) {
    const returned = [];
    for (let bodies = [...first, ...(await take())]; bodies.length > 0; bodies = await take()) {
      for (const body of bodies) if (failedMessages(await run(viaSqs(body))).length > 0) returned.push(body);
    }
    return returned;
  }

  return { take, drain };
}
