import { statementsOf } from "../../facts/function-body.js";
import type { FunctionSyntax } from "../../facts/syntax.js";
import type { Site } from "../../base/site.js";
import { misused } from "../load/early-read.js";
import { either, mapOptions } from "../values/choices.js";
import {
  arrayOf,
  is,
  isCompound,
  unknown,
  type Entry,
  type FunctionValue,
  type OutsideValue,
  type Value,
} from "../values/value.js";
import { bind, withFallback } from "./assignment.js";
import { globalFunction } from "./builtins.js";
import { annotateIfDecorating } from "./decorators.js";
import { branchAssumption, LIMITS, type Run } from "./state.js";
import type { Frame, Scope } from "./scope.js";
import { executeAll } from "./statements.js";

export function call(run: Run, callee: Value, args: Entry[], site: Site, self?: Value): Value {
  if (!isCompound(callee)) return unknown(`it is the result of calling ${String(callee)}`);
  switch (callee.kind) {
    case "function":
      return callFunction(run, callee, args, site, { self, home: callee.home, returns: [] });
    case "native":
      return callee.call({ args: args.map(({ value }) => value), entries: args, self, site });
    case "outside":
      return callOutside(run, callee, args, site, self);
    case "either":
      return run.assuming(callee.assumption, () => mapOptions(callee, (option) => call(run, option, args, site, self)));
    case "unloaded":
      return misused(run, callee, "call", (intended) => call(run, intended, args, site, self));
    case "unknown":
      return callee.onCall ? callee.onCall(args, site) : unknown(callee.reason);
    default:
      return unknown("it is the result of calling what is no function");
  }
}

/** Calls a function with plain values, all placed at the call. */
export function callWith(run: Run, callee: Value, values: Value[], site: Site, self?: Value): Value {
  return call(
    run,
    callee,
    values.map((value) => ({ value, site })),
    site,
    self,
  );
}

function callOutside(run: Run, callee: OutsideValue, args: Entry[], site: Site, self: Value): Value {
  const modelled = callee.package === "" ? globalFunction(run, callee.name) : run.intrinsics(callee);
  if (modelled) return call(run, modelled, args, site, self);
  if (annotateIfDecorating(run, callee, args, site)) return args[0]?.value;
  const [callback] = args;
  if (callee.parent && /\.then$/.test(callee.name) && is(callback?.value, "function")) {
    return callLater(run, callback.value, [callee.parent], site);
  }
  return resultOfOutside(callee, args);
}

export function resultOfOutside(callee: OutsideValue, args: Entry[]): OutsideValue {
  return { kind: "outside", package: callee.package, name: `${callee.name}()`, parent: callee, args };
}

/** Calls a promise's callback, which runs once the present work is over. */
export function callLater(run: Run, callee: Value, values: Value[], site: Site): Value {
  const { isLater } = run;
  run.isLater = true;
  const result = callWith(run, callee, values, site);
  run.isLater = isLater;
  return result;
}

/** `onBound` runs once the parameters are set, before the body. */
export function callFunction(
  run: Run,
  callee: FunctionValue,
  args: Entry[],
  site: Site,
  frame: Frame,
  onBound?: (scope: Scope) => void,
): Value {
  const { syntax } = callee;
  const refusal = whyNotCalled(run, syntax, site);
  if (refusal) return unknown(refusal);
  const { self, home, constructBase } = callee.scope.frame;
  const scope = callee.scope.child(syntax.arrow ? { self, home, returns: [], constructBase } : frame);
  const { assumption, isGuarded, isLater } = run;
  const isAwaited = run.awaitedCall === site;
  run.called.add(syntax);
  run.calls.push({ syntax, assumption });
  const runBody = (): void => {
    bindParameters(run, callee, args, scope);
    onBound?.(scope);
    run.isGuarded ||= !!syntax.async && !isAwaited;
    const completion = executeAll(run, statementsOf(syntax, scope.file.source.path), scope);
    if (completion === "normal") scope.frame.returns.push(undefined);
  };
  // Each of the outermost calls has its own budget, so that one costly call does not starve the rest.
  if (run.calls.length <= 2) run.withFreshBudget(runBody);
  else runBody();
  run.calls.pop();
  Object.assign(run, { assumption, isGuarded, isLater });
  const { returns, parting } = scope.frame;
  if (returns.length === 0) return unknown("it is the result of a function that always throws");
  return either(returns, parting ?? branchAssumption(site));
}

function whyNotCalled(run: Run, syntax: FunctionSyntax, site: Site): string | undefined {
  if (run.calls.length >= LIMITS.callDepth) return `it lies over ${LIMITS.callDepth} calls deep`;
  if (run.isLater && run.calls.length >= run.laterCallDepth) return "it is computed after an await";
  // Recursion over known data ends by itself; under an unknown condition it would not.
  const active = run.calls.filter((each) => each.syntax === syntax);
  if (active.length >= 2 && active.at(-1)?.assumption !== run.assumption) return "it comes from a recursive function";
  return run.isOverBudget(site) ? "it takes too many steps to evaluate" : undefined;
}

function bindParameters(run: Run, callee: FunctionValue, args: Entry[], scope: Scope): void {
  const { syntax } = callee;
  if (!syntax.arrow) bind(run, "arguments", arrayOf(args), scope);
  if (syntax.name && !callee.home && !callee.scope.find(syntax.name)) bind(run, syntax.name, callee, scope);
  syntax.parameters.forEach(({ target, fallback, rest }, index) => {
    const entry = args[index];
    const given = entry?.assumption ? either([entry.value, undefined], entry.assumption) : entry?.value;
    bind(
      run,
      target,
      rest ? arrayOf(args.slice(index), run.assumption) : withFallback(run, given, fallback, scope),
      scope,
    );
  });
}
