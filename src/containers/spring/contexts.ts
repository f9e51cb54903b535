import { relative } from "node:path";
import { picomatch } from "../../workspace/globs.js";
import { InputError } from "../../base/input-error.js";
import { toPosix, withForwardSlashes } from "../../workspace/workspace.js";
import type { Bean } from "./beans.js";
import type { ContextOption } from "./options.js";

/** By name. The root context has none, so it is `undefined`. */
export type ContextParents = Map<string | undefined, string | undefined>;

/** Each context's parent, once the contexts are known to form a tree. */
export function parentsOf(contexts: ContextOption[]): ContextParents {
  const parents: ContextParents = new Map();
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

/** Puts each bean in the first context that includes its file. */
export function assignContexts(beans: Bean[], contexts: ContextOption[], configDirectory: string): void {
  const matchers = contexts.map(({ name, include }) => ({
    name,
    matches: picomatch()(include.map(withForwardSlashes)),
  }));
  for (const { component } of beans) {
    const path = toPosix(relative(configDirectory, component.site.file));
    component.module = matchers.find(({ matches }) => matches(path))?.name;
  }
}
