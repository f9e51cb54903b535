import { replayConstruction } from "../../link/observe/construction.js";
import { probe, type MemberUse } from "../../link/observe/probes.js";
import type { Program } from "../../link/program.js";
import { annotationsOn, lineageOf } from "../../link/values/classes.js";
import { emptyInstance } from "../../link/evaluate/construction.js";
import { objectOf, type ClassValue, type ObjectValue, type Value } from "../../link/values/value.js";
import type { Stage } from "../model.js";
import { findAnnotation } from "./annotations.js";
import type { Bean } from "./beans.js";
import type { InjectionPoint } from "./injection-points.js";

/** Something that a bean does with an injected object while it is being created. */
export interface TimedUse {
  point: InjectionPoint;
  use: MemberUse;
  stage: Stage;
  /** "constructor", or the method's name. */
  during: string;
}

interface LifeCycle {
  uses: TimedUse[];
  fieldsSetOnInit: string[];
}

/** Replays a bean's constructor or factory method, setters and init hooks, with a probe for each injection. */
export function replayLifeCycle(program: Program, bean: Bean, points: InjectionPoint[]): LifeCycle {
  const { class: owner, site } = bean.component;
  const probes = points.map((point) => {
    const uses: MemberUse[] = [];
    return { point, uses, value: probe(program.run, uses) };
  });
  const result: LifeCycle = { uses: [], fieldsSetOnInit: [] };
  const collect = (stage: Stage, during: string): void => {
    for (const { point, uses } of probes)
      result.uses.push(...uses.splice(0).map((use) => ({ point, use, stage, during })));
  };
  const invoke = (self: Value, name: string, args: Value[]): Value =>
    program.call(program.member(self, name, site), args, site, self);
  const args = probes.filter(({ point }) => point.stage === "construct").map(({ value }) => value);
  let instance: ObjectValue = owner ? emptyInstance(program.run, owner) : objectOf({}, site);
  if (bean.producer) {
    const { owner: configuration, method } = bean.producer;
    invoke(method.static ? configuration : emptyInstance(program.run, configuration), method.name, args);
  } else if (owner) instance = replayConstruction(program, owner, args).instance;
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
  instance.onSet = (field) => result.fieldsSetOnInit.push(field);
  for (const hook of owner ? initHooksOf(owner) : []) {
    invoke(instance, hook, []);
    collect("initialize", hook);
  }
  return result;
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
