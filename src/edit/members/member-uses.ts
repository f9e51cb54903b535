import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts } from "../../facts/compiler.js";
import { nodesIn } from "../document.js";
import { accessOf } from "./class-users.js";
import { apiNameOf, calleeOf, type EditPoint } from "../edit-point.js";
import { nameOf, type Member } from "./member.js";

const TIMERS = ["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "requestAnimationFrame"];

/** When a container runs the code of a class. */
export interface LifeCycle {
  /** The methods, or their decorators, in which it is too early or too late for a first look-up. */
  hooks?: string[];
  /** The container's functions that never call their callback at once. */
  schedulers?: string[];
}

/**
 * Whether constructing the class, or a subclass, may read the member. A callback counts unless it is known to run later,
 * because a simulation does not see what a library calls at once.
 */
export function isUsedInConstruction(editPoint: EditPoint, member: Member, { schedulers }: LifeCycle = {}): boolean {
  const roots = membersOfFamily(member).filter(
    (each) => ts.isConstructorDeclaration(each) || (ts.isPropertyDeclaration(each) && !isCallback(each.initializer)),
  );
  return isReachedFrom(roots, editPoint, member, schedulers);
}

/** Whether a method that the container calls while it creates or destroys the object may read the member. */
export function isUsedInHook(editPoint: EditPoint, member: Member, { hooks = [], schedulers }: LifeCycle): boolean {
  const namesOf = (method: TypeScript.ClassElement): (string | undefined)[] => [
    nameOf(method),
    ...decoratorsOf(method).map(({ expression }) => apiNameOf(editPoint, expression) ?? calleeOf(expression)?.at(-1)),
  ];
  const roots = membersOfFamily(member).filter((each) => namesOf(each).some((name) => name && hooks.includes(name)));
  return isReachedFrom(roots, editPoint, member, schedulers);
}

function membersOfFamily({ owner, users }: Member): TypeScript.ClassElement[] {
  return [owner, ...users.subclasses].flatMap(({ members }) => [...members]);
}

function isReachedFrom(
  roots: TypeScript.Node[],
  editPoint: EditPoint,
  member: Member,
  schedulers: string[] = [],
): boolean {
  const members = membersOfFamily(member);
  const reached = new Set(roots);
  for (const root of reached) {
    const later = new Set<TypeScript.Node | undefined>(
      nodesIn(root).flatMap((node) => callbacksPutOffBy(editPoint, node, schedulers)),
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

function callbacksPutOffBy(editPoint: EditPoint, node: TypeScript.Node, schedulers: string[]): TypeScript.Node[] {
  if (!ts.isCallExpression(node)) return [];
  const isTimer = TIMERS.includes(calleeOf(node)?.at(-1) ?? "");
  const isScheduler = schedulers.includes(apiNameOf(editPoint, node) ?? "");
  return isTimer || isScheduler ? node.arguments.filter(isCallback) : [];
}

function isCallback(node: TypeScript.Node | undefined): boolean {
  return !!node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node));
}
