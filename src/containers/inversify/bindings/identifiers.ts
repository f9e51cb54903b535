import { intendedValue, is, unknown, type Entry, type Program, type Value } from "../../../interpreter/index.js";
import type { ServiceTarget } from "./bindings.js";

/** The function in `new LazyServiceIdentifier(() => X)`. */
export function lazyIdentifierOf(id: Value): Entry | undefined {
  return is(id, "object") ? id.properties.get("unwrap") : undefined;
}

/** The identifier that is meant, once all files have loaded. */
export function meantIdentifier(program: Program, id: Value): Value {
  const lazy = lazyIdentifierOf(id);
  const meant = intendedValue(lazy ? program.call(lazy.value, [], lazy.site) : id);
  return meant === undefined ? unknown("it evaluates to undefined") : meant;
}

/** The target with the identifier that is meant. */
export function meantTarget(program: Program, target: ServiceTarget): ServiceTarget {
  return { ...target, id: meantIdentifier(program, target.id) };
}
