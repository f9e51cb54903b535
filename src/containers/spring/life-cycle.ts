import { call } from "../../interpreter/evaluate/calls.js";
import { emptyInstance } from "../../interpreter/evaluate/construction.js";
import { replayConstruction } from "../../creation/construction.js";
import { probe, type MemberUse } from "../../creation/probes.js";
import type { Program } from "../../interpreter/program.js";
import { isNullish } from "../../interpreter/values/choices.js";
import { annotationsOn, functionOf, lineageOf } from "../../interpreter/values/classes.js";
import type { Assumption } from "../../base/statement.js";
import {
  is,
  native,
  objectOf,
  unknown,
  type ClassValue,
  type ObjectValue,
  type Value,
} from "../../interpreter/values/value.js";
import type { Site } from "../../base/site.js";
import type { Stage } from "../model.js";
import { findAnnotation } from "./annotations.js";
import type { Bean, Producer } from "./beans.js";
import { replayProducer } from "./configuration.js";
import { getBeanCallsIn } from "./context-lookups.js";
import type { InjectionPoint } from "./injection-points.js";
import { assume } from "../../base/assumptions.js";

/** Something that a bean does with an injected object while it is being created. */
export interface TimedUse {
  /** Undefined for a context that was not injected. */
  point?: InjectionPoint;
  use: MemberUse;
  stage: Stage;
  /** "constructor", or the method's name. */
  during: string;
}

/** The other `@Bean` methods that one calls, by name. */
export type SiblingCalls = Map<string, { site: Site; assumption?: Assumption }>;

interface LifeCycle {
  uses: TimedUse[];
  /** The fields that have no value until an init hook gives them one. */
  fieldsSetOnInit: string[];
  siblings: SiblingCalls;
  /** The calls of `getBean` that the replay did not meet, as on a context that is only set at run time. */
  missedLookups: Site[];
}

/** Replays a bean's constructor or factory method, setters and init hooks, with a probe for each injection. */
export function replayLifeCycle(
  program: Program,
  bean: Bean,
  points: InjectionPoint[],
  contextUses: MemberUse[],
): LifeCycle {
  const { class: owner, site } = bean.component;
  const probes = points.map((point) => {
    const uses: MemberUse[] = [];
    return { point, uses, value: injectedObject(program, point, uses) };
  });
  const result: LifeCycle = { uses: [], fieldsSetOnInit: [], siblings: new Map(), missedLookups: [] };
  contextUses.length = 0;
  const collect = (stage: Stage, during: string): void => {
    for (const { point, uses } of [...probes, { point: undefined, uses: contextUses }])
      result.uses.push(...uses.splice(0).map((use) => ({ point, use, stage, during })));
  };
  const invoke = (self: Value, name: string, args: Value[]): Value =>
    program.call(program.member(self, name, site), args, site, self);
  const args = probes.filter(({ point }) => point.stage === "construct").map(({ value }) => value);
  const instance = instantiate(program, bean, args, result.siblings);
  collect("construct", bean.producer?.method.name ?? "constructor");
  for (const { point, value } of probes)
    if (point.via === "field") instance.properties.set(point.member, { value, site });
  for (const setter of new Set(points.filter(({ via }) => via === "setter").map(({ member }) => member))) {
    const values = probes
      .filter(({ point }) => point.via === "setter" && point.member === setter)
      .map(({ value }) => value);
    invoke(instance, setter, values);
    collect("initialize", setter);
  }
  const filled = new Set([...instance.properties].filter(([, { value }]) => !isNullish(value)).map(([field]) => field));
  instance.onSet = (field) => {
    if (!filled.has(field)) result.fieldsSetOnInit.push(field);
  };
  for (const hook of owner ? initHooksOf(owner) : []) {
    invoke(instance, hook, []);
    collect("initialize", hook);
  }
  const isMet = ({ file, line }: Site): boolean =>
    result.uses.some(({ use }) => use.member === "getBean" && use.site.file === file && use.site.line === line);
  result.missedLookups = writtenLookups(bean).filter((each) => !isMet(each));
  return result;
}

/** Runs the constructor or the `@Bean` method, and adds to `siblings` what the latter calls. */
function instantiate(
  program: Program,
  { component, producer }: Bean,
  args: Value[],
  siblings: SiblingCalls,
): ObjectValue {
  const { class: owner } = component;
  if (!producer) return replayConstruction(program, owner!, args).instance;
  const made = replayProducer(program, producer, args, (method, site) => {
    const assumption = assumptionAboutSibling(program, producer, site);
    const known = siblings.get(method);
    if (!known || (known.assumption && !assumption)) siblings.set(method, { site, assumption });
  });
  if (is(made, "object") && made.instanceOf === owner) return { ...made, properties: new Map(made.properties) };
  return owner ? emptyInstance(program.state, owner) : objectOf({}, component.site);
}

function assumptionAboutSibling({ state }: Program, { method }: Producer, site: Site): Assumption | undefined {
  if (state.assumption) return state.assumption;
  if (state.isAfterAwait) return assume("after-await", site);
  return state.isErrorCaught && !functionOf(method)?.async ? uncaught(site) : undefined;
}

export function uncaught(site: Site): Assumption {
  return assume("error-caught", site);
}

/** A probe that also sees a method called by way of `bind`, `call` or `apply`, and a handle called as a function. */
function injectedObject(program: Program, { isHandle }: InjectionPoint, uses: MemberUse[]): Value {
  const { state } = program;
  const watched = probe(state, uses);
  const method = (key: string): Value =>
    native(({ entries, site }) => call(state, program.member(watched, key, site), entries, site));
  return {
    ...watched,
    onCall: isHandle ? (entries, site) => call(state, method("get"), entries, site) : undefined,
    onMember: (key, site, isOptional) => {
      const member = watched.onMember?.(key, site, isOptional);
      if (!is(member, "unknown")) return member;
      const onMember = (way: string): Value => {
        if (way === "bind") return native(() => method(key));
        if (way !== "call" && way !== "apply") return unknown(member.reason);
        return native(({ entries, site: at }) => call(state, method(key), entries.slice(1), at));
      };
      return { ...member, onMember };
    },
  };
}

/** The calls of `getBean` that stand in the code that creates a bean. */
function writtenLookups({ component, producer }: Bean): Site[] {
  const hooks = component.class && initHooksOf(component.class);
  const inClass = (component.class ? lineageOf(component.class) : []).flatMap((owner) =>
    owner.syntax.members.flatMap(({ role, name, value, static: isStatic }) => {
      const runs =
        role === "field" ? !isStatic && value?.kind !== "function" : role === "constructor" || hooks?.has(name);
      return runs && value ? getBeanCallsIn(value, owner.site.file) : [];
    }),
  );
  return producer?.method.value
    ? [...getBeanCallsIn(producer.method.value, producer.owner.site.file), ...inClass]
    : inClass;
}

function initHooksOf(owner: ClassValue): Set<string> {
  const hooks = lineageOf(owner)
    .toReversed()
    .flatMap((each) =>
      each.syntax.members.filter(
        ({ name }) => name === "afterPropertiesSet" || findAnnotation(annotationsOn(each, name), "PostConstruct"),
      ),
    );
  return new Set(hooks.map(({ name }) => name));
}
