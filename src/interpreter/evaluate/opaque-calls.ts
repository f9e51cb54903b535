import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { spreadEntries } from "../values/choices.js";
import { is, unknown, type Entry, type ExternalValue, type UnknownValue, type Value } from "../values/value.js";
import { escape, mayChange } from "./escape.js";
import type { InterpreterState, WrittenCall } from "./state.js";

/** The globals that neither change their arguments nor call them. */
const HARMLESS_GLOBAL =
  /^(?:console|JSON|Math|Number|Date|Error|RegExp|Buffer|Array|String|Promise|process\.(?!nextTick)|parse|isNaN|encodeURI|decodeURI|structuredClone|(?:Object|Reflect)\.(?:get|has|is|own|metadata|prototype))/;

/** Functions of lists and of collection libraries, which call their callback at once, for each item. */
const ITERATES =
  /^(?:forEach|each|forOwn|forIn|map|flatMap|mapValues|mapKeys|filter|reject|some|every|find|reduce|transform|times)(?:Right|Series)?$/;

/** Functions that keep their callback until something happens, or put it in a list. */
const KEEPS_CALLBACK =
  /^(?:on[A-Z].*|on|add.*|subscribe|listen|use|action|command|handle.*|catch|finally|defer|delay|push|unshift)$/;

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
  if ((args.length > 1 || isMethodOfResult(callee)) && ITERATES.test(lastNameOf(callee))) return iterate(state, call);
  if (is(callee, "unknown") || isRequire(callee)) state.blindSpots.push(site);
  else if (callee.package === "" ? HARMLESS_GLOBAL.test(callee.name) : state.api.isContainerApi?.(callee)) return;
  const values = args.map(({ value }) => value);
  escape(state, values, site, call.self);
  const written = state.writtenCall;
  // Without a second argument, only a call that is made for its effect does more.
  if (written?.site === site && (written.isDiscarded || args.length > 1)) allowForEffects(state, call, written, values);
}

/** Node's `require`. It is called as a value only with a computed path, since a literal path makes a node of its own. */
export function isRequire(value: Value): boolean {
  return is(value, "external") && value.package === "" && value.name === "require";
}

function allowForEffects(state: InterpreterState, call: OpaqueCall, written: WrittenCall, values: Value[]): void {
  const isForEffect = written.isDiscarded && !state.fresh && typeof values[0] !== "string";
  if (isForEffect && !KEEPS_CALLBACK.test(lastNameOf(call.callee))) callHandedFunctions(state, call);
  changedArguments(call, written).forEach((index, position) =>
    mayChange(state, values[index], position === 0 ? values.toSpliced(index, 1) : [], call.site),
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
  const shared = [...args.keys()].filter((index) => !WRITTEN_IN_PLACE.has(written.args[index]?.kind));
  if (written.isDiscarded) return shared;
  const isStaticMethod = is(callee, "external") && /^[A-Z]\w*\./.test(callee.name) && callee.package !== "";
  return args.length > 1 && shared[0] === 0 && !isStaticMethod ? [0] : [];
}

function iterate(state: InterpreterState, { args, site }: OpaqueCall): void {
  const callback = args.find(({ value }) => is(value, "function"));
  if (!callback)
    return escape(
      state,
      args.map(({ value }) => value),
      site,
    );
  const collection = args.slice(0, 2).find((each) => each !== callback && args[0] !== callback)?.value;
  const items = itemsOf(collection, site);
  if (!state.isWorthRepeating(items.length, callback.value, collection)) return;
  state.assuming(assume("handed-callback", site), () => {
    for (const item of items) state.callWith(callback.value, [...item, PASSED, PASSED], site);
  });
}

/** Each item of a collection with its key. */
function itemsOf(collection: Value, site: Site): [Value, Value][] {
  if (is(collection, "array")) return spreadEntries({ value: collection, site }).map(({ value }) => [value, PASSED]);
  if (!is(collection, "object") || collection.items) return [[PASSED, PASSED]];
  const known = [...collection.properties].map(([key, { value }]): [Value, Value] => [value, key]);
  return collection.rest === undefined ? known : [...known, [PASSED, PASSED]];
}

/** Those of this call, as in `attempt(f)`, and those that went into the callee, as in `once(f)()`. */
function callHandedFunctions(state: InterpreterState, { callee, args, site }: OpaqueCall): void {
  // Code that only may run is worth one look, but not all that it hands on in turn.
  if (state.assumption?.kind === "handed-callback") return;
  const wrapped = is(callee, "external") ? (callee.args ?? []) : [];
  for (const { value } of [...wrapped, ...args]) {
    if (!is(value, "function")) continue;
    const arm = state.chooseArm(site, 2);
    if (arm === 1) continue;
    const passed = value.syntax.parameters.map(() => PASSED);
    const assumption = arm === undefined ? assume("handed-callback", site) : undefined;
    state.assuming(assumption, () => state.callLater(value, passed, site));
  }
}
