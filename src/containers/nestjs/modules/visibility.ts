import { identityOf } from "../../../interpreter/index.js";
import type { NestModule } from "./modules.js";

/** The modules that a module imports and exports. */
export function reExportsOf({ imports, exports }: NestModule): NestModule[] {
  return imports.filter(({ type }) => exports.has(identityOf(type)));
}

/** The modules whose exports a module sees, in NestJS's order: its imports and what they re-export, then the global ones. */
export function visibleModules(
  module: NestModule,
  globals: NestModule[],
  passedOnBy: (module: NestModule) => NestModule[] = reExportsOf,
): NestModule[] {
  const visible = new Set<NestModule>();
  const pending = [...module.imports, ...globals].reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visible.has(next)) continue;
    visible.add(next);
    const passedOn = passedOnBy(next);
    if (passedOn.length > 0) pending.push(...passedOn.toReversed());
  }
  return [...visible];
}
