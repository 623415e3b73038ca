import { env } from "./synthesize.ts";

const PSEUDO = { "AWS::AccountId": env.account, "AWS::Region": env.region, "AWS::Partition": "aws" };
const local = `${env.region}:${env.account}`;
const ARNS = {
  "AWS::S3::Bucket": (name) => `arn:aws:s3:::${name}`,
  "AWS::Logs::LogGroup": (name) => `arn:aws:logs:${local}:log-group:${name}:*`,
  "AWS::SQS::Queue": (name) => `arn:aws:sqs:${local}:${name}`,
  "AWS::Lambda::Function": (name) => `arn:aws:lambda:${local}:function:${name}`,
};

/**
 * A synthesized template as it would be once deployed, with every reference filled in.
 * A resource is named by its logical ID, unless `names` gives another.
 */
export function deployed(template, names = {}) {
  const nameOf = (id) => PSEUDO[id] ?? names[id] ?? id;
  const intrinsics = {
    Ref: nameOf,
    "Fn::GetAtt": ([id, attribute]) =>
      attribute === "Arn" ? (ARNS[template.Resources[id].Type] ?? String)(nameOf(id)) : `${nameOf(id)}.${attribute}`,
    "Fn::Join": ([separator, parts]) => parts.join(separator),
    "Fn::Sub": (text) => text.replace(/\$\{(.*?)\}/g, (_, id) => nameOf(id)),
    "Fn::ImportValue": (name) => `imported:${name}`,
  };
  function resolve(value) {
    if (Array.isArray(value)) return value.map(resolve);
    if (typeof value !== "object" || value === null) return value;
    const entries = Object.entries(value).map(([key, inner]) => [key, resolve(inner)]);
    const [key, argument] = entries[0] ?? [];
    return key in intrinsics ? intrinsics[key](argument) : Object.fromEntries(entries);
  }

  const resources = Object.entries(template.Resources).map(
    ([id, { Type, Properties, DeletionPolicy, DependsOn = [] }]) => ({
      ...resolve(Properties),
      id,
      name: nameOf(id),
      type: Type,
      deletionPolicy: DeletionPolicy,
      dependsOn: DependsOn,
    }),
  );
  const all = (type, prefix = "") => resources.filter((found) => found.type === type && found.id.startsWith(prefix));
  function one(type, prefix) {
    const found = all(type, prefix);
    if (found.length !== 1) throw new Error(`Found ${found.length} of ${type} ${prefix ?? ""}.`);
    return found[0];
  }
  const statementsOf = (role) =>
    all("AWS::IAM::Policy")
      .filter(({ Roles }) => Roles.some((name) => name.startsWith(role)))
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement);

  return {
    all,
    one,
    statementsOf,
    definition: (prefix) => JSON.parse(one("AWS::StepFunctions::StateMachine", prefix).DefinitionString),
    /** Whether the policies of the role whose name starts with `role` allow a request. */
    allows: (role, action, resource, context = {}) => allows(statementsOf(role), { action, resource, context }),
  };
}

function matches(pattern, value) {
  return new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "s").test(value);
}

const OPERATORS = {
  StringLike: matches,
  StringEqualsIgnoreCase: (wanted, value) => wanted.toLowerCase() === value.toLowerCase(),
};

// As IAM decides: a Deny wins, and otherwise there must be an Allow.
function allows(statements, { action, resource, context }) {
  const some = (patterns, value, test = matches) =>
    value !== undefined && [patterns].flat().some((pattern) => test(pattern, value));
  const holds = ([operator, keys]) =>
    Object.entries(keys).every(([key, wanted]) => some(wanted, context[key], OPERATORS[operator] ?? unknown(operator)));
  const effects = statements
    .filter(({ Action, Resource }) => some(Action, action) && some(Resource, resource))
    .filter(({ Condition = {} }) => Object.entries(Condition).every(holds))
    .map(({ Effect }) => Effect);
  return effects.includes("Allow") && !effects.includes("Deny");
}

function unknown(operator) {
  throw new Error(`Teach this helper the operator ${operator}.`);
}
