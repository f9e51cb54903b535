import { fieldsNeededBy, type MemberUse } from "../link/observe/probes.js";
import type { Program } from "../link/program.js";
import { is, type ClassValue, type Value } from "../link/values/value.js";
import type { Component, EarlyUse, Injection } from "./model.js";

/** Building blocks that every container's reader uses. */

export function classComponent(owner: ClassValue, details: Partial<Component> = {}): Component {
  return {
    name: owner.name,
    kind: "class",
    scope: "singleton",
    site: owner.site,
    class: owner,
    injections: [],
    ...details,
  };
}

export function addInjection(from: Component, details: Omit<Injection, "from">): Injection {
  const injection = { from, ...details };
  from.injections.push(injection);
  return injection;
}

/** The file that declares a class token, for `Injection.tokenFile`. */
export function fileOfToken(token: Value): string | undefined {
  return is(token, "class") ? token.site.file : undefined;
}

/** Says of each use of `target` which of its fields that needs. */
export function earlyUsesOf(
  program: Program,
  target: Component | undefined,
  uses: MemberUse[],
  during: string,
): EarlyUse[] {
  const owner = target?.class;
  return owner ? uses.map((use) => ({ ...use, during, needs: fieldsNeededBy(program, owner, use) })) : [];
}
