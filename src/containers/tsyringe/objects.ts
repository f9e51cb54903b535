import type { Site } from "../../base/site.js";
import { lineageOf, type Program } from "../../interpreter/index.js";
import type { Component } from "../../wiring/model.js";
import type { ObjectFacts, ShortLived, UninjectedParameter } from "../../wiring/wrong-objects.js";
import {
  constructorCallee,
  firstMisfit,
  registeredTwice,
  repeatedAmong,
  Shapes,
  type ClassRegistration,
} from "../kit/index.js";
import type { Api } from "./api.js";

/** The facts about wrong objects among some components. `uncalled` holds the calls of `createChildContainer` that were not run. */
export function objectFactsOf(program: Program, api: Api, components: Component[], uncalled: Site[]): ObjectFacts {
  const { resolver, registries } = api;
  const registrations = registries.flatMap((registry) =>
    registry.registrations.map((registration) => ({
      registry,
      registration,
      made: resolver.componentsOf(registration),
    })),
  );
  const sources = new Map(
    registrations.flatMap(({ made, registration }) => made.map((each) => [each, registration.provider])),
  );
  const listed = registrations.flatMap(
    ({ registry, registration: { site, scope, isScopeDeclared }, made }): ClassRegistration[] => {
      const [first, ...others] = made;
      if (!first?.class || first.isPerContainer || (scope !== "singleton" && isScopeDeclared)) return [];
      return [{ components: [first, ...others], container: registry, site, isUnscoped: scope !== "singleton" }];
    },
  );
  const unlisted = components.flatMap((component): ClassRegistration[] =>
    component.class && !sources.has(component)
      ? [{ components: [component], container: api.root, site: component.site, isUnscoped: true }]
      : [],
  );
  const remedies = { alias: "useToken", singleton: "@singleton()" };
  const repeated = repeatedAmong(registries, ({ isMadeInCallback }) => isMadeInCallback);
  const anyChild = [...repeated][0]?.site ?? uncalled[0];
  return {
    duplicates: registeredTwice(
      components,
      [...listed, ...unlisted],
      new Shapes((each) => sources.get(each)),
      remedies,
    ),
    shortLived: registrations.flatMap(({ registry, made }) =>
      made.flatMap((component): ShortLived[] => {
        const childContainer = repeated.has(registry) ? registry.site : component.isPerContainer ? anyChild : undefined;
        return childContainer ? [{ component, childContainer }] : [];
      }),
    ),
    uninjected: components.flatMap((component) => unrecorded(program, api, component)),
  };
}

/** tsyringe builds a class that it has no record of with no arguments, if the class has no constructor of its own. */
function unrecorded(program: Program, { resolver }: Api, component: Component): UninjectedParameter[] {
  const { class: owner } = component;
  const declaring = owner && constructorCallee(owner)?.owner;
  if (!declaring || declaring === owner || resolver.injectables.has(owner) || owner.opaqueDecorators.length > 0)
    return [];
  // `@autoInjectable` replaces the base with a class that resolves its own parameters.
  if (lineageOf(owner).some((each) => resolver.autoInjectables.has(each))) return [];
  const misfit = firstMisfit(program, owner, []);
  const { name, site } = owner;
  const repair = [{ action: "decorate", site, name, decorator: "injectable" } as const];
  return misfit
    ? [{ ...misfit, component, cause: "not-inherited", remedy: "@injectable()", remedySite: site, repair }]
    : [];
}
