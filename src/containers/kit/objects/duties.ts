import { repeatedWorkOf } from "../../../creation/outward-effects.js";
import type { ClassValue } from "../../../interpreter/index.js";
import type { Duty } from "../../../wiring/wrong-objects.js";

/** The work that each instance of a class starts, in these hooks or in its constructor. */
export function workStartedBy(owner: ClassValue, hooks: string[]): Duty[] {
  return [...hooks, "constructor"].flatMap((name): Duty[] => {
    const site = repeatedWorkOf(owner, name);
    return site ? [{ kind: "hook", name, site }] : [];
  });
}
