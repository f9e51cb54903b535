import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import { nodesIn } from "../document.js";
import { accessOf } from "./class-users.js";
import { apiNameOf, calleeOf, type EditPoint } from "../edit-point.js";
import { nameOf, type Member } from "./member.js";

const TIMERS = ["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "requestAnimationFrame"];

/**
 * Whether constructing the class, or a subclass, may read the member. A callback counts unless it is known to run later,
 * because a simulation does not see what a library calls at once.
 */
export function isUsedInConstruction(editPoint: EditPoint, member: Member): boolean {
  const roots = membersOfFamily(member).filter(
    (each) => ts.isConstructorDeclaration(each) || (ts.isPropertyDeclaration(each) && !isCallback(each.initializer)),
  );
  return isReachedFrom(roots, editPoint, member);
}

/** Whether a method that the container calls while it creates or destroys the object may read the member. */
export function isUsedInHook(editPoint: EditPoint, member: Member): boolean {
  const { hooks = [] } = editPoint.syntax;
  const namesOf = (method: TypeScript.ClassElement): (string | undefined)[] => [
    nameOf(method),
    ...decoratorsOf(method).map(({ expression }) => apiNameOf(editPoint, expression) ?? calleeOf(expression)?.at(-1)),
  ];
  const roots = membersOfFamily(member).filter((each) => namesOf(each).some((name) => name && hooks.includes(name)));
  return isReachedFrom(roots, editPoint, member);
}

function membersOfFamily({ owner, users }: Member): TypeScript.ClassElement[] {
  return [owner, ...users.subclasses].flatMap(({ members }) => [...members]);
}

function isReachedFrom(roots: TypeScript.Node[], editPoint: EditPoint, member: Member): boolean {
  const members = membersOfFamily(member);
  const reached = new Set(roots);
  for (const root of reached) {
    const later = new Set<TypeScript.Node | undefined>(
      nodesIn(root).flatMap((node) => callbacksPutOffBy(editPoint, node)),
    );
    const names = nodesIn(root, (node) => node === member.assignment || later.has(node)).flatMap(namesReadFromThis);
    if (names.includes(member.name)) return true;
    for (const each of members) if (names.includes(nameOf(each) ?? "")) reached.add(each);
  }
  return false;
}

function namesReadFromThis(node: TypeScript.Node): string[] {
  if (ts.isVariableDeclaration(node) && node.initializer?.kind === ts.SyntaxKind.ThisKeyword)
    return nodesIn(node.name).flatMap((each) => (ts.isIdentifier(each) ? each.text : []));
  const access = accessOf(node);
  return access?.isOnThis ? [access.name] : [];
}

function callbacksPutOffBy(editPoint: EditPoint, node: TypeScript.Node): TypeScript.Node[] {
  if (!ts.isCallExpression(node)) return [];
  const isTimer = TIMERS.includes(calleeOf(node)?.at(-1) ?? "");
  const isScheduler = editPoint.syntax.schedulers?.includes(apiNameOf(editPoint, node) ?? "");
  return isTimer || isScheduler ? node.arguments.filter(isCallback) : [];
}

function isCallback(node: TypeScript.Node | undefined): boolean {
  return !!node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node));
}
