import type { Assumption } from "../../base/caveat.js";
import type { ClassMemberSyntax } from "../../facts/syntax.js";
import { either } from "./choices.js";
import { functionOf, lineageOf, membersNamed } from "./classes.js";
import { identityOf } from "./identity.js";
import { is, isCompound, type ClassValue, type ObjectValue, type Value } from "./value.js";

/** A property as a look-up finds it, before any accessor has run. */
export interface Property {
  value?: Value;
  getter?: Value;
  setter?: Value;
  /** The class that declares the member with decorators. */
  decoratedIn?: ClassValue;
  /** Set if a write under a key that is not known may have replaced the member. */
  overwrittenUnder?: Assumption;
}

export type PropertyHolder = ObjectValue | ClassValue;

export function isPropertyHolder(value: Value): value is PropertyHolder {
  return is(value, "object") || is(value, "class");
}

/** Looks on the holder itself, and then on its classes. It has no effect. */
export function findProperty(holder: PropertyHolder, key: string): Property | undefined {
  if (holder.kind === "class") return inheritedProperty(holder, key, true);
  const owner = holder.instanceOf ?? holder.prototypeOf;
  return storedProperty(holder, key) ?? (owner && inheritedProperty(owner, key, false));
}

/** A member of `start` or of a class above it: a static member, or one on the prototype. */
export function inheritedProperty(start: ClassValue, key: string, isStatic: boolean): Property | undefined {
  for (const owner of lineageOf(start)) {
    const holder = isStatic ? owner : owner.prototype;
    const members = membersNamed(owner.syntax, key);
    const property = (holder && storedProperty(holder, key)) ?? declaredProperty(owner, members, isStatic);
    if (!property) continue;
    if (members.some(({ decorators }) => decorators)) property.decoratedIn = owner;
    property.overwrittenUnder = holder?.overwrittenUnder;
    return property;
  }
  return undefined;
}

function storedProperty({ properties, getters, setters }: PropertyHolder, key: string): Property | undefined {
  const entry = properties.get(key);
  if (entry) return { value: entry.assumption ? either([entry.value, undefined], entry.assumption) : entry.value };
  const getter = getters?.get(key);
  const setter = setters?.get(key);
  return getter || setter ? { getter, setter } : undefined;
}

const SLOTS = { method: "value", getter: "getter", setter: "setter" } as const;

function declaredProperty(
  home: ClassValue,
  members: readonly ClassMemberSyntax[],
  isStatic: boolean,
): Property | undefined {
  let property: Property | undefined;
  for (const member of members) {
    const { role } = member;
    const syntax = functionOf(member);
    if (syntax && !!member.static === isStatic && (role === "method" || role === "getter" || role === "setter"))
      (property ??= {})[SLOTS[role]] = { kind: "function", syntax, scope: home.scope, home };
  }
  return property;
}

/** The property name that a value stands for, if it is known. */
export function keyOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (!isCompound(value)) return String(value);
  return value.kind === "symbol" ? identityOf(value) : undefined;
}
