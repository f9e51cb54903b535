import { replayConstruction } from "../../creation/construction.js";
import { probe, type MemberUse } from "../../creation/probes.js";
import { intendedValue } from "../../interpreter/values/choices.js";
import { nameOf } from "../../interpreter/values/identity.js";
import { is } from "../../interpreter/values/value.js";
import { memoize } from "../../base/memoize.js";
import { addInjection, earlyUsesOf } from "../components.js";
import { isEdge, type Component, type Edge, type Injection } from "../model.js";
import { lossesOfCopy } from "./copies.js";
import type { InjectionPoint } from "./injection-points.js";
import type { Lookup } from "./lookup.js";
import { isMarked } from "./policy.js";
import type { Provider } from "./providers.js";
import type { Scan } from "./scan.js";
import { statement } from "./phrases.js";

export interface ResolvedPoint {
  point: InjectionPoint;
  injections: Injection[];
}

export function isModuleRef({ value }: InjectionPoint): boolean {
  return is(value, "external") && value.name === "ModuleRef";
}

/** Replays the constructor or factory of a provider that gets or becomes a placeholder, to see what that does to it. */
export function observeCreation(
  { program }: Scan,
  lookup: Lookup,
  { component, factory }: Provider,
  points: ResolvedPoint[],
  marked: ReadonlySet<Component>,
): void {
  const cause = component.injections.find(({ deferral }) => deferral);
  const getsPlaceholder = ({ to }: Injection): boolean => !!to && marked.has(to);
  if (!cause && !points.some(({ point, injections }) => isModuleRef(point) || injections.some(getsPlaceholder))) return;
  const parameters = points
    .filter(({ point }) => point.via !== "field")
    .map((each) => ({ ...each, uses: [] as MemberUse[] }));
  const args = parameters.map(({ uses }) => probe(program.state, uses));
  const owner = component.class;
  const construction = owner && replayConstruction(program, owner, args);
  // An entry that is there only under a condition leaves it open which parameter gets what.
  if (!owner && parameters.every(({ point }) => !point.assumption)) program.call(factory, args, component.site);
  for (const { point, injections, uses } of parameters) {
    if (isModuleRef(point)) for (const use of uses) addModuleRefLookup(lookup, component, use);
    for (const injection of injections.filter(getsPlaceholder))
      injection.earlyUses = earlyUsesOf(program, injection.to, uses, owner ? "constructor" : "useFactory");
  }
  const injectedFields = points.flatMap(({ point }) => (point.via === "field" ? (point.member ?? []) : []));
  if (cause && owner && construction)
    component.copy = { cause, losses: lossesOfCopy(owner, construction, injectedFields) };
}

/** `ModuleRef.get` never waits. An unmarked provider's placeholder is later replaced, not filled in. */
function addModuleRefLookup(lookup: Lookup, from: Component, { member, args, site, assumption }: MemberUse): void {
  const token = intendedValue(args?.[0]?.value);
  const to = member === "get" ? lookup.findAnywhere(token) : undefined;
  if (!to || isMarked(to)) return;
  const earlyHarm = statement("unfilled-placeholder");
  addInjection(from, {
    to,
    token: nameOf(token),
    via: "lookup",
    stage: "construct",
    member: "get",
    site,
    earlyHarm,
    assumption,
  });
}

/** Marks the injections that get something useless in place of a marked provider. */
export function markUselessPlaceholders(
  components: Component[],
  marked: ReadonlySet<Component>,
  version: number,
): void {
  const perRequest = version <= 10 ? requestScoped(components) : new Set<Component>();
  const isOfMarked = ({ from, to }: Edge): boolean => marked.has(to) && from !== to;
  for (const edge of components.flatMap(({ injections }) => injections.filter(isEdge).filter(isOfMarked))) {
    const { to } = edge;
    if (to.kind === "factory") {
      edge.earlyHarm = statement("null-for-factory");
    } else if (to.scope === "singleton" && perRequest.has(to)) {
      edge.earlyHarm = statement("unconstructed-placeholder", undefined, { version: String(version) });
    }
  }
}

/** A provider is request-scoped if anything that it needs is. */
function requestScoped(components: Component[]): Set<Component> {
  const isPerRequest = ({ scope, injections }: Component): boolean =>
    scope === "request" || injections.some(({ to, token }) => !to && token === "REQUEST");
  const found = new Set(components.filter(isPerRequest));
  const dependants = new Map<Component, Component[]>();
  for (const { injections } of found.size > 0 ? components : [])
    for (const { from, to } of injections.filter(isEdge)) memoize(dependants, to, () => []).push(from);
  for (const component of found) for (const dependant of dependants.get(component) ?? []) found.add(dependant);
  return found;
}
