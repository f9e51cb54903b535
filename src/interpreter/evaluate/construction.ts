import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { either, intendedValue, mapOptions } from "../values/choices.js";
import { constructorOf, functionOf, methodsOf } from "../values/classes.js";
import { inheritedProperty } from "../values/properties.js";
import { newFrame, type Frame, type Scope } from "../values/scope.js";
import {
  is,
  isCompound,
  NOT_KNOWN,
  resultOfExternal,
  unknown,
  valuesOf,
  type ClassValue,
  type Entry,
  type FunctionValue,
  type ObjectValue,
  type Value,
} from "../values/value.js";
import { globalConstructor } from "./builtins.js";
import { call, callFunction } from "./calls.js";
import { escape } from "./escape.js";
import { modelOf } from "./modelled-calls.js";
import { isPlainObject } from "./open-places.js";
import type { InterpreterState } from "./state.js";
import { recordUndefinedArguments } from "./undefined-arguments.js";
import { allowForCall, allowForCallbacks } from "./unfollowed.js";
import { decoratedValue, REPLACED } from "./unread-decorators.js";

/** `new callee(...args)`. */
export function construct(state: InterpreterState, callee: Value, args: Entry[], site: Site): Value {
  if (is(callee, "either"))
    return state.assuming(callee.assumption, () => mapOptions(callee, (each) => construct(state, each, args, site)));
  if (is(callee, "unloaded"))
    return misused(state, callee, "call", (intended) => construct(state, intended, args, site));
  if (is(callee, "class")) {
    const create = (): Value =>
      callee.onNew?.(args, site) ?? initialise(state, callee, state.emptyInstance(callee), args, site);
    const { mayBeReplaced } = callee;
    return mayBeReplaced ? either([state.assuming(mayBeReplaced, create), REPLACED], mayBeReplaced) : create();
  }
  if (is(callee, "native")) return call(state, callee, args, site);
  if (is(callee, "function")) return constructWithFunction(state, callee, args, site);
  const values = valuesOf(args);
  if (!is(callee, "external")) {
    handOver(state, values, site);
    return unknown("it is made by a constructor that is not known");
  }
  const modelled = callee.package === "" ? globalConstructor(state, callee.name) : modelOf(state, callee);
  if (modelled) return call(state, modelled, args, site);
  recordUndefinedArguments(state, callee, args, site);
  if (!state.api.isContainerApi?.(callee)) handOver(state, values, site);
  return Object.assign(resultOfExternal(callee, args), { isInstance: true });
}

function handOver(state: InterpreterState, values: Value[], site: Site): void {
  state.mayThrow();
  escape(state, values, site);
  allowForCallbacks(state, values, site);
}

/** `new` on a plain function. What it has put on its prototype is not known. */
function constructWithFunction(state: InterpreterState, callee: FunctionValue, args: Entry[], site: Site): Value {
  const rest = unknown("it may come from a function's prototype");
  const instance: ObjectValue = { kind: "object", properties: new Map(), rest, madeUnder: state.assumption };
  const returned = call(state, callee, args, site, instance);
  return returned === undefined ? instance : returned;
}

/** Runs the constructor and field initialisers of `owner` on an instance. Gives what `new` would. */
export function initialise(
  state: InterpreterState,
  owner: ClassValue,
  instance: ObjectValue,
  args: Entry[],
  site: Site,
): Value {
  if (state.limits.isOver("callDepth", state.calls.length, site) || state.budget.isSpent(site)) {
    const values = valuesOf(args);
    for (const method of state.abandoned ? [] : methodsOf(owner))
      if (method.syntax === functionOf(constructorOf(owner))) allowForCall(state, method, values, site, instance);
    return instance;
  }
  if (instance.properties.size === 0) state.unescapedInstances?.add(instance);
  const own = constructorOf(owner);
  const syntax = functionOf(own) ?? {
    kind: "function",
    parameters: [],
    body: { kind: "literal", value: null },
    at: owner.syntax.at,
  };
  let parameters: Scope | undefined;
  let replacement: Value = instance;
  const setFields = (): void => {
    for (const { isField, target, at } of syntax.parameters) {
      if (!isField || typeof target !== "string") continue;
      instance.properties.set(target, { value: parameters?.find(target)?.value, site: owner.scope.site(at) });
    }
    initialiseFields(state, owner, instance);
  };
  const constructBase: Frame["constructBase"] = (baseArgs, baseSite) => {
    const base = intendedValue(owner.base);
    if (is(base, "class")) replacement = initialise(state, base, instance, baseArgs, baseSite);
    else instance.rest ??= construct(state, base, baseArgs, baseSite);
    setFields();
  };
  const returned = callFunction(
    state,
    { kind: "function", syntax, scope: owner.scope, home: owner },
    args,
    site,
    newFrame(instance, owner, constructBase),
    (scope) => {
      parameters = scope;
      if (!owner.syntax.base) setFields();
      else if (!own) constructBase(args, site);
    },
  );
  return is(returned, "object") || is(returned, "external") || (is(returned, "unknown") && returned.traps)
    ? returned
    : replacement;
}

function initialiseFields(state: InterpreterState, owner: ClassValue, instance: ObjectValue): void {
  const scope = owner.scope.child(newFrame(instance, owner));
  for (const { role, name, value, at, decorators, static: isStatic } of owner.syntax.members) {
    if (role !== "field" || isStatic) continue;
    const before = instance.properties.get(name);
    const site = scope.site(at);
    // By its options, a compiler either defines each field anew, or only assigns those that have an initialiser.
    const eitherWay = (values: Value[]): Entry => ({ value: either(values, assume("field-redefined", site)), site });
    if (value) {
      const first = state.evaluate(value, scope);
      const entry = { value: decorators ? decoratedValue(state, owner, name, first) : first, site };
      const hasAccessor = !before && (decorators ?? owner.base) && inheritedProperty(owner, name, false)?.setter;
      instance.properties.set(name, hasAccessor ? eitherWay([entry.value, unknown(NOT_KNOWN)]) : entry);
    } else if (before && isData(before.value)) instance.properties.set(name, eitherWay([before.value, undefined]));
  }
}

/** A subclass often declares an injected field again only to narrow its type, which should put no doubt on its uses. */
function isData(value: Value): boolean {
  return !isCompound(value) || is(value, "array") || isPlainObject(value);
}
