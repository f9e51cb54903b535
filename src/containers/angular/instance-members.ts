import type { FunctionSyntax } from "../../facts/syntax.js";
import type { Construction } from "../../creation/construction.js";
import type { Program } from "../../interpreter/program.js";
import { findMember, functionOf, lineageOf } from "../../interpreter/values/classes.js";
import { is, unknown, type FunctionValue, type ObjectValue, type Value } from "../../interpreter/values/value.js";
import type { Component, Injection } from "../model.js";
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
  const properties = is(instance, "object") ? [...instance.properties] : [];
  return properties.filter(([, { value }]) => injectorOf(value)).map(([name]) => name);
}

/** For each method, getter and stored callback that names a field which holds an injector, a function that runs it. */
export function laterUsesOfInjector(program: Program, { instance, closures }: Construction): (() => void)[] {
  const fields = injectorFieldsOf(instance);
  if (fields.length === 0 || !instance.instanceOf) return [];
  const { site } = instance.instanceOf;
  const methods = lineageOf(instance.instanceOf).flatMap((home) =>
    home.syntax.members.flatMap((member): FunctionValue[] => {
      const isMethod = (member.role === "method" || member.role === "getter") && !member.static;
      const syntax = isMethod ? functionOf(member) : undefined;
      return syntax ? [{ kind: "function", syntax, scope: home.scope, home }] : [];
    }),
  );
  const namesInjector = ({ body }: FunctionSyntax): boolean => {
    const text = JSON.stringify(body);
    return fields.some((field) => text.includes(field));
  };
  return [...methods, ...closures]
    .filter(({ syntax }) => namesInjector(syntax))
    .map((callee) => () => {
      const args = callee.syntax.parameters.map(() => unknown("it is an argument"));
      program.call(callee, args, site, instance);
    });
}
