import type { Assumption } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import { callWithUnknowns } from "../../../creation/uncalled.js";
import type { FunctionSyntax } from "../../../facts/syntax.js";
import { alternativesOf, is, nameOf, type Value } from "../../../interpreter/index.js";
import { notFinished } from "../../kit/index.js";
import type { Injection } from "../../../wiring/model.js";
import {
  plainTarget,
  type Binding,
  type ContainerState,
  type PlanStep,
  type ServiceTarget,
} from "../bindings/bindings.js";
import { activationsOf, observeCreation, resolvedTarget } from "./creation.js";
import { meantTarget } from "../bindings/identifiers.js";
import { isBeyondLength, type InjectionPoint } from "../injection-points.js";
import { caveat } from "../phrases.js";
import type { PlanOrigin } from "./matching.js";
import { isMadeIn, newCreation, type Registry } from "../bindings/registry.js";

/** Something that a binding needs, before it is known which bindings answer. */
export interface Dependency extends Pick<Injection, "via" | "stage" | "member" | "site" | "deferral" | "assumption"> {
  target: ServiceTarget;
  /** Set on a `get`, which starts a plan of its own in this container. */
  container?: ContainerState;
  /** Set if the creation itself made that container: the time of the `get`, after which the container may change. */
  askedAt?: number;
  binding?: Binding;
  /** From version 7, `toService` keeps the target and only looks up another identifier. */
  redirection?: Value;
  point?: InjectionPoint;
}

/** The dependencies that Inversify sees while it plans. */
export function declaredDependencies(
  registry: Registry,
  { binding, target }: PlanStep,
  container: ContainerState,
): Dependency[] {
  const { source } = binding;
  if (source?.kind === "alias") {
    const common = { via: "alias", stage: "construct", site: source.site } as const;
    const { value } = source;
    return [
      container.version > 6
        ? { target, redirection: value, ...common }
        : { target: plainTarget(value), container, ...common },
    ];
  }
  if (source?.kind === "class")
    return alternativesOf(source).flatMap(({ value, assumption }) =>
      classDependencies(registry, value, container, assumption),
    );
  return (source?.parameters ?? []).map((entry) => ({
    target: resolvedTarget(registry, entry),
    via: "factory",
    stage: "construct",
    site: entry.site,
    assumption: entry.assumption,
  }));
}

function classDependencies(
  registry: Registry,
  owner: Value,
  { version, versionGuess, injectsDefaults }: ContainerState,
  guess?: Assumption,
): Dependency[] {
  if (!is(owner, "class")) return [];
  const points = registry.metadata
    .of(owner, version)
    .points.filter((point) => injectsDefaults !== false || !followsDefault(point));
  const declared = points.map((point): Dependency => ({
    target: meantTarget(registry.program, point.target),
    via: point.via,
    stage: point.via === "constructor" ? "construct" : "populate",
    member: point.member,
    site: point.site,
    // Only version 6 inherits injections unasked.
    assumption:
      point.assumption ??
      guess ??
      (point.declaredBy === owner ? undefined : versionGuess) ??
      (injectsDefaults === undefined && followsDefault(point) ? caveat("default-value", point.site) : undefined),
    point,
  }));
  const lazy = registry.lazyPropertiesOf(owner).map((property): Dependency => ({
    ...property,
    target: meantTarget(registry.program, property.target),
    via: "field",
    stage: "populate",
    deferral: { name: "@lazyInject", site: property.site },
  }));
  return [...declared, ...lazy];
}

function followsDefault({ declaredBy, parameter }: InjectionPoint): boolean {
  return parameter !== undefined && isBeyondLength(declaredBy, parameter);
}

/** The look-ups that the user's code makes while a binding's object is created, and those that its factories will make. */
export function lookupDependencies(registry: Registry, step: PlanStep, origin: PlanOrigin): Dependency[] {
  const { source } = step.binding;
  const isValue = source?.kind === "alias" || source?.kind === "constant";
  if (!source || (isValue && activationsOf(registry, step.binding, origin.container).length === 0)) return [];
  const creation = newCreation(registry.clock);
  const { value, lookups, cutOff } = observeCreation(registry, step, origin, creation);
  registry.unresolved.push(...notFinished({ name: nameOf(step.binding.id) }, { cutOff }));
  const atCreation = lookups.map(
    ({ query, phase: { stage, name }, site, isAfterCreation, assumption }): Dependency => ({
      ...query,
      askedAt: isMadeIn(creation, query.container) ? query.time : undefined,
      via: source.kind === "class" || stage !== "construct" ? "lookup" : "factory",
      stage,
      member: name,
      deferral: isAfterCreation ? { name: "await", site } : undefined,
      assumption: query.assumption ?? assumption,
    }),
  );
  if (source.kind === "class" || isValue) return atCreation;
  const later = registry.replay.observe(creation, () => void callFactories(registry, value, source.site)).lookups;
  const deferral = { name: source.method, site: source.site };
  return [
    ...atCreation,
    ...later.map(({ query }): Dependency => ({ ...query, via: "lookup", stage: "initialize", deferral })),
  ];
}

/** Calls a factory, or each function of an object that serves as one, and then the functions that those give. */
function callFactories(registry: Registry, made: Value, site: Site): void {
  const isLiteral = is(made, "object") && !made.instanceOf && !registry.containerOf(made);
  const called = new Set<FunctionSyntax>();
  for (let callee of isLiteral ? [...made.properties.values()].map(({ value }) => value) : [made]) {
    if (is(callee, "native")) registry.program.call(callee, [], site, made);
    while (is(callee, "function") && !called.has(callee.syntax)) {
      called.add(callee.syntax);
      callee = callWithUnknowns(registry.program, callee, made);
    }
  }
}
