import { Aspects, Aws, Stack, Token } from "aws-cdk-lib";
import { Alarm, type AlarmProps, ComparisonOperator, TreatMissingData } from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { type ITopic, TopicPolicy } from "aws-cdk-lib/aws-sns";
import type { Construct } from "constructs";

/** By default, one period in which the metric reaches 1. */
export type Trigger = Pick<AlarmProps, "metric"> &
  Partial<Pick<AlarmProps, "threshold" | "evaluationPeriods" | "datapointsToAlarm">>;

export type Advice = readonly [meaning: string, remedy: string];

export function createAlarm(scope: Construct, id: string, trigger: Trigger, advice: Advice, topic?: ITopic): Alarm {
  const alarm = new Alarm(scope, id, {
    alarmDescription: advice.join(" "),
    threshold: 1,
    comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
    evaluationPeriods: 1,
    treatMissingData: TreatMissingData.NOT_BREACHING,
    ...trigger,
  });
  if (topic) alarm.addAlarmAction(new SnsAction(topic));
  return alarm;
}

/**
 * A topic's default policy lets its account's alarms publish, and any policy of its own, such as `enforceSSL` makes,
 * replaces that. A topic that has none by synthesis gets none, or its other publishers would lose their access.
 */
export function letAlarmsPublish(scope: Construct, topic: ITopic): void {
  const { account } = Stack.of(scope);
  // Naming the alarms, or this stack's token, would make the topic's stack depend on this one.
  const conditions = { StringEquals: { "aws:SourceAccount": Token.isUnresolved(account) ? Aws.ACCOUNT_ID : account } };
  const allow = (actions: string[], resource: string) =>
    new PolicyStatement({
      principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
      actions,
      resources: [resource],
      conditions,
    });
  topic.masterKey?.addToResourcePolicy(allow(["kms:Decrypt", "kms:GenerateDataKey*"], "*"));
  Aspects.of(topic).add({
    visit(node) {
      if (node instanceof TopicPolicy) node.document.addStatements(allow(["sns:Publish"], topic.topicArn));
    },
  });
}
