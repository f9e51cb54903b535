import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import { either, optionsOf } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import { findProperty, isPropertyHolder, type PropertyHolder } from "../values/properties.js";
import type { Variable } from "../values/scope.js";
import {
  is,
  isCompound,
  NOT_KNOWN,
  unknown,
  unknownWithin,
  valuesOf,
  type ArrayValue,
  type ExternalValue,
  type ObjectValue,
  type UnknownValue,
  type Value,
} from "../values/value.js";
import type { InterpreterState } from "./state.js";
import { mayRemove, willChangeList, writeEntry, writeVariable } from "./writes.js";

export const THROUGH_UNKNOWN = unknown("it may be changed through a value that is not known");

/** The key of the one item that stands for all that a `Map` holds under keys that are not known. */
export const UNKNOWN_KEY = "?";

/** How each method of a list, a `Set` or a `Map` changes it. */
const CHANGES = new Map<string, "appends" | "removes" | "rewrites">([
  ...["push", "add"].map((name) => [name, "appends"] as const),
  ...["pop", "shift", "delete", "clear"].map((name) => [name, "removes"] as const),
  ...["unshift", "splice", "sort", "reverse", "fill", "copyWithin", "set"].map((name) => [name, "rewrites"] as const),
]);

export function isChangingMethod(name: string | undefined): name is string {
  return name !== undefined && CHANGES.has(name);
}

export function isAppendingMethod(name: string): boolean {
  return CHANGES.get(name) === "appends";
}

/** A write that may happen, and whose value is not known. It leaves its target open: what is there may stay. */
export class PossibleWrite {
  readonly #assumption: Assumption;
  /** The lists that got one unknown entry at their end, and no other change. */
  readonly appendedTo: ArrayValue[] = [];

  /** `isLasting` says that the write may come at any later time too. */
  constructor(
    private readonly state: InterpreterState,
    private readonly value: UnknownValue,
    private readonly site: Site,
    private readonly isLasting = false,
  ) {
    this.#assumption = assume("unfollowed-write", site);
  }

  /** `sources` are the objects that the new value may be, or be a part of. */
  toVariable(variable: Variable, sources: Value[]): void {
    const added = sources.filter((source) => !optionsOf(variable.value).some((each) => isWithin(each, source)));
    const value = added.length > 0 ? unknownWithin(added, this.value.reason) : this.value;
    writeVariable(this.state, variable, either([variable.value, value], this.#assumption));
    if (this.isLasting) variable.changesUnseen ??= this.#assumption;
  }

  /** `holder[key] = …`, where the key may not be known. */
  toMember(holder: Value, key: string | undefined, deletes = false): void {
    const exact = optionsOf(holder);
    for (const target of this.#targetsOf(holder)) {
      if (is(target, "array")) {
        if (key === undefined || /^(?:\d+|length)$/.test(key)) this.#toList(target, "rewrites");
      } else if (!isPropertyHolder(target) || (is(target, "object") && (target.isFrozen || target.items))) continue;
      else if (key === undefined) this.#toAnyProperty(target, deletes);
      else if (target.properties.has(key) || isPlainObject(target) || exact.includes(target))
        this.#toProperty(target, key, deletes);
    }
  }

  /** A call such as `holder.push(…)`. `key` is the first argument, which is a `Map`'s key. */
  byMethod(holder: Value, method: string, key?: Value): void {
    const change = CHANGES.get(method);
    if (!change) return;
    for (const target of this.#targetsOf(holder)) {
      if (is(target, "array")) {
        if (method !== "set") this.#toList(target, change);
      } else if (is(target, "object") && target.items && method === "set") this.#toItem(target.items, key);
      else if (is(target, "object") && target.items && change === "removes") this.#removeItems(target.items);
    }
  }

  /** The values that a write through `holder` may reach. An unknown value may be any part of what it came from. */
  #targetsOf(holder: Value): Value[] {
    const options = optionsOf(holder);
    const parts = new Set<Value>();
    for (const option of options) if (is(option, "unknown")) option.within?.forEach((part) => parts.add(part));
    const { state } = this;
    const end = state.steps + LIMITS.writeSearchSteps.most;
    // The set grows as it is read, with the nearest parts first. A creation comes too late to change lists of wiring.
    for (const part of state.isCreating ? [] : parts) {
      const inner = partsOf(part);
      for (const each of inner) if (isCompound(each)) parts.add(each);
      if ((state.steps += inner.length + 1) > end) break;
    }
    return parts.size === 0 ? options : [...options, ...parts];
  }

  #toList(list: ArrayValue, change: "appends" | "removes" | "rewrites"): void {
    willChangeList(this.state, list, change === "appends");
    if (change !== "appends") mayRemove(list, this.site);
    if (change === "removes") return;
    const entry = { value: this.value, site: this.site, assumption: this.#assumption, isSpread: true };
    if (change === "rewrites" && list.entries[0]?.value !== this.value) list.entries.unshift(entry);
    if (list.entries.at(-1)?.value === this.value) return;
    list.entries.push(entry);
    if (change === "appends") this.appendedTo.push(list);
  }

  #toProperty(holder: PropertyHolder, key: string, deletes: boolean): void {
    const before = holder.properties.get(key);
    // An object that is being created answers for its own missing fields.
    if (!before && is(holder, "object") && holder.onMissing) return;
    if (!before && deletes && !this.isLasting) return;
    // A deep merge writes to the same places many times over, and only the first write changes anything.
    if (before && !deletes && (before.changesUnseen || !this.isLasting) && isOpen(before.value)) return;
    const old = before ? before.value : findProperty(holder, key)?.value;
    const value = either([old, deletes ? undefined : this.value], this.#assumption);
    const changesUnseen = before?.changesUnseen ?? (this.isLasting ? this.#assumption : undefined);
    const { site = this.site, assumption = deletes ? this.#assumption : undefined } = before ?? {};
    writeEntry(this.state, holder.properties, key, { value, site, assumption, changesUnseen });
  }

  #toAnyProperty(holder: PropertyHolder, deletes: boolean): void {
    this.state.steps += holder.properties.size;
    for (const [key, { value }] of holder.properties)
      if (isPlainObject(holder) || !isCompound(value)) this.#toProperty(holder, key, deletes);
    this.state.willChange(holder);
    if (is(holder, "object")) holder.rest ??= this.value;
  }

  #toItem(items: NonNullable<ObjectValue["items"]>, key: Value): void {
    const identity = isKnownKey(key) ? identityOf(key) : UNKNOWN_KEY;
    const before = items.get(identity);
    const value = before ? either([before.value, this.value], this.#assumption) : this.value;
    const item = before ?? { key, site: this.site, assumption: this.#assumption, isSpread: identity === UNKNOWN_KEY };
    writeEntry(this.state, items, identity, { ...item, value });
  }

  #removeItems(items: NonNullable<ObjectValue["items"]>): void {
    for (const [identity, item] of items)
      if (!item.assumption) writeEntry(this.state, items, identity, { ...item, assumption: this.#assumption });
  }
}

function isOpen(value: Value): boolean {
  return optionsOf(value).some((each) => is(each, "unknown") && !each.isObject && !each.onMember && !each.onCall);
}

function isWithin(value: Value, source: Value): boolean {
  return is(value, "unknown") && !!value.within?.includes(source);
}

/** Whether it is known which other keys of a `Map` this key equals. */
export function isKnownKey(key: Value): boolean {
  return is(key, "external") ? key.package !== "" || !key.parent : !is(key, "either") && !is(key, "unknown");
}

export function isPlainObject(value: Value): boolean {
  return is(value, "object") && !value.instanceOf && !value.prototypeOf && !value.items && !value.onMissing;
}

/** The values that a list, an object, a `Map` or a choice holds directly. */
export function partsOf(holder: Value): Value[] {
  if (is(holder, "either")) return holder.options;
  if (is(holder, "unknown")) return holder.within ?? [];
  if (is(holder, "array")) return valuesOf(holder.entries);
  const parts: Value[] = [];
  if (is(holder, "object")) for (const { value } of (holder.items ?? holder.properties).values()) parts.push(value);
  return parts;
}

/** The globals that give back a copy, or no object at all. */
const COPYING_GLOBAL = /^(?:JSON\.|structuredClone|concat|String|RegExp|Buffer|Date|URL|Error|process\.)/;

/**
 * A function that is not read may give back a part of its first argument, as `find(list, test)` does. A new instance
 * is no such part, but its members may be.
 */
export function sourceOfResult({ api }: InterpreterState, value: ExternalValue): UnknownValue | undefined {
  const handed: Value[] = [];
  for (let call: ExternalValue | undefined = value; call; call = call.parent) {
    if (!call.args) continue;
    if (call.package === "" ? COPYING_GLOBAL.test(call.name) : api.isContainerApi?.(call)) break;
    if (!call.isInstance || call !== value) handed.push(call.args[0]?.value);
  }
  const source = unknownWithin(handed, NOT_KNOWN);
  return source.within && source;
}
