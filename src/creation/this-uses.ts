import { siteIn, type Site } from "../base/site.js";
import type { Expression, FunctionSyntax } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import { constructorOf, findMember, functionOf, lineageOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";

/** The members of `this` that some code touches, each with the first place where it does. */
export interface ThisUses {
  reads: Map<string, Site>;
  writes: Map<string, Site>;
}

function memberOfThis(node: Expression): string | undefined {
  return node.kind === "member" && node.object.kind === "this" && typeof node.key === "string" ? node.key : undefined;
}

/** The members of `this` that a function uses itself, with the arrow functions in it. */
export function directThisUses(
  root: FunctionSyntax,
  file: string,
  uses: ThisUses = { reads: new Map(), writes: new Map() },
): ThisUses {
  walk(root, file, (node) => {
    if (node.kind === "class" || (node.kind === "function" && node !== root && !node.arrow)) return false;
    if (node.kind !== "assign" && node.kind !== "member") return true;
    const [name, table] =
      node.kind === "assign" ? [memberOfThis(node.target), uses.writes] : [memberOfThis(node), uses.reads];
    if (name !== undefined && !table.has(name)) table.set(name, siteIn(file, node.at));
    return true;
  });
  return uses;
}

/** The members of `this` that a function uses, with all the methods of `owner` that it names. */
export function thisUses(owner: ClassValue, root: FunctionSyntax, file: string): ThisUses {
  const uses = directThisUses(root, file);
  // The map grows as it is read.
  for (const name of uses.reads.keys()) {
    const found = findMember(owner, (member) => member.name === name && !member.static && member.role !== "field");
    const method = functionOf(found?.member);
    if (found && method) directThisUses(method, found.owner.site.file, uses);
  }
  return uses;
}

/** The members of `this` that a class's constructors name, themselves or through its methods. */
export function namedByConstructors(owner: ClassValue): Set<string> {
  const names = lineageOf(owner).flatMap((each) => {
    const own = functionOf(constructorOf(each));
    return own ? [...thisUses(owner, own, each.site.file).reads.keys()] : [];
  });
  return new Set(names);
}
