import type { Site } from "../../workspace/site.js";
import { withEntry } from "../sparse-map.js";
import { either, mapOptions, spreadEntries, truthOf } from "../values/choices.js";
import { identityOf } from "../values/identity.js";
import { arrayOf, is, isCompound, native, objectOf, unknown } from "../values/value.js";
import type { Entry, FunctionValue, NativeCall, NativeFunction, ObjectValue, Value } from "../values/value.js";
import { arrayMember, withoutRepeats } from "./array-methods.js";
import { setMember } from "./assignment.js";
import { call, callLater, callWith } from "./calls.js";
import { keyOf, memberOf } from "./members.js";
import { copyProperties, ownProperties } from "./objects.js";
import { joinText } from "./operators.js";
import type { Run } from "./run.js";

/** The parts of JavaScript's standard library that wiring is written with. */
type Builtin = (run: Run, call: NativeCall) => Value;

const NOT_KNOWN = "it is computed from a value that is not known";
const first: Builtin = (_, { args }) => args[0];

function listProperties(pick: (key: string, entry: Entry, site: Site) => Value): Builtin {
  return (run, { args, site }) =>
    mapOptions(args[0], (holder) => {
      const properties = ownProperties(run, holder, site);
      if (!properties) return is(holder, "outside") ? holder : unknown(NOT_KNOWN);
      const entries = properties.map(([key, entry]) => ({ ...entry, value: pick(key, entry, site) }));
      return arrayOf(
        is(holder, "object") && holder.rest ? [...entries, { value: holder.rest, site }] : entries,
        run.assumption,
      );
    });
}

function symbol(isRegistered: boolean): Builtin {
  return (_, { args: [description] }) => {
    const isKnown = typeof description === "string";
    return { kind: "symbol", description: isKnown ? description : "Symbol()", isRegistered: isRegistered && isKnown };
  };
}

function pair(key: Value, entry: Entry, site: Site): Value {
  return arrayOf([
    { value: key, site },
    { value: entry.value, site: entry.site },
  ]);
}

const FUNCTIONS: Record<string, Builtin> = {
  Symbol: symbol(false),
  "Symbol.for": symbol(true),
  String: (_, { args, site }) => joinText(args.slice(0, 1), site),
  Boolean: (_, { args }) => truthOf(args[0]) ?? unknown(NOT_KNOWN),
  "Promise.resolve": first,
  "Promise.all": first,
  "Object.freeze": first,
  "Object.seal": first,
  "Object.keys": listProperties((key) => key),
  "Object.values": listProperties((_, entry) => entry.value),
  "Object.entries": listProperties(pair),
  "Array.isArray": (_, { args }) =>
    mapOptions(args[0], (value) => (truthOf(value) === undefined ? unknown(NOT_KNOWN) : is(value, "array"))),
  "Array.from": (run, { entries: [list, transform], site }) => {
    if (!list || !is(list.value, "array")) return unknown(NOT_KNOWN);
    const copy = arrayOf([...list.value.entries], run.assumption);
    return transform ? call(run, arrayMember(run, copy, "map"), [transform], site) : copy;
  },
  "Object.assign": (run, { args: [target, ...sources], site }) => {
    const merged: ObjectValue = { kind: "object", properties: new Map() };
    for (const source of sources) copyProperties(run, merged, source, site);
    for (const [key, entry] of merged.properties) setMember(run, target, key, entry.value, entry.site);
    if (is(target, "object")) target.rest ??= merged.rest;
    return target;
  },
  "Object.fromEntries": (run, { entries: [list], site }) => {
    const object: ObjectValue = { kind: "object", properties: new Map(), madeUnder: run.assumption };
    for (const { value, assumption } of list ? spreadEntries(list) : []) {
      const [key, item] = ["0", "1"].map((index) => memberOf(run, value, index, { site }));
      run.assuming(assumption, () => setMember(run, object, keyOf(key), item, site));
    }
    return object;
  },
  "Reflect.defineMetadata": (_, { args: [key, , target, member = "constructor"], entries: [, types] }) => {
    const isParameterTypes = key === "design:paramtypes" && is(target, "class") && typeof member === "string";
    if (isParameterTypes && types) target.emittedTypes = withEntry(target.emittedTypes, member, spreadEntries(types));
    return undefined;
  },
  "Object.defineProperty": (run, { args: [target, key, descriptor], site }) => {
    const value = is(descriptor, "object") ? descriptor.properties.get("value")?.value : undefined;
    // A mixin names its class this way, and the container's messages use that name.
    if (is(target, "class") && key === "name" && typeof value === "string") target.name = value;
    else if (!is(target, "object") || !target.prototypeOf)
      setMember(run, target, keyOf(key), value ?? unknown(NOT_KNOWN), site);
    return target;
  },
};

const CONSTRUCTORS: Record<string, Builtin> = {
  Set: (run, { entries: [list] }) => ({
    ...arrayOf(withoutRepeats(list ? spreadEntries(list) : []), run.assumption),
    isSet: true,
  }),
  Map: makeMap,
  Promise: (run, { args: [executor], site }) => {
    let result: Value = unknown("it is the value of a promise");
    callWith(run, executor, [native(({ args }) => void (result = args[0])), native(() => undefined)], site);
    return result;
  },
};

function makeMap(run: Run, { entries: [initial], site }: NativeCall): Value {
  const madeUnder = run.assumption;
  const items = new Map<string, Entry & { key: Value }>();
  const set = (key: Value, value: Value): void => {
    items.set(identityOf(key), {
      key,
      value,
      site,
      assumption: run.assumption === madeUnder ? undefined : run.assumption,
    });
  };
  const list = (pick: (item: Entry & { key: Value }) => Value): Value =>
    arrayOf([...items.values()].map((item) => ({ ...item, value: pick(item) })));
  const lookUp = (key: Value, found: (item: Entry) => Value, absent: Value): Value => {
    const item = items.get(identityOf(key));
    if (!item) return truthOf(key) === undefined && items.size > 0 ? unknown(NOT_KNOWN) : absent;
    return item.assumption ? either([found(item), absent], item.assumption) : found(item);
  };
  for (const { value } of initial ? spreadEntries(initial) : [])
    set(memberOf(run, value, "0", { site }), memberOf(run, value, "1", { site }));
  const map: ObjectValue = objectOf(
    {
      set: native(({ args }) => (set(args[0], args[1]), map)),
      get: native(({ args }) => lookUp(args[0], (item) => item.value, undefined)),
      has: native(({ args }) => lookUp(args[0], () => true, false)),
      keys: native(() => list((item) => item.key)),
      values: native(() => list((item) => item.value)),
      entries: native(() => list((item) => pair(item.key, item, site))),
      forEach: native(
        ({ args }) =>
          void list((item) =>
            run.assuming(item.assumption, () => callWith(run, args[0], [item.value, item.key], site)),
          ),
      ),
    },
    site,
  );
  map.rest = unknown("it is part of a Map that is not evaluated");
  return map;
}

function bound(table: Record<string, Builtin>, run: Run, name: string): NativeFunction | undefined {
  const builtin = Object.hasOwn(table, name) ? table[name] : undefined;
  return builtin && native((details) => builtin(run, details));
}

export function globalFunction(run: Run, name: string): NativeFunction | undefined {
  return bound(FUNCTIONS, run, name);
}

export function globalConstructor(run: Run, name: string): NativeFunction | undefined {
  return bound(CONSTRUCTORS, run, name);
}

/** A promise is its value, so any value may be asked for these. */
export function promiseMethod(run: Run, value: Value, key: string): NativeFunction | undefined {
  if (key === "then") return native(({ args, site }) => callLater(run, args[0], [value], site));
  return key === "catch" || key === "finally" ? native(() => value) : undefined;
}

const STRING_METHODS =
  /^(?:to(?:Upper|Lower)Case|toString|trim|slice|substring|charAt|concat|replace|replaceAll|startsWith|endsWith|includes|split)$/;

export function stringMember(text: string, key: string): Value {
  if (key === "length") return text.length;
  if (/^\d+$/.test(key)) return text[Number(key)];
  if (!STRING_METHODS.test(key)) return unknown(`it comes from the string method ${key}(), which is not evaluated`);
  return native(({ args, site }) => {
    if (args.some(isCompound)) return unknown(NOT_KNOWN);
    const method = Reflect.get(String.prototype, key) as (...rest: unknown[]) => string | boolean | string[];
    const result = method.apply(text, args);
    if (Array.isArray(result)) return arrayOf(result.map((value) => ({ value, site })));
    return typeof result === "string" ? joinText([result], site) : result;
  });
}

export function functionMember(run: Run, callee: FunctionValue | NativeFunction, key: string): Value {
  const own = callee.kind === "function" ? callee.properties?.get(key) : undefined;
  if (own) return own.value;
  switch (key) {
    case "name":
      return (callee.kind === "function" && callee.syntax.name) || unknown(NOT_KNOWN);
    case "prototype":
      return callee.kind === "function" && callee.syntax.arrow ? undefined : unknown("it is a function's prototype");
    case "call":
      return native(({ args, entries, site }) => call(run, callee, entries.slice(1), site, args[0]));
    case "apply":
      return native(({ args, entries: [, list], site }) =>
        call(run, callee, list ? spreadEntries(list) : [], site, args[0]),
      );
    case "bind":
      return native((given) =>
        native(({ entries, site }) => call(run, callee, [...given.entries.slice(1), ...entries], site, given.args[0])),
      );
    default:
      return unknown("it is a property of a function");
  }
}
