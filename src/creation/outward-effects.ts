import { CONVENTIONS } from "../base/conventions.js";
import { siteIn, type Site } from "../base/site.js";
import { namesIn } from "../facts/function-names.js";
import type { CallSyntax, Expression, FunctionSyntax } from "../facts/syntax.js";
import { walk, type SyntaxNode } from "../facts/walk.js";
import { findMember, functionOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";
import { changesReceiver, isThis, memberChainOf, methodOf } from "./member-accesses.js";

/** These only run the callbacks that they are given, which are looked at by themselves. */
const RUNS_CALLBACKS = /^(?:forEach|map|all|allSettled|then|catch|finally|setTimeout|setImmediate)$/;

/** A call or assignment by which some code acts on more than its own object. */
interface Effect {
  site: Site;
  /** `start` is that of a timer or a connection. */
  kind: "start" | "listen" | "other";
}

/**
 * Where a hook or a constructor does something that a second instance would do again. A constructor counts only if it
 * starts a timer or a connection, or a listener that acts on more than its own object.
 */
export function repeatedWorkOf(owner: ClassValue, method: string): Site | undefined {
  const effects = outwardEffectsOf(owner, method);
  const [start, listen, other] = ["start", "listen", "other"].map((kind) => effects.find((each) => each.kind === kind));
  const repeated = method === "constructor" ? (start ?? (other && listen)) : (start ?? listen ?? other);
  return repeated?.site;
}

/**
 * The effects of a method beyond filling its own fields and logging, itself or through its class's other methods. A
 * call whose result is kept counts as a way to fill a field, and one whose result is dropped is made for its effect.
 */
function outwardEffectsOf(owner: ClassValue, method: string): Effect[] {
  const effects: Effect[] = [];
  const names = new Set([method]);
  for (const name of names) {
    const found = findMember(owner, (member) => member.name === name && !member.static);
    const code = functionOf(found?.member);
    if (!found || !code) continue;
    const { file } = found.owner.site;
    const within = { code, owner, file, hook: method };
    walk(code, file, (node) => {
      const own = node.kind === "member" && isThis(node.object) && node.key;
      if (typeof own === "string") names.add(own);
      const called = node.kind === "call" || node.kind === "new" ? node : undefined;
      const name = called ? calledName(called) : "";
      const kind = effectKindOf(name);
      const effect = kind === "other" ? effectIn(node, within) : called;
      if (effect) effects.push({ site: siteIn(file, effect.at), kind });
      // Nothing takes the result of a listener.
      for (const listener of kind === "listen" ? called!.args : []) {
        const value = listener.kind === "function" && listener.body.kind !== "deferred" ? listener.body : undefined;
        const inner = value && effectIn({ kind: "evaluate", value }, within);
        if (inner) effects.push({ site: siteIn(file, inner.at), kind: "other" });
      }
      return true;
    });
  }
  return effects;
}

function effectKindOf(callee: string): Effect["kind"] {
  if (CONVENTIONS.startsWork.pattern.test(callee)) return "start";
  return CONVENTIONS.addsListener.pattern.test(callee) ? "listen" : "other";
}

/** Whether a method has any statement but calls that log. */
export function doesMoreThanLog(code: FunctionSyntax, file: string): boolean {
  let doesMore = false;
  walk(code, file, (node) => {
    if (node.kind === "call" && isLogging(node)) return false;
    doesMore ||= node.kind === "call" || node.kind === "assign" || node.kind === "throw";
    return !doesMore;
  });
  return doesMore;
}

function effectIn(
  node: SyntaxNode,
  { code, owner, file, hook }: { code: FunctionSyntax; owner: ClassValue; file: string; hook: string },
): (Expression & { kind: "call" | "new" | "assign" }) | undefined {
  const isOuter = (root: Expression): boolean => root.kind === "name" && namesIn(code, file).free.has(root.name);
  if (node.kind === "assign") return isOuter(rootOf(node.target)) ? node : undefined;
  // A hook's own result goes to the container, which only waits for it.
  const isOfHook = node.kind === "return" && code.name === hook;
  const dropped = node.kind === "evaluate" || isOfHook ? withoutWrapping(node.value) : undefined;
  if (dropped?.kind !== "call" || dropped.callee.kind === "super" || isLogging(dropped)) return undefined;
  const [name, root, [first]] = [calledName(dropped), rootOf(dropped), memberChainOf(dropped)];
  // A process ends only once.
  if (name === "exit" || RUNS_CALLBACKS.test(name) || effectKindOf(name) !== "other") return undefined;
  if (!isThis(root)) return isOuter(root) || !changesReceiver(name) ? dropped : undefined;
  const member = findMember(owner, (each) => each.name === first?.key)?.member;
  return functionOf(member) || (member?.value && changesReceiver(name)) ? undefined : dropped;
}

/** The call in `await call()`, `void call()` or `call().catch(…)`. */
function withoutWrapping(node: Expression | undefined): Expression | undefined {
  let inner = node;
  for (;;) {
    if (inner?.kind === "await") inner = inner.value;
    else if (inner?.kind === "unary") inner = inner.operand;
    else if (inner?.kind === "call" && inner.callee.kind === "member" && /^(?:catch|finally)$/.test(calledName(inner)))
      inner = inner.callee.object;
    else return inner;
  }
}

function rootOf(node: Expression): Expression {
  let root = memberChainOf(node)[0]?.object ?? node;
  while (root.kind === "call") root = root.callee;
  return root;
}

function calledName(call: CallSyntax): string {
  return call.callee.kind === "name" ? call.callee.name : (methodOf(call) ?? "");
}

function isLogging(call: CallSyntax): boolean {
  const root = rootOf(call);
  const names = [root.kind === "name" ? root.name : "", ...memberChainOf(call).map(({ key }) => key)];
  return names.some((name) => typeof name === "string" && CONVENTIONS.logger.pattern.test(name));
}
