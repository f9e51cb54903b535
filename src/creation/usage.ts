import type { Expression } from "../facts/syntax.js";
import { walk } from "../facts/walk.js";
import { lineageOf } from "../interpreter/values/classes.js";
import type { ClassValue } from "../interpreter/values/value.js";
import { namedByConstructors } from "./this-uses.js";

/** How a class uses one of its injections. */
export interface Usage {
  /** The members of the injected object that it names. */
  members: string[];
  /** The methods that name any of them, in the order of the source. */
  usedIn: string[];
  isUsedInConstructor: boolean;
}

/** `name` is that of the field or constructor parameter that holds the injection. */
export function usageOf(owner: ClassValue, name: string): Usage {
  const members = new Set<string>();
  const usedIn = new Set<string>();
  for (const each of lineageOf(owner)) {
    for (const member of each.syntax.members) {
      const isInjected = (node: Expression): boolean =>
        (node.kind === "member" && node.object.kind === "this" && node.key === name) ||
        (node.kind === "name" && node.name === name && member.role === "constructor");
      if (!member.value) continue;
      walk(member.value, each.site.file, (node) => {
        if (node.kind !== "member" || typeof node.key !== "string" || !isInjected(node.object)) return true;
        members.add(node.key);
        usedIn.add(member.role === "field" && member.value?.kind !== "function" ? "constructor" : member.name);
        return true;
      });
    }
  }
  const duringConstruction = namedByConstructors(owner);
  const isUsedInConstructor = [...usedIn].some((user) => user === "constructor" || duringConstruction.has(user));
  return { members: [...members], usedIn: [...usedIn], isUsedInConstructor };
}
