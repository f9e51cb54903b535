import type { Construction } from "../../../creation/observation.js";
import { callWithUnknowns, refersTo } from "../../../creation/uncalled.js";
import { namesIn } from "../../../facts/function-names.js";
import {
  constructorOf,
  findMember,
  functionOf,
  is,
  isStaticMethod,
  lineageOf,
  methodsOf,
  type FunctionValue,
  type ObjectValue,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import { isDialogStandIn } from "../packages/dialogs.js";
import { injectorOf } from "./own-objects.js";

/** Names each `inject()` of a class after the field that keeps its result. */
export function nameInjections(holder: Component, instance: ObjectValue, results: Map<Injection, Value>): void {
  const fields = new Map([...instance.properties].map(([name, { value }]) => [value, name]));
  for (const injection of holder.injections.filter(({ via, deferral }) => via === "lookup" && !deferral)) {
    const field = fields.get(results.get(injection));
    if (field === undefined || !holder.class) continue;
    const hasInitialiser = findMember(holder.class, ({ name, value }) => name === field && !!value);
    Object.assign(injection, { member: field, via: hasInitialiser ? "field" : "constructor" });
  }
}

export function injectorFieldsOf(instance: Value): string[] {
  return fieldsHolding(instance, (value) => !!injectorOf(value));
}

function fieldsHolding(instance: Value, isWanted: (value: Value) => boolean): string[] {
  const properties = is(instance, "object") ? [...instance.properties] : [];
  return properties.filter(([, { value }]) => isWanted(value)).map(([name]) => name);
}

/** For each method, getter and stored callback that names an injector or opens a dialog, a function that runs it. */
export function laterUsesOfInjector(program: Program, { instance, closures }: Construction): (() => Value)[] {
  const fields = injectorFieldsOf(instance);
  const dialogs = fieldsHolding(instance, isDialogStandIn);
  if (fields.length + dialogs.length === 0 || !instance.instanceOf) return [];
  const methods = lineageOf(instance.instanceOf).flatMap((home) =>
    methodsOf(home).filter(({ syntax }) => syntax !== functionOf(constructorOf(home)) && !isStaticMethod(home, syntax)),
  );
  const namesInjector = ({ syntax, scope }: FunctionValue): boolean =>
    fields.some((field) => namesIn(syntax, scope.file.source.path).members.has(field)) ||
    refersTo(program, { kind: "function", syntax, scope }, (value) => !!injectorOf(value));
  const opensDialog = ({ syntax, scope }: FunctionValue): boolean => {
    const { members } = namesIn(syntax, scope.file.source.path);
    return members.has("open") && dialogs.some((field) => members.has(field));
  };
  return [...methods, ...closures]
    .filter((callee) => (fields.length > 0 && namesInjector(callee)) || opensDialog(callee))
    .map((callee) => () => callWithUnknowns(program, callee, instance));
}
