import type { Site } from "../../base/site.js";
import type { Phase } from "../../creation/observation.js";
import type { CreationReplay } from "../../creation/replay.js";
import {
  annotationsOn,
  is,
  isNullish,
  lineageOf,
  objectOf,
  type ClassValue,
  type ObjectValue,
  type Value,
} from "../../interpreter/index.js";
import type { Injection } from "../../wiring/model.js";
import { findAnnotation } from "./annotations.js";
import type { Bean } from "./beans.js";
import { producerMethod } from "./configuration.js";
import { getBeanCallsIn } from "./context-lookups.js";
import type { InjectionPoint } from "./injection-points.js";

/** The argument of `getBean`, or the name of another `@Bean` method that is called. */
export type Query = { token: Value } | { sibling: string };

/** An injection point of a bean, with what it leads to. */
export interface BeanSlot {
  bean: Bean;
  point: InjectionPoint;
  injections: Injection[];
}

export type BeanReplay = CreationReplay<Bean, Query, BeanSlot>;

/** Runs a bean's constructor or factory method, setters and init hooks, and gives the instance. */
export function runLifeCycle(replay: BeanReplay, bean: Bean, injected: Map<InjectionPoint, Value>): Value {
  const { component } = bean;
  const { class: owner, site } = component;
  const points = [...injected.keys()];
  const valuesOf = (test: (point: InjectionPoint) => boolean): Value[] =>
    points.filter(test).map((point) => injected.get(point));
  const instance = instantiate(
    replay,
    bean,
    valuesOf(({ stage }) => stage === "construct"),
  );
  for (const [{ via, member }, value] of injected)
    if (via === "field") instance.properties.set(member, { value, site });
  for (const name of new Set(points.filter(({ via }) => via === "setter").map(({ member }) => member))) {
    const args = valuesOf(({ via, member }) => via === "setter" && member === name);
    replay.runMethod({ stage: "initialize", name }, instance, args, site);
  }
  const filled = new Set([...instance.properties].filter(([, { value }]) => !isNullish(value)).map(([field]) => field));
  instance.onSet = (field) => {
    if (!filled.has(field)) (component.fieldsSetOnInit ??= []).push(field);
  };
  for (const name of owner ? initHooksOf(owner) : [])
    replay.runMethod({ stage: "initialize", name }, instance, [], site);
  instance.onSet = undefined;
  return instance;
}

function instantiate(replay: BeanReplay, { component, producer }: Bean, args: Value[]): ObjectValue {
  const { class: owner } = component;
  if (!producer) return replay.construct(owner!, args).instance;
  const { callee, self } = producerMethod(replay.program, producer, (sibling, site) =>
    replay.lookUp({ sibling }, site),
  );
  // Whether a home-made container awaits a `@Bean` method is not known.
  const phase: Phase = { stage: "construct", name: producer.method.name, awaits: "perhaps" };
  const made = replay.run(phase, callee, args, producer.owner.site, self);
  if (is(made, "object") && made.instanceOf === owner) return { ...made, properties: new Map(made.properties) };
  return owner ? replay.program.emptyInstance(owner) : objectOf({}, component.site);
}

/** The calls of `getBean` that stand in the code that creates a bean. */
export function writtenLookups({ component, producer }: Bean): Site[] {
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
