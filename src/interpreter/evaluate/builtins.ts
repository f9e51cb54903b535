import type { Site } from "../../base/site.js";
import { withEntry } from "../../base/sparse-map.js";
import { misused } from "../load/early-read.js";
import { isOpaque, mapOptions, pair, spreadEntries, truthOf } from "../values/choices.js";
import { membersNamed, prototypeOf } from "../values/classes.js";
import { isKeyOfSymbol } from "../values/identity.js";
import { hasOwnProperty } from "../values/presence.js";
import { inheritedProperty, isPropertyHolder, keyOf } from "../values/properties.js";
import {
  arrayOf,
  entriesAt,
  is,
  native,
  NOT_KNOWN,
  unknown,
  unknownWithin,
  type Entry,
  type ExternalValue,
  type NativeCall,
  type NativeFunction,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { arrayMember, withoutRepeats } from "./array-methods.js";
import { changeEach, deleteMember, setMember } from "./assignment.js";
import { defineProperty, descriptorOf } from "./descriptors.js";
import { escape } from "./escape.js";
import { makeMap } from "./map.js";
import { memberOf } from "./members.js";
import { copiedOver, copyProperties, listedProperties, mayOverwrite } from "./objects.js";
import { isPlainObject } from "./open-places.js";
import { joinText } from "./operators.js";
import { testPattern } from "./patterns.js";
import { allOf, promiseOf, resolvedBy } from "./promises.js";
import type { InterpreterState } from "./state.js";
import { allowForCallbacks } from "./unfollowed.js";
import { consume, made } from "./writes.js";

/** The parts of JavaScript's standard library that wiring is written with. */
type Builtin = (state: InterpreterState, call: NativeCall) => Value;

const first: Builtin = (_, { args }) => args[0];
const hasOwn: Builtin = (_, { args: [holder, key] }) => hasOwnProperty(holder, key) ?? unknown(NOT_KNOWN);

const define: Builtin = (state, { args: [target, key, descriptor], site }) => {
  changeEach(state, target, (holder) => defineProperty(state, holder, key, descriptor, site));
  return target;
};

/** A proxy with no traps is its target. Any other hides its target, and its traps may run at any time. */
const makeProxy: Builtin = (state, { args: [target, handler], site }) => {
  if (is(handler, "object") && isPlainObject(handler) && handler.properties.size === 0 && handler.rest === undefined)
    return target;
  escape(state, [target, handler], site);
  allowForCallbacks(state, [handler, ...(is(target, "function") ? [target] : [])], site, { argument: target });
  return { ...unknownWithin([target], "it is a `Proxy`"), isObject: true, traps: handler };
};

function assignProperties(state: InterpreterState, target: Value, source: ObjectValue, site: Site): void {
  const object = is(target, "object") ? target : undefined;
  if (isPropertyHolder(target) && source.rest !== undefined) mayOverwrite(state, target, unknown(NOT_KNOWN), site);
  state.steps += source.properties.size;
  for (const [key, entry] of source.properties)
    setMember(state, target, key, copiedOver(object?.properties.get(key), entry).value, entry.site);
  if (is(target, "array") && source.rest !== undefined) setMember(state, target, undefined, source.rest, site);
  if (!object) return;
  state.willChange(object);
  object.rest ??= source.rest;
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
      if (!properties) return is(holder, "external") ? holder : unknownWithin([holder], NOT_KNOWN);
      const entries = properties.map(([key, entry]) => ({ ...entry, value: pick(key, entry, site) }));
      return arrayOf(
        is(holder, "object") && holder.rest ? [...entries, { value: holder.rest, site, isSpread: true }] : entries,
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
  "Promise.resolve": (state, { args, site }) => promiseOf(state, args[0], site),
  "Promise.all": (state, { args, site }) => allOf(state, args[0], site),
  "Object.freeze": (state, { args: [object] }) => {
    if (!is(object, "object")) return object;
    state.willChange(object);
    return Object.assign(object, { isFrozen: true, isReadOnly: state.assumption === object.madeUnder });
  },
  "RegExp().test": (_, { self, args }) => testPattern(self, args[0]),
  "Object.getOwnPropertyNames": (state, { args: [holder], site }) => {
    const owner = is(holder, "object") && !holder.overwrittenUnder ? holder.prototypeOf : undefined;
    if (!owner) return unknown(NOT_KNOWN);
    const { properties, getters } = prototypeOf(owner);
    const declared = owner.syntax.members.flatMap((member) =>
      member.static || member.role === "field" || member.name.startsWith("#") ? [] : member.name,
    );
    const names = new Set(["constructor", ...declared, ...properties.keys(), ...(getters?.keys() ?? [])]);
    return arrayOf(
      entriesAt(
        site,
        [...names].filter((name) => !name.startsWith("[") && !isKeyOfSymbol(name)),
      ),
      state.assumption,
    );
  },
  "Reflect.set": (state, { args: [target, key, value], site }) =>
    changeEach(state, target, (holder) => setMember(state, holder, keyOf(key), value, site)),
  "Reflect.deleteProperty": (state, { args: [target, key], site }) =>
    changeEach(state, target, (holder) => deleteMember(state, holder, keyOf(key), site)),
  "Reflect.get": (state, { args: [target, key], site }) => memberOf(state, target, key, { site }),
  "Reflect.apply": (state, { args: [callee, self], entries: [, , list], site }) =>
    state.call(callee, list ? spreadEntries(list) : [], site, self),
  "Reflect.construct": (state, { args: [callee], entries: [, list], site }) =>
    state.construct(callee, list ? spreadEntries(list) : [], site),
  "Object.getPrototypeOf": (_, { args: [value] }) => {
    if (is(value, "object") && value.instanceOf) return prototypeOf(value.instanceOf);
    return is(value, "class") && is(value.base, "class") ? value.base : unknown(NOT_KNOWN);
  },
  "Object.setPrototypeOf": (state, { args: [target, prototype] }) => {
    const isUnchanged = is(target, "object") && is(prototype, "object") && prototype.prototypeOf === target.instanceOf;
    if (!is(target, "object") || (isUnchanged && target.instanceOf)) return target;
    state.willChange(target);
    target.rest = state.assumption ? unknownWithin([target.rest, prototype], NOT_KNOWN) : (prototype ?? undefined);
    target.instanceOf = undefined;
    return target;
  },
  "Object.hasOwn": hasOwn,
  "Object.prototype.hasOwnProperty.call": hasOwn,
  "Object.seal": first,
  "Array.of": (state, { entries }) => made(state, arrayOf([...entries], state.assumption)),
  "Object.keys": listProperties((key) => key),
  "Object.values": listProperties((_, entry) => entry.value),
  "Object.entries": listProperties(pair),
  "Array.isArray": (_, { args }) =>
    mapOptions(args[0], (value) =>
      isOpaque(value) ? unknown(NOT_KNOWN) : is(value, "array") && !value.isSet && !value.isIterator,
    ),
  "Array.from": (state, { entries: [list, transform], site }) => {
    const isIterable = is(list?.value, "array") || (is(list?.value, "object") && list.value.items);
    if (!list) return unknown(NOT_KNOWN);
    const unknownItems = { value: unknownWithin([list.value], NOT_KNOWN), site, isSpread: true };
    const copy = made(
      state,
      arrayOf(isIterable || is(list.value, "either") ? spreadEntries(list) : [unknownItems], state.assumption),
    );
    consume(list.value, site);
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
  "Reflect.defineMetadata": (state, { args: [key, , target, member = "constructor"], entries: [, types] }) => {
    const isParameterTypes = key === "design:paramtypes" && is(target, "class") && typeof member === "string";
    if (!isParameterTypes || !types) return undefined;
    state.willChange(target);
    // The types that a class emits are left out of a recording.
    state.stopRecording();
    target.emittedTypes = withEntry(target.emittedTypes, member, spreadEntries(types));
    return undefined;
  },
  "Object.defineProperty": define,
  "Reflect.defineProperty": (state, call) => (define(state, call), true),
  "Object.defineProperties": (state, { args: [target, descriptors], site }) => {
    const known = listedProperties(state, descriptors, site) ?? [[undefined, { value: descriptors }]];
    for (const [key, { value }] of known)
      changeEach(state, target, (holder) => defineProperty(state, holder, key ?? unknown(NOT_KNOWN), value, site));
    return target;
  },
  "Object.getOwnPropertyDescriptor": (_, { args: [holder, key], site }) => {
    const owner = is(holder, "object") ? holder.prototypeOf : undefined;
    const isMethod = owner && typeof key === "string" && membersNamed(owner.syntax, key).length > 0;
    const property = isMethod ? inheritedProperty(owner, key, false) : undefined;
    return property ? descriptorOf(property, site) : unknownWithin([holder], NOT_KNOWN);
  },
};

const CONSTRUCTORS: Record<string, Builtin> = {
  Set: (state, { entries: [list] }) =>
    made(state, { ...arrayOf(withoutRepeats(list ? spreadEntries(list) : []), state.assumption), isSet: true }),
  Proxy: makeProxy,
  Map: makeMap,
  WeakMap: makeMap,
  Promise: (state, { args: [executor], site }) => promiseOf(state, resolvedBy(state, executor, site), site),
};

function bound(table: Record<string, Builtin>, state: InterpreterState, name: string): NativeFunction | undefined {
  const builtin = Object.hasOwn(table, name) ? table[name] : undefined;
  return builtin && native((details) => builtin(state, details));
}

export function builtinFunction(state: InterpreterState, callee: ExternalValue): NativeFunction | undefined {
  return callee.package === "" ? bound(FUNCTIONS, state, callee.name) : undefined;
}

export function globalConstructor(state: InterpreterState, name: string): NativeFunction | undefined {
  return bound(CONSTRUCTORS, state, name);
}
