import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { either } from "../values/choices.js";
import { annotationsOn } from "../values/classes.js";
import { external, isCompound, unknown, type ClassValue, type Value } from "../values/value.js";
import type { InterpreterState } from "./state.js";

export const REPLACED = unknown("it may be replaced by a decorator that could not be read");

/** Set if a member has a decorator that could not be read, and which is no part of the container's own API. */
export function unreadDecoratorOn({ api }: InterpreterState, owner: ClassValue, key: string): Assumption | undefined {
  const isOpaque = (site: Site): boolean =>
    owner.opaqueDecorators.some((each) => each.member === key && each.site === site);
  const decorator = annotationsOn(owner, key).find(({ package: from, name, site }) => {
    if (api.knowsDecorator?.(name)) return false;
    return from === undefined ? isOpaque(site) : !api.isContainerApi?.(external(from, name));
  });
  return decorator && assume("replaced-by-decorator", decorator.site);
}

/** The first value of a decorated field. A decorator may supply another, as those that read settings do. */
export function decoratedValue(state: InterpreterState, owner: ClassValue, key: string, value: Value): Value {
  const assumption = isCompound(value) ? undefined : unreadDecoratorOn(state, owner, key);
  return assumption ? either([value, REPLACED], assumption) : value;
}
