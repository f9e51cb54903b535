import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { either, propertyEntry } from "../values/choices.js";
import { findProperty, isPropertyHolder, keyOf, type Property } from "../values/properties.js";
import { is, NOT_KNOWN, objectOf, unknown, type ObjectValue, type Value } from "../values/value.js";
import { setMember, storeProperty } from "./assignment.js";
import type { InterpreterState } from "./state.js";
import { writeEntry } from "./writes.js";

/** The property descriptor of a method or an accessor, as a decorator gets it. */
export function descriptorOf({ value, getter, setter }: Property, site: Site): ObjectValue {
  const parts = getter || setter ? { get: getter, set: setter } : { value, writable: true };
  return objectOf({ ...parts, enumerable: false, configurable: true }, site);
}

/** `Object.defineProperty(holder, key, descriptor)`. */
export function defineProperty(
  state: InterpreterState,
  holder: Value,
  key: Value,
  descriptor: Value,
  site: Site,
): void {
  if (isPropertyHolder(holder)) state.willChange(holder);
  const name = keyOf(key);
  const part = (which: string): Value => propertyEntry(descriptor, which)?.value;
  const [getter, setter, value] = [part("get"), part("set"), part("value")];
  // A mixin names its class this way, and the container's messages use that name.
  if (is(holder, "class") && name === "name" && typeof value === "string") return void (holder.name = value);
  const isAccessor = getter !== undefined || setter !== undefined;
  const isKnown = is(descriptor, "object") && descriptor.rest === undefined;
  if (name === undefined || !isPropertyHolder(holder))
    return setMember(state, holder, name, isKnown && !isAccessor ? value : unknown(NOT_KNOWN), site);
  const before = findProperty(holder, name);
  if (is(holder, "object") && !before && part("enumerable") === undefined && isKnown)
    (holder.hidden ??= new Set()).add(name);
  if (is(holder, "object") && part("enumerable") === false && !holder.prototypeOf)
    (holder.hidden ??= new Set()).add(name);
  const isSure = !state.assumption || state.assumption === holder.madeUnder;
  if (isAccessor && (isSure || !before)) {
    writeEntry(state, holder.properties, name, undefined);
    const unless = (accessor: Value): Value => (isSure ? accessor : either([accessor, undefined], state.assumption!));
    if (getter ?? before?.getter) (holder.getters ??= new Map()).set(name, unless(getter ?? before?.getter));
    if (setter ?? before?.setter) (holder.setters ??= new Map()).set(name, unless(setter ?? before?.setter));
  } else if (isAccessor || !isKnown || descriptor.properties.has("value")) {
    if (is(holder, "object")) holder.onSet?.(name, site);
    const stored = isAccessor || !isKnown ? either([value, unknown(NOT_KNOWN)], assume("overwritten", site)) : value;
    storeProperty(state, holder, name, { value: stored, site }, before?.getter ? unknown(NOT_KNOWN) : before?.value);
  }
}
