import { columnOf, lineOf, siteIn, type Site } from "../base/site.js";
import type { CallSyntax, Expression, MemberSyntax } from "../facts/syntax.js";
import { walk, type SyntaxNode } from "../facts/walk.js";

/**
 * - `assign`: the member gets a new value. `append` assigns a longer copy of the list that it held.
 * - `change`: the object in the member is changed. `grow` is a change that adds an entry.
 * - `count`: a number in the member is advanced. `draw` is a count whose result is used.
 * - `hand-on`: the whole object is used, and no member of it.
 */
type AccessKind = "read" | "call" | "assign" | "append" | "change" | "grow" | "count" | "draw" | "hand-on";

/** One use of an object. */
export interface Access {
  kind: AccessKind;
  /** Empty for `hand-on`. */
  member: string;
  site: Site;
  /** For `call`. */
  args?: Expression[];
}

/** The methods by which arrays, maps, sets, subjects, emitters and signals change. */
const GROWS = /^(?:push|unshift|add|set)$/;
const CHANGES = /^(?:pop|shift|splice|delete|clear|next|update|emit)$/;

export function isThis(node: Expression): boolean {
  return node.kind === "this" || node.kind === "super";
}

export function changesReceiver(method: string): boolean {
  return GROWS.test(method) || CHANGES.test(method);
}

/** The name of the method that a call names. */
export function methodOf({ callee }: CallSyntax): string | undefined {
  return callee.kind === "member" && typeof callee.key === "string" ? callee.key : undefined;
}

/** The members on the way from an expression's root to its end, the root's own first: `a.b().c` has `a.b` and `….c`. */
export function memberChainOf(node: Expression): MemberSyntax[] {
  const chain: MemberSyntax[] = [];
  for (let next = node; next.kind === "member" || next.kind === "call";) {
    if (next.kind === "member") chain.unshift(next);
    next = next.kind === "member" ? next.object : next.callee;
  }
  return chain;
}

/**
 * The accesses that some code makes to an object, in the order of the source. `isObject` tells the expressions that
 * give it.
 */
export function accessesIn(code: SyntaxNode, file: string, isObject: (node: Expression) => boolean): Access[] {
  const accesses: Access[] = [];
  const aliases = new Set<string>();
  const isIt = (node: Expression): boolean => isObject(node) || (node.kind === "name" && aliases.has(node.name));
  // By place, since `a.b += 1` holds its target twice.
  const uses = new Map<string, Pick<Access, "kind" | "args">>();
  const placeOf = ({ at }: MemberSyntax): string => `${lineOf(at)}:${columnOf(at)}`;
  const note = (target: Expression, direct: Pick<Access, "kind" | "args">, deeper?: AccessKind): void => {
    const first = memberChainOf(target).find(({ object }) => isIt(object));
    const use = first === target ? direct : deeper && { kind: deeper };
    if (first && use && !uses.has(placeOf(first))) uses.set(placeOf(first), use);
  };
  walk(code, file, (node) => {
    if (node.kind === "evaluate") {
      // `a.b++` is an assignment, with the step taken off its result again.
      const done = node.value.kind === "binary" ? node.value.left : node.value;
      if (done.kind === "assign" && isCount(done)) note(done.target, { kind: "count" }, "grow");
    } else if (node.kind === "assign") {
      // Keeping the object in a field is part of its injection.
      if (isIt(node.target) && isIt(node.value)) return false;
      const isEntry = node.target.kind === "member" && typeof node.target.key !== "string" && !node.deletes;
      note(
        node.target,
        { kind: isCount(node) ? "draw" : isAppend(node) ? "append" : "assign" },
        isEntry ? "grow" : "change",
      );
    } else if (node.kind === "call" && !isIt(node)) {
      const method = methodOf(node) ?? "";
      const deeper = GROWS.test(method) ? "grow" : CHANGES.test(method) ? "change" : undefined;
      note(node.callee, { kind: "call", args: node.args }, deeper);
    } else if (node.kind === "declare" && node.value && isIt(node.value)) {
      if (typeof node.target === "string") aliases.add(node.target);
      else
        for (const { key } of node.target.elements)
          if (typeof key === "string") accesses.push({ kind: "read", member: key, site: siteIn(file, node.at) });
      return false;
    } else if (node.kind === "member" && typeof node.key === "string" && isIt(node.object)) {
      accesses.push({ kind: "read", ...uses.get(placeOf(node)), member: node.key, site: siteIn(file, node.at) });
      return false;
    } else if ((node.kind === "member" || node.kind === "name" || node.kind === "call") && isIt(node)) {
      accesses.push({ kind: "hand-on", member: "", site: siteIn(file, node.at) });
      return false;
    }
    return node.kind !== "class";
  });
  return accesses;
}

/** Whether an assignment is like `a.b = [...a.b, c]` or `a.b = a.b.concat(c)`. */
function isAppend({ target, value }: Expression & { kind: "assign" }): boolean {
  const isOld = (node: Expression): boolean =>
    node.kind === "member" && target.kind === "member" && node.key === target.key;
  if (value.kind === "array")
    return value.items.length > 1 && value.items.some((item) => item.kind === "spread" && isOld(item.value));
  if (value.kind !== "call" || value.callee.kind !== "member") return false;
  return value.callee.key === "concat" && isOld(value.callee.object);
}

/** Whether an assignment adds to what its target holds. */
function isCount({ target, value }: Expression & { kind: "assign" }): boolean {
  if (value.kind !== "binary" || (value.operator !== "+" && value.operator !== "-")) return false;
  return target.kind === "member" && value.left.kind === "member" && value.left.key === target.key;
}
