import { Scope } from "../values/scope.js";
import { is, isCompound, type NativeFunction, type Value } from "../values/value.js";

/** These fields hold no value, or none that belongs to the holder. A class's emitted types are read again by each program. */
const NOT_PARTS = new Set(["syntax", "site", "assumption", "madeUnder", "file", "origin", "emittedTypes"]);

/**
 * Every value, table, variable and scope that the roots lead to, short of those that are known. It gives nothing if
 * any of them is tied to the program that made it, as a closure of ours may be. Fields are found by reflection, so that
 * a new kind of field is covered without a change here.
 */
export function placesBelow(
  roots: object[],
  ownScope: Scope,
  isKnown: (place: object) => boolean,
): Set<object> | undefined {
  const places = new Set<object>();
  const pending: unknown[] = [...roots];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part === "function") return undefined;
    if (typeof part !== "object" || part === null) continue;
    if (isPlace(part)) {
      if (places.has(part) || isKnown(part)) continue;
      places.add(part);
    }
    if (part instanceof Scope) {
      if (part.constructor !== Scope || (!part.parent && part !== ownScope)) return undefined;
      pending.push(part.parent, part.frame.self, part.frame.home);
      for (const variable of part.variables.values()) {
        places.add(variable);
        pending.push(variable.value);
      }
    } else if (Array.isArray(part) || part instanceof Map || part instanceof Set) {
      for (const item of part.values()) pending.push(item);
    } else if (is(part as Value, "native")) {
      pending.push((part as NativeFunction).holds ?? (part as NativeFunction).call);
    } else {
      // To read an iterator uses it up, which is no write that a program is told of.
      if ("isIterator" in part) return undefined;
      for (const key in part) if (!NOT_PARTS.has(key)) pending.push(part[key as keyof object]);
    }
  }
  return places;
}

/** The other objects, such as entries, are each held by one place and change only with that. */
function isPlace(part: object): boolean {
  return part instanceof Map || part instanceof Scope || ("kind" in part && !isImmutable(part as Value));
}

/** Whether a value never changes, and holds nothing that may. */
export function isImmutable(value: Value): boolean {
  if (!isCompound(value) || value.kind === "namespace") return true;
  if (value.kind === "unknown") return !value.within && !value.onMember && !value.onCall && !value.onSet;
  return value.kind === "external" && !value.args && !value.isInstance && isImmutable(value.parent);
}

/** Gives a way to put a place back as it now is, with the lists and tables that it holds directly. */
export function snapshotOf(place: object): () => void {
  if (place instanceof Map) return contentsOf(place)!;
  const fields = { ...place };
  const contents = Object.values(fields).map(contentsOf);
  return () => {
    for (const key of Object.keys(place)) if (!(key in fields)) Reflect.deleteProperty(place, key);
    Object.assign(place, fields);
    for (const restore of contents) restore?.();
  };
}

function contentsOf(holder: unknown): (() => void) | undefined {
  if (!Array.isArray(holder) && !(holder instanceof Map) && !(holder instanceof Set)) return undefined;
  const entries: [unknown, unknown][] = [...holder.entries()];
  return () => {
    if (Array.isArray(holder)) holder.length = 0;
    else holder.clear();
    for (const [key, item] of entries) {
      if (Array.isArray(holder)) holder.push(item);
      else if (holder instanceof Map) holder.set(key, item);
      else holder.add(item);
    }
  };
}
