import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { LIMITS } from "../../base/limits.js";
import type { Site } from "../../base/site.js";
import type { Expression, Pattern } from "../../facts/syntax.js";
import { either, entriesFrom, mapOptions, optionsOf } from "../values/choices.js";
import { functionOf, lineageOf, membersNamed } from "../values/classes.js";
import type { Scope } from "../values/scope.js";
import {
  arrayOf,
  is,
  pastLimit,
  unknown,
  type ArrayValue,
  type Entry,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { mayRemove } from "./array-methods.js";
import { keyOf, memberOf } from "./members.js";
import { mayOverwrite, storedProperties } from "./objects.js";
import type { InterpreterState } from "./state.js";

const TOO_MANY = pastLimit("alikeObjects");
const DESTRUCTURED = unknown("it is set by a destructuring assignment");

/** Declares the names of a pattern in `scope`. */
export function bind(state: InterpreterState, pattern: Pattern, value: Value, scope: Scope): void {
  if (typeof pattern === "string") {
    scope.variables.set(pattern, { value, madeUnder: state.assumption });
    return;
  }
  const access = { site: scope.site(pattern.at), reader: scope.file };
  const taken: Value[] = [];
  for (const { key: written, target, fallback, rest } of pattern.elements) {
    const key = typeof written === "string" ? written : state.evaluate(written, scope);
    const part = rest
      ? mapOptions(value, (option) => restOf(option, Number(key), taken))
      : memberOf(state, value, key, access);
    taken.push(key);
    bind(state, target, withFallback(state, part, fallback, scope), scope);
  }
}

function restOf(value: Value, index: number, takenKeys: Value[]): Value {
  if (is(value, "array")) return arrayOf(entriesFrom(value.entries, index));
  if (!is(value, "object")) return value;
  const taken = takenKeys.map(keyOf);
  if (taken.includes(undefined)) return unknown("it is what is left by a property whose name is computed");
  return {
    kind: "object",
    properties: new Map(storedProperties(value).filter(([key]) => !taken.includes(key))),
    rest: value.rest,
  };
}

export function withFallback(
  state: InterpreterState,
  value: Value,
  fallback: Expression | undefined,
  scope: Scope,
): Value {
  if (!fallback) return value;
  return mapOptions(value, (option) =>
    option === undefined || is(option, "unloaded") ? state.evaluate(fallback, scope) : option,
  );
}

export function assign(
  state: InterpreterState,
  target: Expression,
  value: Value,
  scope: Scope,
  deletes = false,
): Value {
  if (target.kind === "name") {
    const variable = scope.find(target.name);
    if (variable) variable.value = merged(state, variable.madeUnder, variable.value, value);
  } else if (target.kind === "member") {
    const holder = state.evaluate(target.object, scope);
    const key = typeof target.key === "string" ? target.key : keyOf(state.evaluate(target.key, scope));
    const site = scope.site(target.at);
    changeEach(state, holder, (each) =>
      deletes ? deleteMember(state, each, key, site) : setMember(state, each, key, value, site),
    );
  } else if (target.kind === "array" || target.kind === "object") {
    const parts = target.kind === "array" ? target.items : target.properties.map((property) => property.value);
    for (const part of parts) assign(state, part, DESTRUCTURED, scope);
  } else if (target.kind === "spread") assign(state, target.value, DESTRUCTURED, scope);
  else if (target.kind === "assign") assign(state, target.target, DESTRUCTURED, scope);
  return value;
}

/** Of several objects that the holder may be, each may be the one that is left alone. */
export function changeEach(state: InterpreterState, holder: Value, change: (option: Value) => void): true {
  if (is(holder, "either")) state.withinChoice(holder, () => holder.options.forEach(change));
  else change(holder);
  return true;
}

/** Under a condition that the holder was not made under, the old value may survive. */
function merged(state: InterpreterState, madeUnder: Assumption | undefined, before: Value, after: Value): Value {
  if (!state.assumption || state.assumption === madeUnder) return after;
  if (before === TOO_MANY && isHelperObject(after)) return before;
  const value = either([before, after], state.assumption);
  // Lazily made helpers would pile up, each write multiplying the work of the next.
  return optionsOf(value).filter(isHelperObject).length > LIMITS.alikeObjects.most ? TOO_MANY : value;
}

/** An object that serves the code around it and is no wiring, such as a list of listeners or a cache. */
function isHelperObject(value: Value): boolean {
  if (is(value, "function")) return true;
  return is(value, "object") && !value.onMissing && (!!value.items || value.instanceOf?.annotations.length === 0);
}

export function setMember(
  state: InterpreterState,
  holder: Value,
  key: string | undefined,
  value: Value,
  site: Site,
): void {
  if (is(holder, "unknown") && key !== undefined) {
    holder.onSet?.(key, site);
  } else if (is(holder, "external") && holder.args && key !== undefined) {
    (holder.written ??= new Map()).set(key, { value, site });
  } else if (is(holder, "array")) {
    setItem(state, holder, key, { value, site });
  } else if (is(holder, "object") && key === undefined) {
    holder.rest = unknown("it is a property whose name is computed");
    mayOverwrite(state, holder, value, site);
  } else if (is(holder, "object") && key !== undefined && callSetter(state, holder, key, value, site)) {
    holder.onSet?.(key, site);
  } else if (
    key !== undefined &&
    (is(holder, "object") || is(holder, "class") || is(holder, "function") || is(holder, "symbol"))
  ) {
    const properties = (holder.properties ??= new Map<string, Entry>());
    const madeUnder = "madeUnder" in holder ? holder.madeUnder : undefined;
    if (is(holder, "object")) holder.onSet?.(key, site);
    properties.set(key, { value: merged(state, madeUnder, properties.get(key)?.value, value), site });
  }
}

/** Where the property may survive, or its absence would read as unknown, it is left to hold `undefined`. */
export function deleteMember(state: InterpreterState, holder: Value, key: string | undefined, site: Site): void {
  setMember(state, holder, key, undefined, site);
  if (key === undefined || !is(holder, "object") || holder.instanceOf || holder.onMissing || holder.rest !== undefined)
    return;
  if (holder.properties.get(key)?.value === undefined) holder.properties.delete(key);
}

function callSetter(state: InterpreterState, self: ObjectValue, key: string, value: Value, site: Site): boolean {
  if (!self.instanceOf || self.properties.has(key)) return false;
  for (const home of lineageOf(self.instanceOf)) {
    const syntax = functionOf(membersNamed(home.syntax, key).find((each) => each.role === "setter" && !each.static));
    if (!syntax) continue;
    state.callWith({ kind: "function", syntax, scope: home.scope, home }, [value], site, self);
    return true;
  }
  return false;
}

function setItem(state: InterpreterState, list: ArrayValue, key: string | undefined, { value, site }: Entry): void {
  const isCertain = state.assumption === list.madeUnder;
  if (key !== "length") {
    const isExact = isCertain && Number(key) <= list.entries.length;
    if (!isExact && (key === undefined || Number(key) < list.entries.length)) mayRemove(list, site);
    list.entries[isExact ? Number(key) : list.entries.length] = {
      value,
      site,
      assumption: isExact ? undefined : (state.assumption ?? assume("list-change", site)),
    };
  } else if (isCertain && typeof value === "number") list.entries = list.entries.slice(0, value);
  else mayRemove(list, site);
}
