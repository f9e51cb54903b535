import { groupBy } from "../../../base/collections.js";
import { isFromUnseenCaller } from "../../../creation/uncalled.js";
import { lineageOf, type ClassValue } from "../../../interpreter/index.js";
import type { Component } from "../../../wiring/model.js";
import type { ObjectFacts, ShortLived, UninjectedParameter } from "../../../wiring/wrong-objects.js";
import {
  constructorCallee,
  firstMisfit,
  methodsUsing,
  registeredTwice,
  repeatedAmong,
  Shapes,
} from "../../kit/index.js";
import { bindingsOf } from "../bindings/bindings.js";
import type { Registry } from "../bindings/registry.js";
import { isInversifyAnnotation } from "../injection-points.js";
import type { PlanNode } from "./planner.js";

/**
 * The facts about wrong objects in the plans of one application. Only an application that was started has duplicates.
 */
export function objectFactsOf(registry: Registry, nodes: PlanNode[], isStarted: boolean): ObjectFacts {
  const sources = new Map(nodes.map(({ component, binding }) => [component, binding.source?.value]));
  const registrations = [...groupBy(isStarted ? nodes : [], ({ binding }) => binding)].flatMap(([binding, steps]) => {
    const { container, site, scope, isScopeDeclared, constraint, activation } = binding;
    if (!steps[0]!.component.class || constraint || activation || (scope !== "singleton" && isScopeDeclared)) return [];
    const components = steps.map(({ component }) => component) as [Component, ...Component[]];
    const hooks = registry.metadata.of(components[0].class!, container.version).postConstruct;
    return { components, container, site, hooks, isUnscoped: scope !== "singleton" };
  });
  const remedies = { alias: "toService", singleton: "inSingletonScope()" };
  return {
    duplicates: registeredTwice([...sources.keys()], registrations, new Shapes((each) => sources.get(each)), remedies),
    shortLived: inChildContainers(registry, nodes),
    uninjected: nodes.flatMap((node) => notInherited(registry, node)),
  };
}

/** The bindings of a child container that is made many times: again at one place, in a callback, or for an argument. */
function inChildContainers(registry: Registry, nodes: PlanNode[]): ShortLived[] {
  const children = registry.containers.filter((container) => registry.chainOf(container).length > 1);
  const repeated = repeatedAmong(
    children,
    (child) => !!child.isMadeInCallback || bindingsOf(child).some(({ source }) => isFromUnseenCaller(source?.value)),
  );
  return nodes.flatMap(({ component, binding: { container } }) =>
    repeated.has(container) ? { component, childContainer: container.site } : [],
  );
}

/** From version 7, a class gets none of its base's injections unless it asks for them. */
function notInherited(
  { program, metadata }: Registry,
  { component, view: { container } }: PlanNode,
): UninjectedParameter[] {
  const { class: owner } = component;
  if (!owner || container.version < 7 || lineageOf(owner).length < 2 || mayOptIn(owner)) return [];
  const [own, inherited] = [metadata.of(owner, container.version).points, metadata.of(owner, 6).points];
  const { name, site } = owner;
  const common = {
    component,
    cause: "not-inherited",
    remedy: "@injectFromBase()",
    remedySite: site,
    assumption: container.versionGuess,
    repair: [{ action: "decorate", site, name, decorator: "injectFromBase" }],
  } satisfies Partial<UninjectedParameter>;
  const hasParameters = constructorCallee(owner)?.owner !== owner && inherited.some(({ via }) => via === "constructor");
  const misfit = hasParameters ? firstMisfit(program, owner, []) : undefined;
  if (misfit) return [{ ...common, ...misfit }];
  const property = inherited.find(
    ({ via, member = "", target }) =>
      via === "field" &&
      !target.isOptional &&
      !own.some((point) => point.member === member) &&
      methodsUsing(owner, member).some((method) => method !== "constructor") &&
      !methodsUsing(owner, member).includes("constructor"),
  );
  if (!property) return [];
  return [
    { ...common, name: property.member!, site: property.site, isProperty: true, declaredBy: property.declaredBy.name },
  ];
}

function mayOptIn({ annotations, opaqueDecorators }: ClassValue): boolean {
  return (
    opaqueDecorators.length > 0 ||
    annotations.some((each) => isInversifyAnnotation(each, "injectFromBase", "injectFromHierarchy"))
  );
}
