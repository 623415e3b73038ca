import { Choice, Condition, Fail, JsonPath, type StateMachine, Succeed } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { XmlMergeTask } from "./task.ts";
import { createStateMachine } from "./workflow.ts";
import type { XmlMerge } from "./xml-merge.ts";

/** An example of XmlMergeTask. Its input is `{ "key": "<a survey in the bucket>" }`. */
export class SurveyWorkflow extends Construct {
  readonly stateMachine: StateMachine;

  constructor(scope: Construct, id: string, merge: XmlMerge) {
    super(scope, id);
    const data = { key: JsonPath.stringAt("$.key") };

    const notify = new XmlMergeTask(this, "Notify the audit team", {
      merge,
      template: "survey-completed",
      data,
      // An upload sends the thanks too. Here they are a state of their own, so that each email has its own catch.
      params: { thank: false },
      resultPath: "$.audit",
    });
    // Its manifest skips the email if the survey holds no address.
    const thank = new XmlMergeTask(this, "Thank the respondent", {
      merge,
      template: "survey-thanks",
      data,
      resultPath: "$.thanks",
    });

    const badSurvey = new Fail(this, "Bad survey", { error: "BadSurvey", causePath: "$.error.Cause" });
    const notThanked = new Succeed(this, "Not thanked");
    notify.addCatch(badSurvey, { errors: ["DataError", "DataNotFound", "SchemaViolation"], resultPath: "$.error" });
    // The audit team has the survey by now, so a mistyped address is no reason to fail.
    thank.addCatch(notThanked, { errors: ["DataError", "EmailRejected"], resultPath: "$.error" });

    const outcome = new Choice(this, "Was there an address?")
      .when(Condition.stringEquals("$.thanks.email.status", "skipped"), notThanked)
      .otherwise(new Succeed(this, "Thanked"));
    this.stateMachine = createStateMachine(this, merge, notify.next(thank).next(outcome));
  }
}
