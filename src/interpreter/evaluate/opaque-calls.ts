import { assume } from "../../base/assumptions.js";
import { CONVENTIONS } from "../../base/conventions.js";
import type { Site } from "../../base/site.js";
import { allowForLoadsBy } from "../load/computed-load.js";
import { constructorOf, functionOf, lineageOf, methodsOf } from "../values/classes.js";
import {
  COMPUTED_KEY,
  is,
  NOT_KNOWN,
  unknown,
  unknownWithin,
  valuesOf,
  type ClassValue,
  type Entry,
  type ExternalValue,
  type UnknownValue,
  type Value,
} from "../values/value.js";
import { callOn } from "./array-methods.js";
import { escape, mayChange } from "./escape.js";
import { keeperOf } from "./kept-callbacks.js";
import { isChangingMethod, PossibleWrite, sourceOfResult, THROUGH_UNKNOWN } from "./open-places.js";
import type { InterpreterState, WrittenCall } from "./state.js";
import { allowForCall, allowForCallbacks, asAnyTurn } from "./unfollowed.js";
import { anyPartOf } from "./search-values.js";

/** The globals that do not change their arguments. */
const READING_GLOBAL =
  /^(?:(?:console|JSON|Math|Number|Date|Error|RegExp|Buffer|Array|String|Promise|parseInt|parseFloat|isNaN|(?:en|de)codeURI(?:Component)?|structuredClone)\b|process\.(?!nextTick)|(?:Object|Reflect)\.(?:get|has|is|own|metadata|prototype))/;

/** These call their callback only once the present work is over. */
const TIMER =
  /^(?:(?:window|globalThis)\.)?(?:set(?:Timeout|Interval|Immediate)|requestAnimationFrame|queueMicrotask)$/;

/** An argument of these kinds is seen by no other code. */
const WRITTEN_IN_PLACE = new Set<string | undefined>(["object", "array", "literal"]);

const PASSED = unknown("it is passed by code that could not be read");

interface OpaqueCall {
  callee: ExternalValue | UnknownValue;
  args: Entry[];
  self: Value;
  site: Site;
}

/** Allows for what a function that cannot be read may do: change what it is handed, and call it. */
export function allowForOpaqueCall(state: InterpreterState, call: OpaqueCall): void {
  const { callee, args, site } = call;
  const values = valuesOf(args);
  const name = lastNameOf(callee);
  if (isChangingMethod(name)) {
    const receiver = is(callee, "unknown") ? callee : callee.parent && sourceOfResult(state, callee.parent);
    if (receiver?.within) new PossibleWrite(state, THROUGH_UNKNOWN, site).byMethod(receiver, name, values[0]);
  }
  if ((args.length > 1 || isMethodOfResult(callee)) && CONVENTIONS.iterates.pattern.test(name))
    return iterate(state, call);
  if (is(callee, "unknown")) state.unreadOwnCall = site;
  else if (callee.package !== "" && state.api.isContainerApi?.(callee)) return;
  const written = state.writtenCall?.site === site ? state.writtenCall : undefined;
  const globalName = is(callee, "external") && callee.package === "" ? callee.name : "";
  if (globalName && READING_GLOBAL.test(globalName))
    // `console.log` is handed functions only to show them.
    return globalName.startsWith("console.") ? undefined : allowForCallbacks(state, values, site, { self: call.self });
  const { onHanded } = state.api;
  if (onHanded && values.some((value) => onHanded(value, site))) state.stopRecording();
  escape(state, values, site, is(callee, "unknown") ? call.self : undefined);
  if (globalName && TIMER.test(globalName)) return allowForTimer(state, call, !!written?.isDiscarded);
  allowForHandedCode(state, call, !!written?.isDiscarded);
  if (is(callee, "external") && !state.isCreating) allowForLoadsBy(state, callee, args, site);
  if (!written) return;
  changedArguments(call, written).forEach((index, position) =>
    mayChange(state, values[index], position === 0 ? values.toSpliced(index, 1) : [], site),
  );
}

/** A timer's callback comes too late for a creation. */
function allowForTimer(state: InterpreterState, call: OpaqueCall, isDiscarded: boolean): void {
  if (state.isCreating) return;
  state.tasks.start(call.site, (putOff) => void putOff(() => void allowForHandedCode(state, call, isDiscarded)));
}

/** The callbacks of a call that is made for its effect are followed, as a guess. Any other is searched for its writes. */
function allowForHandedCode(state: InterpreterState, call: OpaqueCall, isDiscarded: boolean): void {
  const { callee, args, site } = call;
  const values = valuesOf(args);
  const followed = isDiscarded && !state.isCreating && !keepsCallbacks(call) && callHandedFunctions(state, call);
  const kept = followed ? values.filter((value) => !followed.includes(value)) : values;
  allowForCallbacks(state, kept, site, { self: call.self });
  // A listener may be an instance, whose methods are then the callbacks.
  if (!state.isCreating) for (const value of kept) allowForMethodsOf(state, value, site);
  if (is(callee, "external")) allowForKeptCallbacks(state, callee, kept, site);
  else if (callee.reason === COMPUTED_KEY && callee.member === undefined) allowForAnyMethod(state, callee, site);
}

function keepsCallbacks({ callee, args }: OpaqueCall): boolean {
  return typeof args[0]?.value === "string" || CONVENTIONS.keepsCallback.pattern.test(lastNameOf(callee));
}

/** A method that is handed no function may run those that its object was handed before, as `emit` and `next` do. */
function allowForKeptCallbacks(state: InterpreterState, callee: ExternalValue, values: Value[], site: Site): void {
  const keeper = keeperOf(callee);
  if (!keeper) return;
  const functions = values.filter((value) => is(value, "function") || is(value, "native"));
  if (functions.length > 0) keepCallbacks(state, keeper, functions);
  else allowForCallbacks(state, state.keptCallbacks.of(keeper), site, { argument: unknownWithin(values, NOT_KNOWN) });
}

function keepCallbacks(state: InterpreterState, keeper: ExternalValue, functions: Value[]): void {
  state.willChange(keeper);
  state.perform(({ keptCallbacks }) => keptCallbacks.keep(keeper, functions), [keeper, ...functions]);
}

/** `holder[key]()`, where the key is not known. */
function allowForAnyMethod(state: InterpreterState, { within = [] }: UnknownValue, site: Site): void {
  for (const holder of within) {
    if (is(holder, "array")) new PossibleWrite(state, THROUGH_UNKNOWN, site).toMember(holder, undefined);
    allowForCallbacks(state, [holder, ...(is(holder, "class") ? callableMethods(holder) : [])], site, { self: holder });
    allowForMethodsOf(state, holder, site);
  }
}

function allowForMethodsOf(state: InterpreterState, value: Value, site: Site): void {
  if (is(value, "object") && value.instanceOf)
    allowForCallbacks(state, callableMethods(value.instanceOf), site, { self: value });
}

function callableMethods(owner: ClassValue): Value[] {
  return lineageOf(owner).flatMap((home) =>
    methodsOf(home).filter(({ syntax }) => syntax !== functionOf(constructorOf(home))),
  );
}

function lastNameOf(callee: OpaqueCall["callee"]): string {
  return callee.kind === "unknown" ? (callee.member ?? "") : callee.name.slice(callee.name.lastIndexOf(".") + 1);
}

/** Tells `list().map(f)` from a stream library's operator `map(f)`. */
function isMethodOfResult(callee: OpaqueCall["callee"]): boolean {
  return is(callee, "unknown") || !!callee.parent?.parent || callee.package === "";
}

/**
 * A call whose result is dropped is made for its effect, on any argument that other code can still see. A function
 * whose result is used changes at most its first argument, as `merge` does; a class's static method only reads options.
 */
function changedArguments({ callee, args }: OpaqueCall, written: WrittenCall): number[] {
  if (!written.isDiscarded && written.args.length < 2) return [];
  const shared = [...args.keys()].filter((index) => !WRITTEN_IN_PLACE.has(written.args[index]?.kind));
  if (written.isDiscarded) return shared;
  const isStaticMethod =
    is(callee, "external") && CONVENTIONS.staticMethod.pattern.test(callee.name) && callee.package !== "";
  return shared[0] === 0 && !isStaticMethod ? [0] : [];
}

function iterate(state: InterpreterState, { callee, args, site }: OpaqueCall): void {
  const values = valuesOf(args);
  const callback = values.find((value) => is(value, "function") || is(value, "native"));
  if (!callback) return escape(state, values, site);
  const collection = values[0] === callback ? undefined : values[0];
  const other = is(callee, "unknown") && callee.within ? unknownWithin(callee.within, PASSED.reason) : PASSED;
  const items = itemsOf(collection, other, site);
  if (!state.isWorthRepeating(items.length, callback, collection))
    return void allowForCall(state, callback, [anyPartOf(collection)], site);
  const guess = assume("handed-callback", site);
  for (const { key, ...item } of items) callOn(state, item, guess, callback, [item.value, key, PASSED, PASSED], site);
}

/** Each item of a collection with its key. `other` stands for the items that are not known. */
function itemsOf(collection: Value, other: Value, site: Site): (Entry & { key: Value })[] {
  const others = { value: other, key: PASSED, site, isSpread: true };
  if (is(collection, "array"))
    return collection.entries.map(({ value, isSpread }) => ({ value, isSpread, site, key: PASSED }));
  if (!is(collection, "object") || collection.items) return [others];
  const known = [...collection.properties].map(([key, { value }]) => ({ value, key, site }));
  return collection.rest === undefined ? known : [...known, others];
}

/** Calls the functions of this call, as in `attempt(f)`, and those that went into the callee, as in `once(f)()`. Gives them. */
function callHandedFunctions(state: InterpreterState, { callee, args, site }: OpaqueCall): Value[] {
  // Code that only may run is worth one look, but not all that it hands on in turn.
  if (state.assumption?.kind === "handed-callback") return [];
  const wrapped = is(callee, "external") ? (callee.args ?? []) : [];
  const functions = [...wrapped, ...args].map(({ value }) => value).filter((value) => is(value, "function"));
  for (const callback of functions) {
    const arm = state.chooseArm(site, 2);
    if (arm === 1) continue;
    const passed = callback.syntax.parameters.map(() => PASSED);
    const turn = (): Value =>
      state.assuming(arm === undefined ? assume("handed-callback", site) : undefined, () =>
        state.callLater(callback, passed, site),
      );
    if (arm === undefined) asAnyTurn(state, site, (search) => search.call(callback, passed), turn, true);
    else turn();
  }
  return functions;
}
