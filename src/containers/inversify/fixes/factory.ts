import type { ts as TypeScript } from "ts-morph";
import { quote } from "../../../base/phrases.js";
import {
  apiDecoratorsOf,
  capitalisedName,
  declaredType,
  freeName,
  gettableMemberAt,
  insertion,
  isSameTarget,
  nodesIn,
  toGetter,
  Writer,
  type Change,
  type EditPoint,
  type Locate,
  type Member,
} from "../../../edit/index.js";
import { ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import type { Edge } from "../../../wiring/model.js";
import { bindingOf, isMadeAsynchronously, type BindingStatement } from "./binding.js";

const TOKEN_DECORATORS = ["inject", "multiInject"];
/** The decorators of an injection that a factory can stand for. */
const DECORATORS = [...TOKEN_DECORATORS, "named", "tagged", "optional"];

/** The arguments of each decorator of an injection, apart from the token. */
type Constraints = Map<string, string[]>;

/** Injects a factory in a member's stead, and binds that factory beside the target. */
export function injectFactory(editPoint: EditPoint, edge: Edge, locate: Locate, version: number): Change[] {
  const binding = bindingOf(edge.to, locate);
  const member = binding && gettableMemberAt(editPoint, edge, { hooks: ["postConstruct", "preDestroy"] });
  if (!binding || !member || member.value) return [];
  const decorators = apiDecoratorsOf(editPoint, member.source, DECORATORS);
  if (!decorators || isMadeAsynchronously(edge.to, locate)) return [];
  const constraints: Constraints = new Map();
  for (const [name, call] of decorators) {
    // The binding has its own spelling of the token.
    const args = TOKEN_DECORATORS.includes(name) ? [] : call.arguments;
    if (!args.every((each) => meansTheSame(each, editPoint, binding.editPoint))) return [];
    constraints.set(
      name,
      args.map((each) => each.getText()),
    );
  }
  const identifier = factoryIdentifier(edge.token, constraints);
  const getter = factoryGetter(editPoint, member, edge, { identifier, isOptional: decorators.has("optional") });
  return getter ? [getter, ...bindFactory(binding, identifier, constraints, version)] : [];
}

function factoryIdentifier(token: string, constraints: Constraints): string {
  const values = ["named", "tagged"].flatMap((name) => constraints.get(name) ?? []);
  const words = [constraints.has("multiInject") ? `${token}[]` : token, ...values];
  return `Factory<${words.join(" ").replace(/["'`]/g, "")}>`;
}

function factoryGetter(
  editPoint: EditPoint,
  member: Member,
  { to }: Edge,
  { identifier, isOptional }: { identifier: string; isOptional: boolean },
): Change | undefined {
  const { document } = editPoint;
  const { source } = member;
  const name = freeName(member, ...["get", "resolve"].map((verb) => verb + capitalisedName(member)));
  const type = declaredType(member);
  if (!name || !type) return undefined;
  const writer = new Writer(editPoint);
  const marks = [`@${writer.use("inject")}(${document.quoted(identifier)})`];
  if (isOptional) marks.push(`@${writer.use("optional")}()`);
  const gap = (/^@.*[\r\n]/.test(source.getText()) && document.breakBefore(source)) || " ";
  // A required parameter may not follow an optional one, so a `?` stays.
  const sign = !ts.isParameter(source) ? "!" : source.questionToken ? "?" : "";
  const change = toGetter(writer, member, {
    value: `this.${name}${isOptional ? "?." : sign === "?" ? "!" : ""}()`,
    type,
    isCached: to.scope !== "singleton" || to.kind === "alias" || /\]$|Array</.test(type),
    substitute: `${marks.join(" ")}${gap}private readonly ${name}${sign}: () => ${type}`,
    description: `get ${quote(member.fullName)} on first use, from the factory ${quote(identifier)}`,
  });
  return writer.lacksName ? undefined : change;
}

function bindFactory(
  { editPoint, statement, callee, identifier }: BindingStatement,
  name: string,
  constraints: Constraints,
  version: number,
): Change[] {
  const { document } = editPoint;
  const method = constraints.has("multiInject") ? "getAll" : "get";
  const get = (version > 6 ? laterGet : getOf6)(
    method,
    identifier,
    constraints.get("named"),
    constraints.get("tagged"),
  );
  const type = version > 6 ? "<() => unknown>" : "";
  const text = `${callee}${type}(${document.quoted(name)}).toFactory((context) => () => ${get})${document.semicolon}`;
  // An earlier fix may have bound it.
  const bindsIt = ({ expression, arguments: [first] }: TypeScript.CallExpression): boolean =>
    expression.getText() === callee && !!first && ts.isStringLiteral(first) && first.text === name;
  if (nodesIn(document.tree).filter(ts.isCallExpression).some(bindsIt)) return [];
  const lineBreak = document.breakBefore(statement);
  const edit = lineBreak
    ? insertion(document.pastComments(statement.end), lineBreak + text)
    : insertion(statement.end, `${statement.getText().endsWith(";") ? "" : ";"} ${text}`);
  return [{ ...new Writer(editPoint).change(statement, `bind the factory ${quote(name)}`, []), sharedEdits: [edit] }];
}

function getOf6(method: string, identifier: string, name?: string[], tag?: string[]): string {
  const suffix = name ? "Named" : tag ? "Tagged" : "";
  return `context.container.${method}${suffix}(${[identifier, ...(name ?? tag ?? [])].join(", ")})`;
}

function laterGet(method: string, identifier: string, name?: string[], tag?: string[]): string {
  const options = [
    ...(name ? [`name: ${name[0]}`] : []),
    ...(tag ? [`tag: { key: ${tag[0]}, value: ${tag[1]} }`] : []),
  ];
  return `context.${method}(${identifier}${options.length > 0 ? `, { ${options.join(", ")} }` : ""})`;
}

function meansTheSame(expression: TypeScript.Expression, here: EditPoint, there: EditPoint): boolean {
  const isBoolean = expression.kind === ts.SyntaxKind.TrueKeyword || expression.kind === ts.SyntaxKind.FalseKeyword;
  if (isBoolean || ts.isLiteralExpression(expression)) return true;
  const [first = ""] = dottedName(expression) ?? [];
  const [a, b] = [here, there].map(({ document, sources }) => sources.names.resolve(document.file, [first]));
  return !!b && isSameTarget(a, b) && !there.document.file.imported.get(first)?.typeOnly;
}
