import type { Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { mapOptions, settled } from "../values/choices.js";
import { constructorOf, functionOf } from "../values/classes.js";
import { is, unknown, type ClassValue, type Entry, type ObjectValue, type Value } from "../values/value.js";
import { globalConstructor } from "./builtins.js";
import { call, callFunction, resultOfOutside } from "./calls.js";
import { evaluate } from "./expressions.js";
import { LIMITS, type Run } from "./state.js";
import type { Frame, Scope } from "./scope.js";

/** `new callee(...args)`. */
export function construct(run: Run, callee: Value, args: Entry[], site: Site): Value {
  if (is(callee, "either"))
    return run.assuming(callee.assumption, () => mapOptions(callee, (each) => construct(run, each, args, site)));
  if (is(callee, "unloaded")) return misused(run, callee, "call", (intended) => construct(run, intended, args, site));
  if (is(callee, "class"))
    return callee.onNew?.(args, site) ?? initialise(run, callee, emptyInstance(run, callee), args, site);
  if (!is(callee, "outside"))
    return is(callee, "native")
      ? call(run, callee, args, site)
      : unknown("it is made by a constructor that is not known");
  const modelled = callee.package === "" ? globalConstructor(run, callee.name) : run.intrinsics(callee);
  return modelled ? call(run, modelled, args, site) : { ...resultOfOutside(callee, args), isInstance: true };
}

export function emptyInstance(run: Run, instanceOf: ClassValue): ObjectValue {
  return { kind: "object", properties: new Map(), instanceOf, madeUnder: run.assumption };
}

/** Runs the constructor and field initialisers of `owner` on an instance. Gives what `new` would. */
export function initialise(run: Run, owner: ClassValue, instance: ObjectValue, args: Entry[], site: Site): Value {
  if (run.calls.length >= LIMITS.callDepth || run.isOverBudget(site)) return instance;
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
    initialiseFields(run, owner, instance);
  };
  const constructBase: Frame["constructBase"] = (baseArgs, baseSite) => {
    const base = settled(owner.base);
    if (is(base, "class")) replacement = initialise(run, base, instance, baseArgs, baseSite);
    else instance.rest ??= construct(run, base, baseArgs, baseSite);
    setFields();
  };
  const frame: Frame = { self: instance, home: owner, returns: [], constructBase };
  const returned = callFunction(
    run,
    { kind: "function", syntax, scope: owner.scope, home: owner },
    args,
    site,
    frame,
    (scope) => {
      parameters = scope;
      if (!owner.syntax.base) setFields();
      else if (!own) constructBase(args, site);
    },
  );
  return is(returned, "object") || is(returned, "outside") ? returned : replacement;
}

function initialiseFields(run: Run, owner: ClassValue, instance: ObjectValue): void {
  const scope = owner.scope.child({ self: instance, home: owner, returns: [] });
  for (const { role, name, value, at, static: isStatic } of owner.syntax.members) {
    if (role === "field" && !isStatic && value)
      instance.properties.set(name, { value: evaluate(run, value, scope), site: scope.site(at) });
  }
}
