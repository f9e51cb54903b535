import { isDeepStrictEqual } from "node:util";
import { memoize } from "../../../base/memoize.js";
import { isAt, siteIn } from "../../../base/site.js";
import { accessesIn, isThis, type Access } from "../../../creation/member-accesses.js";
import { ObjectState } from "../../../creation/object-state.js";
import { statementsOf } from "../../../facts/function-body.js";
import { namesIn } from "../../../facts/function-names.js";
import type { Expression } from "../../../facts/syntax.js";
import { constructorOf, functionOf, lineageOf, parametersOf, type ClassValue } from "../../../interpreter/index.js";
import type { Component, Injection } from "../../../wiring/model.js";
import type { Holder } from "../../../wiring/wrong-objects.js";

/** The injections of each component. An injection that goes through an alias counts for the alias's target. */
export function injectionsByTarget(components: Component[]): Map<Component, Injection[]> {
  const byTarget = new Map<Component, Injection[]>();
  for (const { injections, kind } of components) {
    for (const injection of kind === "alias" ? [] : injections) {
      const passed = new Set<Component | undefined>([injection.to]);
      for (const to of passed) if (to?.kind === "alias") passed.add(to.injections[0]?.to);
      const target = [...passed].at(-1);
      if (target) memoize(byTarget, target, () => []).push(injection);
    }
  }
  return byTarget;
}

/**
 * What a holder's class does with an injected object. A holder that is no class is taken to hand the object on.
 * With `wanted`, the methods that name none of those members are not parsed.
 */
export function accessesThrough({ from: { class: owner }, member, site, via }: Injection, wanted?: string[]): Access[] {
  if (!owner) return [{ kind: "hand-on", member: "", site }];
  const name = via === "lookup" ? undefined : member;
  return lineageOf(owner).flatMap((each) => {
    const { file } = each.site;
    const fields = name === undefined ? [] : [name, ...fieldsAssignedFrom(each, name)];
    return each.syntax.members.flatMap(({ role, value, name: own }) => {
      if (!value || (role === "field" && own === name)) return [];
      const isOwnCode = role === "constructor" || (role === "field" && name === undefined);
      const isNamed = (each: string): boolean => namesIn(value, file).members.has(each);
      if ((!isOwnCode && !fields.some(isNamed)) || wanted?.some(isNamed) === false) return [];
      const isObject = (node: Expression): boolean =>
        (node.kind === "member" && isThis(node.object) && fields.includes(node.key as string)) ||
        (node.kind === "name" && role === "constructor" && node.name === name) ||
        (node.kind === "call" &&
          file === site.file &&
          isAt(node.at, site) &&
          isDeepStrictEqual(siteIn(file, node.at), site));
      return accessesIn(value, file, isObject);
    });
  });
}

/** The fields in which a constructor keeps a parameter, as `this.store = store` does. */
function fieldsAssignedFrom(owner: ClassValue, parameter: string): string[] {
  const constructor = functionOf(constructorOf(owner));
  if (!constructor || !parametersOf(owner)?.some(({ target }) => target === parameter)) return [];
  return statementsOf(constructor, owner.site.file).flatMap((statement) => {
    const done = statement.kind === "evaluate" ? statement.value : undefined;
    if (done?.kind !== "assign" || done.value.kind !== "name" || done.value.name !== parameter) return [];
    return done.target.kind === "member" && typeof done.target.key === "string" ? done.target.key : [];
  });
}

/** Reads what each holder of a class does to that class's state. */
export class HolderReader {
  readonly #state: ObjectState;

  /** `hooks` are the methods that the container calls on each instance. `further` gives the uses in a holder's template. */
  constructor(
    owner: ClassValue,
    hooks: string[] = [],
    private readonly further: (injection: Injection) => Access[] = () => [],
  ) {
    this.#state = new ObjectState(owner, hooks);
  }

  /** Whether any of these holders writes to the state. For most classes that is told without parsing a holder. */
  isWrittenThrough(injections: Injection[]): boolean {
    const state = this.#state;
    if (injections.length === 0) return false;
    if (state.openFields.length > 0) return true;
    const writers = state.membersThatMayWrite();
    return (
      writers.length > 0 &&
      injections.some((injection) => {
        const accesses = [...accessesThrough(injection, writers), ...this.further(injection)];
        return state.sharedUseBy(accesses.filter(({ member }) => writers.includes(member))).writes.size > 0;
      })
    );
  }

  read(injection: Injection): Holder {
    return this.#holderOf(injection, [...accessesThrough(injection), ...this.further(injection)]);
  }

  /** For an instance that the container holds itself, and on which it calls these methods. */
  readAs(injection: Injection, methods: string[]): Holder {
    const state = this.#state;
    const calls = methods.flatMap((member): Access[] =>
      state.has(member) ? [{ kind: "call", member, site: state.siteOf(member) }] : [],
    );
    return this.#holderOf(injection, calls);
  }

  #holderOf(injection: Injection, accesses: Access[]): Holder {
    const state = this.#state;
    const holder = unreadHolder(injection);
    for (const access of accesses) {
      const { kind, member, site } = access;
      holder.handsOn ||= kind === "hand-on";
      // The only use that an open field can have is to be filled and read from outside.
      const open = kind === "hand-on" ? state.openFields : undefined;
      const use = open ? { reads: open, writes: open, counts: [] } : state.sharedUseBy([access]);
      for (const table of ["reads", "writes", "counts"] as const)
        for (const field of use[table]) holder[table] = { [field]: { name: member, site }, ...holder[table] };
    }
    return holder;
  }
}

/** A holder whose use of the object does not matter. */
export function unreadHolder(injection: Injection): Holder {
  return { injection, reads: {}, writes: {}, counts: {} };
}
