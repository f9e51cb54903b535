import { groupBy } from "../../base/collections.js";
import {
  foreignBaseOf,
  is,
  lineageOf,
  nameOf,
  propertyEntry,
  truthOf,
  type ClassValue,
} from "../../interpreter/index.js";
import { isEdge, type Component } from "../../wiring/model.js";
import type { ShortLived } from "../../wiring/wrong-objects.js";
import { isOnClass } from "../kit/index.js";
import { findOnClass, isMidwayCore } from "./annotations.js";

/** Midway throws when it fills a singleton's property with a request-scoped class that does not allow a downgrade. */
export function refusedScopes(components: Component[]): ShortLived[] {
  const properties = components
    .flatMap(({ scope, injections }) => (scope === "singleton" ? injections.filter(isEdge) : []))
    .filter(({ via, to }) => via === "field" && to.scope === "request" && !!to.class && !mayAllowDowngrade(to.class));
  return [...groupBy(properties, ({ to }) => to)].map(([component, refusedAt]) => ({ component, refusedAt }));
}

/** A package's base class may do so too, and so may a decorator or a scope that was not followed. */
function mayAllowDowngrade(start: ClassValue): boolean {
  if (foreignBaseOf(start) !== undefined) return true;
  return lineageOf(start).some((owner) => {
    const [scope, options] = findOnClass(owner, "Scope")?.args ?? [];
    const isUnread = scope && !/(?:Request|Singleton|Prototype)$/.test(nameOf(scope.value));
    const allows = is(options?.value, "object")
      ? truthOf(propertyEntry(options.value, "allowDowngrade")?.value) !== false
      : options !== undefined;
    const isForeign = owner.annotations.some(
      (each) => isOnClass(each) && !!each.package && !isMidwayCore(each.package),
    );
    return isUnread || allows || isForeign || owner.opaqueDecorators.some(isOnClass);
  });
}
