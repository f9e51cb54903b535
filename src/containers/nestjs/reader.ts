import { alternativesOf } from "../../link/values/choices.js";
import { is, type ClassValue, type Entry } from "../../link/values/value.js";
import { siteKey } from "../../workspace/site.js";
import { coveredSites } from "../components.js";
import type { Reader, ReaderContext } from "../container.js";
import type { Component, Request, Wiring } from "../model.js";
import { isModuleClass, NEST_CONSTANTS, nestApi } from "./api.js";
import { judgeLoadFailure } from "./cli-config.js";
import { checkEnhancerArguments } from "./enhancers.js";
import { resolveInjectionPoint } from "./injections.js";
import { Lookup } from "./lookup.js";
import { checkLostLists } from "./lost-lists.js";
import { scanModules, type NestModule } from "./modules.js";
import { versionOf } from "./options.js";
import { markUselessPlaceholders, observeCreation } from "./placeholders.js";
import { isMarked, nestPolicy, transientsInUse } from "./policy.js";
import { readProviders } from "./providers.js";
import { Reading } from "./reading.js";
import { looseProviders, unstartedRoots } from "./roots.js";
import { nestWording } from "./wording.js";

export function createReader(context: ReaderContext): Reader {
  const { program } = context;
  const version = versionOf(context);
  const roots: Entry[] = [];
  const globals: Entry[] = [];
  const isModule = ({ value }: Entry): boolean => !is(value, "unknown");
  return {
    intrinsics: nestApi(program, (root) => roots.push(...alternativesOf(root))),
    constants: NEST_CONSTANTS,
    ignoresOnMember: ({ name }) => !/^(?:Inject|Optional$)/.test(name),
    judgeLoadFailure: (failure) => judgeLoadFailure(context, failure),
    hasStarted: () => roots.some(isModule),
    readStarted: () =>
      roots.filter(isModule).map((root) => readApplication(new Reading(program, version), [root], globals)),
    readRest: (started) => {
      const covered = coveredSites(started);
      const isNew = (owner: ClassValue): boolean =>
        isModuleClass(owner) && context.isInScope(owner.site.file) && !covered.has(siteKey(owner.site));
      const rest = unstartedRoots(new Reading(program, version), program.classes.filter(isNew));
      if (started.length === 0 && rest.length === 0)
        rest.push(...looseProviders(program.classes.filter(({ site }) => context.isInScope(site.file))));
      // A module that is loaded late sees the global ones that were started.
      return rest.length > 0 ? [readApplication(new Reading(program, version), [...globals, ...rest])] : [];
    },
  };
}

/** Adds the global modules that it meets to `globals`. */
function readApplication(reading: Reading, roots: Entry[], globals: Entry[] = []): Wiring {
  const { version, program } = reading;
  checkEnhancerArguments(reading, program.classes);
  const modules = scanModules(reading, roots);
  for (const { isGlobal, definition } of modules) if (isGlobal) globals.push(definition);
  const providers = modules.flatMap((module) => readProviders(reading, module));
  const lookup = new Lookup(modules);
  const resolved = providers.map((provider) =>
    provider.points.map((point) => ({ point, injections: resolveInjectionPoint(reading, lookup, provider, point) })),
  );
  const provided = providers.map(({ component }) => component);
  const marked = new Set(provided.filter(isMarked));
  providers.forEach((provider, index) => observeCreation(reading, lookup, provider, resolved[index] ?? [], marked));
  for (const module of modules) checkLostLists(reading, module, providers);
  markUselessPlaceholders(provided, marked, version);
  const homes = new Map<Component, NestModule>(providers.map(({ component, module }) => [component, module]));
  const components = [...modules.map(({ node }) => node), ...provided];
  return {
    components,
    requests: requestsFor(components, version),
    undefinedTokens: reading.undefinedTokens,
    unresolved: reading.unresolved,
    policy: nestPolicy(version, provided, (component) => homes.get(component)?.order ?? 0),
    wording: nestWording(version),
  };
}

/** Everything is created at start-up, but for what is made per request and, from version 11, a transient that nothing injects. */
function requestsFor(components: Component[], version: number): Request[] {
  const inUse = transientsInUse(components);
  const isUnused = (component: Component): boolean =>
    version >= 11 && component.scope === "prototype" && !inUse.has(component);
  return components.map((component) =>
    isUnused(component)
      ? {
          component,
          when: "first-use",
          assumption: { text: `something resolves ${component.name}, which nothing injects` },
        }
      : { component, when: component.scope === "request" ? "first-use" : "start" },
  );
}
