import { InputError } from "../../config/input-error.js";
import type { ContextOption } from "./options.js";

/** Each context's parent, once the contexts are known to form a tree. */
export function parentsOf(contexts: ContextOption[]): Map<string | undefined, string | undefined> {
  const parents = new Map<string | undefined, string | undefined>();
  for (const { name, parent, include } of contexts) {
    if (parents.has(name)) throw new InputError(`config: two contexts are named "${name}"`);
    if (include.includes("")) throw new InputError(`config: context "${name}" includes an empty glob`);
    if (parent !== undefined && !contexts.some((each) => each.name === parent)) {
      throw new InputError(`config: the parent of context "${name}" is "${parent}", which is no context`);
    }
    parents.set(name, parent);
  }
  for (const { name, parent } of contexts) {
    const ancestors = new Set([parent]);
    for (const each of ancestors) ancestors.add(parents.get(each));
    if (ancestors.has(name)) throw new InputError(`config: context "${name}" is its own ancestor`);
  }
  return parents;
}
