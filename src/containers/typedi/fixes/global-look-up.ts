import type { ts as TypeScript } from "ts-morph";
import type { Edge } from "../../../wiring/model.js";
import { ts } from "../../../facts/compiler.js";
import { dottedName } from "../../../facts/convert-type.js";
import { quote } from "../../../base/phrases.js";
import type { Change } from "../../../edit/change.js";
import { nodesIn } from "../../../edit/document.js";
import { apiDecoratorsOf, calleeOf, classNamedBy, injectionAt, thunkIn, type EditPoint } from "../../../edit/edit-point.js";
import { declaredType, gettableMemberAt, toGetter } from "../../../edit/members/getter.js";
import { importAsValue } from "../../../fix/changes/imports.js";
import { nameOf, variablesIn, type Member } from "../../../edit/members/member.js";
import { Writer } from "../../../edit/writer.js";

/** The call that fills a member, if it is the look-up at the edit point and means the same in a getter. */
export function lookUpIn(
  { document, offset }: EditPoint,
  { value, ownConstructor }: Member,
): TypeScript.CallExpression | undefined {
  let call = value;
  while (call && (ts.isAsExpression(call) || ts.isNonNullExpression(call) || ts.isParenthesizedExpression(call)))
    call = call.expression;
  if (!call || !ts.isCallExpression(call) || document.nodesAt(offset).find(ts.isCallExpression) !== call)
    return undefined;
  const locals = (ownConstructor ? nodesIn(ownConstructor) : []).flatMap((node) =>
    ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node) ? (nameOf(node) ?? []) : [],
  );
  return variablesIn(call).some(({ text }) => locals.includes(text)) ? undefined : call;
}

/** Moves the expression that fills a member into a getter. */
export function moveLookUp(editPoint: EditPoint, member: Member, isCached: boolean): Change[] {
  const change = toGetter(new Writer(editPoint), member, {
    value: editPoint.document.textOf(member.value!),
    type: declaredType(editPoint, member),
    isCached,
    description: `look ${quote(member.fullName)} up on first use`,
  });
  return change ? [change] : [];
}

/** Turns an injection into a getter that asks the container which every file can import. */
export function lookUpInGlobalContainer(editPoint: EditPoint, edge: Edge): Change[] {
  const { document, syntax } = editPoint;
  const { globalContainer: container } = syntax;
  const member = container && gettableMemberAt(editPoint, edge);
  if (!container || !member) return [];
  const hiding = (changes: Change[]): Change[] => changes.map((change) => ({ ...change, hides: edge }));
  const isCached = edge.to.scope !== "singleton";
  if (member.value) {
    const call = lookUpIn(editPoint, member);
    const isGet = call && Object.values(container.methods).includes(calleeOf(call)?.at(-1) ?? "");
    return isGet ? hiding(moveLookUp(editPoint, member, isCached)) : [];
  }
  const decorators = apiDecoratorsOf(editPoint, member.source, Object.keys(container.methods));
  if (!decorators || hasScopes(editPoint)) return [];
  const [[decorator, call] = [syntax.injectors![0]!]] = decorators;
  const written = call?.arguments[0];
  const token = (written && thunkIn(written)?.body) ?? written ?? injectionAt(editPoint)?.type?.typeName;
  const type = declaredType(editPoint, member);
  if (!token || ts.isBlock(token) || !type) return [];
  const writer = new Writer(editPoint);
  const lookUp = `${writer.use(container.name)}.${container.methods[decorator]}(${document.textOf(token)})`;
  const isExact = type === document.textOf(token) && classNamedBy(editPoint, token);
  const description = `look ${quote(member.fullName)} up on first use, with ${quote(lookUp)}`;
  const change = toGetter(writer, member, {
    value: isExact ? lookUp : `${lookUp} as ${type}`,
    type,
    isCached,
    description,
  });
  const isTypeOnly = importAsValue(editPoint, dottedName(token)?.[0] ?? "");
  return change && !writer.lacksName && !isTypeOnly ? hiding([change]) : [];
}

/** Turns a class's injection of itself into a getter that gives `this`. */
export function useThis(editPoint: EditPoint, edge: Edge): Change[] {
  const { from, to } = edge;
  const member =
    editPoint.syntax.isSelfThis && from === to && to.scope !== "prototype" && gettableMemberAt(editPoint, edge);
  if (!member || member.owner.name?.text !== to.class?.name) return [];
  const description = `let ${quote(member.fullName)} give \`this\`, and remove the injection`;
  const getter = { value: "this", type: declaredType(editPoint, member), isCached: false, description };
  const change = toGetter(new Writer(editPoint), member, getter);
  return change ? [{ ...change, hides: edge }] : [];
}

/** Whether any file makes a scoped container, whose services the global one would not give. */
function hasScopes({ files, sources, documents, syntax }: EditPoint): boolean {
  const { name, scopedBy } = syntax.globalContainer!;
  return files.some((file) =>
    [...file.imported.values()].some((imported) => {
      const target = sources.names.imported(file, imported);
      const isContainer =
        target.kind === "external" &&
        syntax.packages.includes(target.package) &&
        [name, "default", ""].includes(target.name);
      const tree = isContainer ? documents.open(file.path)?.tree : undefined;
      const accesses = tree ? nodesIn(tree).filter(ts.isPropertyAccessExpression).map(dottedName) : [];
      return accesses.some((names) => names?.[0] === imported.local && names.at(-1) === scopedBy);
    }),
  );
}
