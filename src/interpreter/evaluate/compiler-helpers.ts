import type { Site } from "../../base/site.js";
import { withEntry } from "../../base/sparse-map.js";
import { listedEntries, spreadEntries } from "../values/choices.js";
import { decoratedBy } from "../values/classes.js";
import { identityOf } from "../values/identity.js";
import {
  entryWith,
  external,
  is,
  native,
  NO_CLASS,
  NOT_KNOWN,
  objectOf,
  unknown,
  type ExternalValue,
  type NativeCall,
  type NativeFunction,
  type Value,
} from "../values/value.js";
import { applyDecorator } from "./decorators.js";
import { memberOf } from "./members.js";
import { ownProperties } from "./objects.js";
import type { InterpreterState } from "./state.js";

type Helper = (state: InterpreterState, call: NativeCall) => Value;

const HELPERS = new Map<string, Helper>([
  ["__decorate", decorate],
  ["__param", parameterDecorator],
  ["__metadata", metadataDecorator],
  ["__exportStar", (state, { args: [from, to], site }) => exportAll(state, from, to, site)],
  ["__reExport", (state, { args: [to, from], site }) => exportAll(state, from, to, site)],
  ["__importStar", (_, { args }) => args[0]],
  ["__importDefault", importDefault],
  ["__awaiter", (state, { args: [self, , , body], site }) => runAsync(state, body, self, site)],
  ["__async", (state, { args: [self, , body], site }) => runAsync(state, body, self, site)],
  ["__rest", withoutKeys],
  ["__assign", (state, { entries, site }) => state.call(external("", "Object.assign"), entries, site)],
  ["__name", (_, { args }) => args[0]],
]);

/** Stands for a helper of `tslib`, which compiled packages call. */
export function compilerHelper(state: InterpreterState, callee: ExternalValue): NativeFunction | undefined {
  const helper = callee.package === "tslib" ? HELPERS.get(callee.name) : undefined;
  return helper && native((call) => helper(state, call));
}

function decorate(state: InterpreterState, { entries: [list], args: [, holder, key], site }: NativeCall): Value {
  const target = decoratedBy([holder, key]);
  if (!target) return holder;
  for (const { value } of listedEntries(list).toReversed()) {
    const result = applyDecorator(state, state.installed.actual(value), target, site);
    if (key === undefined && is(result, "class")) target.owner = result;
  }
  return key === undefined ? target.owner : undefined;
}

function parameterDecorator(state: InterpreterState, { args: [index, decorator], site }: NativeCall): Value {
  return native(({ args: [holder, key] }) => {
    const target = decoratedBy([holder, key, index]);
    return void (target && applyDecorator(state, decorator, target, site));
  });
}

function metadataDecorator(_: InterpreterState, { args: [kind], entries: [, given] }: NativeCall): Value {
  return native(({ args }) => {
    const target = decoratedBy(args);
    if (!target || !given) return undefined;
    const { owner, member = "constructor" } = target;
    // A method has both kinds, and its parameters' types are applied first.
    const isWanted = kind === "design:paramtypes" || (kind === "design:type" && !owner.emittedTypes.has(member));
    const types = (kind === "design:paramtypes" ? spreadEntries(given) : [given]).map((type) =>
      identityOf(type.value) === identityOf(NO_CLASS) ? entryWith(type, NO_CLASS) : type,
    );
    if (isWanted) owner.emittedTypes = withEntry(owner.emittedTypes, member, types);
    return undefined;
  });
}

/** Each name is read when it is used, as the real helper's getters do. */
function exportAll(state: InterpreterState, from: Value, to: Value, site: Site): Value {
  if (!is(to, "object")) return from;
  const source = state.installed.actual(from);
  const names = is(source, "object")
    ? [...source.properties.keys(), ...(source.getters?.keys() ?? [])]
    : ownProperties(state, source, site)?.map(([name]) => name);
  const rest = names ? (is(source, "object") ? source.rest : undefined) : source;
  if (rest !== undefined) to.rest = to.rest === undefined ? rest : unknown(NOT_KNOWN);
  for (const name of names ?? []) {
    if (name === "default" || to.properties.has(name) || to.getters?.has(name)) continue;
    const getter = native(() => memberOf(state, source, name, { site }));
    (to.getters ??= new Map<string, Value>()).set(name, getter);
  }
  return from;
}

function importDefault(_: InterpreterState, { args: [module], site }: NativeCall): Value {
  const isCompiledEsm = is(module, "object") && module.properties.has("__esModule");
  return isCompiledEsm || is(module, "namespace") || is(module, "external")
    ? module
    : objectOf({ default: module }, site);
}

/** The generator is the body of an async function, in which `yield` stands for `await`. */
function runAsync(state: InterpreterState, body: Value, self: Value, site: Site): Value {
  if (!is(body, "function") || !body.syntax.generator) return unknown(NOT_KNOWN);
  return state.call({ ...body, syntax: { ...body.syntax, generator: undefined, async: true } }, [], site, self);
}

function withoutKeys(_: InterpreterState, { args: [object], entries: [, keys] }: NativeCall): Value {
  if (!is(object, "object")) return object === undefined ? { kind: "object", properties: new Map() } : object;
  const dropped = listedEntries(keys).map(({ value }) => value);
  const properties = new Map([...object.properties].filter(([key]) => !dropped.includes(key)));
  return { kind: "object", properties, rest: object.rest, madeUnder: object.madeUnder };
}
