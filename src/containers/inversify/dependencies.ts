import { alternativesOf, optionsOf } from "../../interpreter/values/choices.js";
import type { Assumption } from "../../base/statement.js";
import { is, unknown, type Value } from "../../interpreter/values/value.js";
import type { Injection } from "../model.js";
import { plainTarget, type Binding, type ContainerState, type Lookup, type PlanStep, type Target } from "./bindings.js";
import { activationsOf, create, resolvedTarget } from "./creation.js";
import { meantTarget } from "./identifiers.js";
import { metadataOf, type InjectionPoint } from "./injection-points.js";
import { mayLookUp } from "./look-ahead.js";
import type { Origin } from "./matching.js";
import { constructionMembers } from "./reach.js";
import type { Registry } from "./registry.js";
import { assume } from "../../base/assumptions.js";

/** Something that a binding needs, before it is known which bindings answer. */
export interface Dependency extends Pick<Injection, "via" | "stage" | "member" | "site" | "deferral" | "assumption"> {
  target: Target;
  /** Set on a `get`, which starts a plan of its own in this container. */
  container?: ContainerState;
  binding?: Binding;
  /** From version 7, `toService` keeps the target and only looks up another identifier. */
  redirection?: Value;
  point?: InjectionPoint;
}

/** What Inversify sees while it plans. */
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
        ? { ...common, target, redirection: value }
        : { ...common, target: plainTarget(value), container },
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
  { version }: ContainerState,
  guess?: Assumption,
): Dependency[] {
  if (!is(owner, "class")) return [];
  const declared = metadataOf(owner, version).points.map((point): Dependency => ({
    target: meantTarget(registry.program, point.target),
    via: point.via,
    stage: point.via === "constructor" ? "construct" : "populate",
    member: point.member,
    site: point.site,
    assumption: point.assumption ?? guess,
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

interface Phase extends Pick<Dependency, "stage" | "member" | "deferral"> {
  callee?: Value;
}

/** The look-ups that the user's code makes while a binding's object is created, and those that its factories will make. */
export function lookupDependencies(registry: Registry, step: PlanStep, origin: Origin): Dependency[] {
  const { source } = step.binding;
  if (!source || !isWorthReplaying(registry, step, origin)) return [];
  const found: Dependency[] = [];
  let phase: Phase = { stage: "construct" };
  const onLookup = (lookup: Lookup): void => {
    const via = source.kind === "class" || phase.stage !== "construct" ? "lookup" : "factory";
    const { stage, member, deferral } = phase;
    found.push({ ...lookup, via, stage, member, ...(deferral ? { deferral } : timingOf(registry, lookup, phase)) });
  };
  registry.replay = { startedAt: registry.clock, onLookup, standIns: new Map() };
  const made = create(registry, step, origin, (stage, member, callee) => (phase = { stage, member, callee }));
  if (source.kind !== "class" && source.kind !== "alias" && source.kind !== "constant") {
    phase = { stage: "initialize", deferral: { name: source.method, site: source.site } };
    callFunctionsIn(registry, made);
  }
  registry.replay = undefined;
  return found;
}

function isWorthReplaying(registry: Registry, { binding }: PlanStep, origin: Origin): boolean {
  const { source } = binding;
  if (activationsOf(registry, binding, origin.container).length > 0) return true;
  if (source?.kind !== "class") return source?.kind !== "alias" && source?.kind !== "constant";
  return optionsOf(source.value).some((owner) => {
    if (!is(owner, "class")) return false;
    const { postConstruct } = metadataOf(owner, origin.container.version);
    return mayLookUp(registry, owner, [...constructionMembers(owner), ...postConstruct], origin);
  });
}

/** After an `await` the object is usually finished, unless Inversify itself is waiting for the function that asks. */
function timingOf(
  { program: { state } }: Registry,
  { site, assumption }: Lookup,
  { callee }: Phase,
): Partial<Dependency> {
  const isAwaited = is(callee, "function") && !!callee.syntax.async;
  if (state.isAfterAwait && !(isAwaited && state.calls.at(-1)?.syntax === callee.syntax))
    return { deferral: { name: "await", site } };
  const isCaught = state.isErrorCaught && !isAwaited;
  return { assumption: assumption ?? (isCaught ? assume("error-caught", site) : undefined) };
}

/** How many times a factory may be curried. */
const DEEPEST_FACTORY = 2;

/** Calls a factory, or each function of an object that serves as one. */
function callFunctionsIn(registry: Registry, made: Value, depth = DEEPEST_FACTORY): void {
  if (depth === 0) return;
  const isLiteral = is(made, "object") && !made.instanceOf && depth === DEEPEST_FACTORY && !registry.containerOf(made);
  for (const callee of isLiteral ? [...made.properties.values()].map(({ value }) => value) : [made]) {
    if (!is(callee, "function") && !is(callee, "native")) continue;
    const parameters = is(callee, "function") ? callee.syntax.parameters : [];
    const args = parameters.map(() => unknown("it is an argument of a factory"));
    const site = is(callee, "function") ? callee.scope.site(callee.syntax.at) : registry.containers[0]!.site;
    callFunctionsIn(registry, registry.program.call(callee, args, site, made), depth - 1);
  }
}
