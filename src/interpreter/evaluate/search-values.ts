// The values of a write search. It asks only where a value leads, and never what the value is.
import { assume } from "../../base/assumptions.js";
import { LIMITS } from "../../base/limits.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import { either, optionsOf } from "../values/choices.js";
import { is, isCompound, NOT_KNOWN, unknown, unknownWithin, type Value } from "../values/value.js";
import { isPlainObject, partsOf } from "./open-places.js";

export const NOT_FOLLOWED = unknown(NOT_KNOWN);
const IN_SEARCH = assume("unfollowed-write");

export function isCollection(value: Value): boolean {
  if (!isCompound(value)) return false;
  if (value.kind === "unknown") return !!value.within;
  return value.kind === "object" ? !value.instanceOf : value.kind === "array" || value.kind === "either";
}

/** Most arguments of a package's function are options such as `{ nullable: true }`, or `() => Order`. */
export function needsSearch(value: Value): boolean {
  if (is(value, "function")) return !onlyNamesValue(value.syntax);
  if (!is(value, "object") || value.getters) return mayHoldCallbacks(value);
  if (isPlainObject(value))
    for (const entry of value.properties.values()) if (mayHoldCallbacks(entry.value)) return true;
  return false;
}

function mayHoldCallbacks(value: Value): boolean {
  if (!isCompound(value)) return false;
  const { kind } = value;
  return kind === "function" || kind === "native" || kind === "array" || kind === "either" || kind === "object";
}

export function oneOf(values: Value[]): Value {
  return values.length === 0 ? NOT_FOLLOWED : either(values, IN_SEARCH);
}

/** Any item of a list, or any property of an object. */
export function anyPartOf(holder: Value): Value {
  if (is(holder, "unknown")) return oneOf([holder, NOT_FOLLOWED]);
  const options = optionsOf(holder);
  let count = 0;
  for (const option of options) count += is(option, "unknown") ? 1 : partCountOf(option);
  if (count > LIMITS.choices.most) return unknownWithin([holder], NOT_KNOWN);
  const parts: Value[] = [];
  for (const option of options) {
    if (is(option, "unknown")) parts.push(option);
    else for (const part of partsOf(option)) parts.push(part);
  }
  return anyCompoundOf(parts);
}

function partCountOf(holder: Value): number {
  if (is(holder, "object")) return (holder.items ?? holder.properties).size;
  return is(holder, "array") ? holder.entries.length : 0;
}

/** A primitive leads to no write, so one unknown stands for all of those. */
export function anyCompoundOf(values: Value[]): Value {
  const compounds: Value[] = [];
  for (const value of values) if (isCompound(value)) compounds.push(value);
  compounds.push(NOT_FOLLOWED);
  return oneOf(compounds);
}

/** Whether a search can get from this argument to anything that is written to. */
export function leadsAnywhere(value: Value): boolean {
  return isCompound(value) && (value.kind === "unknown" ? !!value.within : value.kind !== "external");
}

export function leadAlike(first: Value, second: Value): boolean {
  return first === second || (!leadsAnywhere(first) && !leadsAnywhere(second));
}

/** Such as `() => Order` or `() => [Order]`, by which a package is told of a class that may not have loaded yet. */
export function onlyNamesValue({ body, parameters }: FunctionSyntax): boolean {
  const named = body.kind === "array" && body.items.length === 1 ? body.items[0]! : body;
  return named.kind === "name" && parameters.every(({ fallback }) => !fallback);
}
