import { uniqueBy } from "../../base/collections.js";
import { siteKey } from "../../base/site.js";
import { identityOf, is, type ClassValue, type Entry, type Program } from "../../interpreter/index.js";
import type { Reader, ReaderContext } from "../container.js";
import { coveredSites, packageModelsOf, packageReading } from "../kit/index.js";
import { isModuleClass, NestApi, type Start } from "./api.js";
import { readStartedApplication, readUnstartedModules } from "./application.js";
import { customProvidersOf } from "./missing/unlisted.js";
import { scanModules, type NestModule } from "./modules/modules.js";
import { looseProviders, unstartedRoots } from "./modules/roots.js";
import { NEST_FRAMEWORK } from "./packages/installed-modules.js";
import { Scan } from "./scan.js";
import type { Wiring } from "../../wiring/model.js";
import { TestingApi } from "./testing/testing-api.js";
import { readTestingModule } from "./testing/testing-modules.js";

const DECORATOR_FACTORIES = new Set([
  "@nestjs/common#createParamDecorator()",
  "@nestjs/core#Reflector.createDecorator()",
]);

/** A loop that starts one module again and again makes one application. */
function startKey({ site, value, kind, assumption, fallback }: Start): string {
  return [siteKey(site), identityOf(value), kind, !assumption, !fallback].join();
}

/** Only a single, sure start of a module class is described. */
function describeStart(program: Program, api: NestApi): ReturnType<NonNullable<Reader["describeStart"]>> {
  const [start, other] = api.starts;
  if (!start || other || !is(start.value, "class") || (start.assumption ?? start.wrapper)) return undefined;
  // An exported provider that no module lists is evidence for a miss.
  if (customProvidersOf(program.files[0]!).length > 0) return undefined;
  // The program does not tell which file made these edits.
  if (api.editedModules.size + api.typedByHand.size > 0 || api.editOfUnknownModule) return undefined;
  const { value, kind, hashesModules, asked } = start;
  return { key: [program.classes.indexOf(value), kind, hashesModules, api.hasInitialised].join(), asked };
}

export function createReader(context: ReaderContext): Reader {
  const { program } = context;
  const packages = packageModelsOf(context);
  const api = new NestApi(program);
  const globals: Entry[] = [];
  const isModule = ({ value }: Entry): boolean => !is(value, "unknown");
  let testing: TestingApi | undefined;
  const readStart = (start: Start): Wiring => {
    const runsHooks = start.kind === "context" || api.hasInitialised;
    const scan = new Scan(context, packages, api, {
      asked: start.asked,
      hashesModules: start.hashesModules,
      runsHooks,
      buildsMiddleware: runsHooks && start.kind === "http",
    });
    const modules = scanModules(scan, [start, ...(start.wrapper ? [start.wrapper] : [])]);
    for (const { isGlobal, definition } of modules) if (isGlobal) globals.push(definition);
    const { attempt, fallback } = start;
    const tested = attempt && { site: attempt.site, test: attempt.test, asks: [], subjects: [] };
    return { ...readStartedApplication(scan, modules), assumption: fallback ?? attempt?.assumption, tested };
  };
  return {
    intrinsics: api.intrinsics,
    constants: api.constants,
    globals: api.globals,
    makesDecorators: ({ package: from, name }) => DECORATOR_FACTORIES.has(`${from}#${name}`),
    readsPackage: packageReading(context, NEST_FRAMEWORK),
    hasStarted: () => api.starts.some(isModule),
    // A modelled package's module, such as GraphQL's schema builder, holds nothing of the user's.
    roots: () => api.starts.filter(({ value }) => !is(value, "external") || !packages.of(value.package)),
    describeStart: () => describeStart(program, api),
    enterSpec: (spec) => {
      api.spec = spec;
      return (testing = new TestingApi(spec, program)).intrinsics;
    },
    readStarted: () => {
      const starts = api.actualStarts().filter((start) => isModule(start) && !start.attempt?.isExcused);
      const compiled = [...(testing?.compilations.values() ?? [])];
      return [
        ...uniqueBy(starts, startKey).map(readStart),
        ...compiled.flatMap((alike) => readTestingModule({ context, packages, api, spec: api.spec! }, alike)),
      ];
    },
    readRest: (started) => {
      const covered = coveredSites(started);
      const isNew = (owner: ClassValue): boolean =>
        isModuleClass(owner) && context.isInScope(owner.site.file) && !covered.has(owner.site);
      const rest = unstartedRoots(new Scan(context, packages, api), program.classes.filter(isNew));
      if (started.length === 0 && rest.length === 0)
        rest.push(...looseProviders(program.classes.filter(({ site }) => context.isInScope(site.file))));
      if (rest.length === 0) return [];
      const scan = new Scan(context, packages, api);
      // A class that a function makes is another module each time, though its site is the same.
      const isKnown = ({ definition: { value } }: NestModule): boolean =>
        is(value, "class") && !value.scope.parent && covered.has(value.site);
      // A module that is loaded late sees the global ones that were started.
      return [readUnstartedModules(scan, scanModules(scan, [...globals, ...rest]), isKnown)];
    },
  };
}
