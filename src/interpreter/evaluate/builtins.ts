import type { Assumption } from "../../base/caveat.js";
import type { Site } from "../../base/site.js";
import { withEntry } from "../../base/sparse-map.js";
import { misused } from "../load/early-read.js";
import { either, isOpaque, mapOptions, pair, spreadEntries, truthOf } from "../values/choices.js";
import { hasOwnProperty } from "../values/presence.js";
import {
  arrayOf,
  is,
  native,
  NOT_KNOWN,
  unknown,
  type Entry,
  type NativeCall,
  type NativeFunction,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { arrayMember, withoutRepeats } from "./array-methods.js";
import { changeEach, deleteMember, setMember } from "./assignment.js";
import { makeMap } from "./map.js";
import { keyOf, memberOf } from "./members.js";
import { copiedOver, copyProperties, listedProperties, mayOverwrite } from "./objects.js";
import { joinText } from "./operators.js";
import type { InterpreterState } from "./state.js";

/** The parts of JavaScript's standard library that wiring is written with. */
type Builtin = (state: InterpreterState, call: NativeCall) => Value;

const first: Builtin = (_, { args }) => args[0];
const hasOwn: Builtin = (_, { args: [holder, key] }) => hasOwnProperty(holder, key) ?? unknown(NOT_KNOWN);

function assignProperties(state: InterpreterState, target: Value, source: ObjectValue, site: Site): void {
  const object = is(target, "object") ? target : undefined;
  if (object && source.rest !== undefined) mayOverwrite(state, object, unknown(NOT_KNOWN), site);
  for (const [key, entry] of source.properties)
    setMember(state, target, key, copiedOver(object?.properties.get(key), entry).value, entry.site);
  if (object) object.rest ??= source.rest;
}

function listProperties(pick: (key: string, entry: Entry, site: Site) => Value): Builtin {
  return (state, call) =>
    mapOptions(call.args[0], (holder) => {
      const { site } = call;
      if (is(holder, "unloaded"))
        return misused(state, holder, "properties", (intended) =>
          listProperties(pick)(state, { ...call, args: [intended] }),
        );
      const properties = listedProperties(state, holder, site);
      if (!properties) return is(holder, "external") ? holder : unknown(NOT_KNOWN);
      const entries = properties.map(([key, entry]) => ({ ...entry, value: pick(key, entry, site) }));
      return arrayOf(
        is(holder, "object") && holder.rest ? [...entries, { value: holder.rest, site }] : entries,
        state.assumption,
      );
    });
}

function symbol(isRegistered: boolean): Builtin {
  return (_, { args: [description] }) => {
    const isKnown = typeof description === "string";
    return { kind: "symbol", description: isKnown ? description : "Symbol()", isRegistered: isRegistered && isKnown };
  };
}

const FUNCTIONS: Record<string, Builtin> = {
  Symbol: symbol(false),
  "Symbol.for": symbol(true),
  String: (_, { args, site }) => joinText(args.slice(0, 1), site),
  Boolean: (_, { args }) => truthOf(args[0]) ?? unknown(NOT_KNOWN),
  "Promise.resolve": first,
  "Promise.all": first,
  "Object.freeze": (_, { args: [object] }) =>
    is(object, "object") ? Object.assign(object, { isFrozen: true }) : object,
  "Reflect.set": (state, { args: [target, key, value], site }) =>
    changeEach(state, target, (holder) => setMember(state, holder, keyOf(key), value, site)),
  "Reflect.deleteProperty": (state, { args: [target, key], site }) =>
    changeEach(state, target, (holder) => deleteMember(state, holder, keyOf(key), site)),
  "Reflect.get": (state, { args: [target, key], site }) => memberOf(state, target, key, { site }),
  "Reflect.apply": (state, { args: [callee, self], entries: [, , list], site }) =>
    state.call(callee, list ? spreadEntries(list) : [], site, self),
  "Object.hasOwn": hasOwn,
  "Object.prototype.hasOwnProperty.call": hasOwn,
  "Object.seal": first,
  "Object.keys": listProperties((key) => key),
  "Object.values": listProperties((_, entry) => entry.value),
  "Object.entries": listProperties(pair),
  "Array.isArray": (_, { args }) =>
    mapOptions(args[0], (value) => (isOpaque(value) ? unknown(NOT_KNOWN) : is(value, "array") && !value.isSet)),
  "Array.from": (state, { entries: [list, transform], site }) => {
    const isIterable = is(list?.value, "array") || (is(list?.value, "object") && list.value.items);
    if (!list || !isIterable) return unknown(NOT_KNOWN);
    const copy = arrayOf(spreadEntries(list), state.assumption);
    return transform ? state.call(arrayMember(state, copy, "map"), [transform], site) : copy;
  },
  "Object.assign": (state, { args: [target, ...sources], site }) => {
    const merged: ObjectValue = { kind: "object", properties: new Map() };
    for (const source of sources) copyProperties(state, merged, source, site);
    changeEach(state, target, (holder) => assignProperties(state, holder, merged, site));
    return target;
  },
  "Object.fromEntries": (state, { entries: [list], site }) => {
    const object: ObjectValue = { kind: "object", properties: new Map(), madeUnder: state.assumption };
    for (const { value, assumption } of list ? spreadEntries(list) : []) {
      const [key, item] = ["0", "1"].map((index) => memberOf(state, value, index, { site }));
      state.assuming(assumption, () => setMember(state, object, keyOf(key), item, site));
    }
    return object;
  },
  "Reflect.defineMetadata": (_, { args: [key, , target, member = "constructor"], entries: [, types] }) => {
    const isParameterTypes = key === "design:paramtypes" && is(target, "class") && typeof member === "string";
    if (isParameterTypes && types) target.emittedTypes = withEntry(target.emittedTypes, member, spreadEntries(types));
    return undefined;
  },
  "Object.defineProperty": (state, { args: [target, key, descriptor], site }) => {
    const value = is(descriptor, "object") ? descriptor.properties.get("value")?.value : undefined;
    const getter = is(descriptor, "object") ? descriptor.properties.get("get")?.value : undefined;
    if (
      getter &&
      is(target, "object") &&
      !target.prototypeOf &&
      typeof key === "string" &&
      !target.properties.has(key)
    ) {
      (target.getters ??= new Map()).set(key, getter);
      return target;
    }
    // A mixin names its class this way, and the container's messages use that name.
    if (is(target, "class") && key === "name" && typeof value === "string") target.name = value;
    else if (!is(target, "object") || !target.prototypeOf)
      changeEach(state, target, (holder) => setMember(state, holder, keyOf(key), value ?? unknown(NOT_KNOWN), site));
    return target;
  },
};

const CONSTRUCTORS: Record<string, Builtin> = {
  Set: (state, { entries: [list] }) => ({
    kind: "array",
    entries: withoutRepeats(list ? spreadEntries(list) : []),
    madeUnder: state.assumption,
    isSet: true,
  }),
  Map: makeMap,
  WeakMap: makeMap,
  Promise: (state, { args: [executor], site }) => {
    const results: Value[] = [];
    let guess: Assumption | undefined;
    const resolve = native(({ args }) => {
      results.push(args[0]);
      guess ??= state.assumption;
      return undefined;
    });
    state.callWith(executor, [resolve, native(() => undefined)], site);
    if (results.length === 0) return unknown("it is the value of a promise");
    return guess ? either(results, guess) : results[0];
  },
};

function bound(table: Record<string, Builtin>, state: InterpreterState, name: string): NativeFunction | undefined {
  const builtin = Object.hasOwn(table, name) ? table[name] : undefined;
  return builtin && native((details) => builtin(state, details));
}

export function globalFunction(state: InterpreterState, name: string): NativeFunction | undefined {
  return bound(FUNCTIONS, state, name);
}

export function globalConstructor(state: InterpreterState, name: string): NativeFunction | undefined {
  return bound(CONSTRUCTORS, state, name);
}
