import type { Assumption } from "../../base/caveat.js";
import { alternativesOf, external, is, type ClassValue } from "../../interpreter/index.js";
import type { Request, Wiring } from "../../wiring/model.js";
import type { Reader, ReaderContext } from "../container.js";
import { coveredSites, packageModelsOf, packageReading, withoutInternals } from "../kit/index.js";
import { ANGULAR_CONSTANTS, angularApi, type Bootstrap, type Watcher } from "./api.js";
import { AngularApplication, UNASKED } from "./application.js";
import type { Injector } from "./injectors/injector.js";
import { LoadOrderJudge } from "./compiler/load-order.js";
import { ContextlessCalls } from "./context/contextless-calls.js";
import { Creator } from "./injectors/creator.js";
import { findUninjected } from "./injectors/parameters.js";
import { Records } from "./injectors/records.js";
import { CORE, optionOf } from "./metadata.js";
import { ANGULAR_FRAMEWORK, ANGULAR_INTERNALS } from "./packages/installed-packages.js";
import { ModelledDirectives } from "./packages/modelled-directives.js";
import { caveat } from "./phrases.js";
import { Templates } from "./templates/templates.js";
import { angularRules } from "./wording.js";
import { libraryFunctions } from "./testing/libraries.js";
import { TestBed } from "./testing/test-bed.js";
import { readTestingModules, type SpecContext } from "./testing/testing-module.js";

const USUAL_VERSION = 21;
const WORKSPACE_FILES = ["angular.json", "project.json", "nx.json"];
const LAZY_ORDER: Assumption = caveat("lazy-order");

export function createReader(context: ReaderContext): Reader {
  const { program, project, directory } = context;
  const watcher: Watcher = { bootstraps: [] };
  const templates = new Templates(program, new ModelledDirectives(program, packageModelsOf(context)));
  const shared = { watcher, templates, calls: new ContextlessCalls(program, templates) };
  const created = new Set<ClassValue>();
  const roots: Injector[] = [];
  const loadOrder = new LoadOrderJudge(program, templates, () => context.files ?? [], created, roots);
  const started = (): Bootstrap[] => watcher.bootstraps.filter(({ root }) => !is(root?.value, "unknown"));
  const isInWorkspace = project.workspace.findUp(directory, ...WORKSPACE_FILES) !== undefined;
  const intrinsics = angularApi(program, watcher);
  let inSpec: SpecContext | undefined;
  return {
    intrinsics,
    constants: ANGULAR_CONSTANTS,
    readsPackage: packageReading(context, ANGULAR_FRAMEWORK),
    isContainerApi: (value) => value.package.startsWith("@angular/"),
    hasStarted: () => started().length > 0,
    roots: () => watcher.bootstraps.flatMap(({ root }) => (root ? alternativesOf(root) : [])),
    enterSpec: (spec) => {
      const testBed = new TestBed(program, spec, intrinsics(external(CORE, "inject"))!);
      const ofLibraries = libraryFunctions(program, spec, testBed);
      inSpec = { context, watcher, created, spec, testBed, version: versionOf(context) };
      return (callee) => testBed.intrinsics(callee) ?? ofLibraries(callee);
    },
    readStarted: () =>
      (inSpec && readTestingModules(inSpec)) ??
      started().map((bootstrap) =>
        readWiring(
          context,
          shared,
          (application) => {
            for (const owner of application.start(bootstrap)) created.add(owner);
            roots.push(application.root);
            application.addUnused(program.classes.filter(({ site }) => context.isInScope(site.file)));
          },
          bootstrap,
        ),
      ),
    readRest: (wirings) => {
      const covered = coveredSites(wirings);
      const isNew = ({ site }: ClassValue): boolean => context.isInScope(site.file) && !covered.has(site);
      const rest = readWiring(context, shared, (application) => {
        const [bootstrap] = started();
        // Without an entry point, as when only its folder is checked, the root NgModule is the one that bootstraps.
        const module = program.classes.findLast((owner) => optionOf(owner, "bootstrap"));
        if (bootstrap) application.configure(bootstrap);
        else if (module) application.start({ root: { value: module, site: module.site }, asked: [] });
        application.addUnused(program.classes.filter(isNew));
      });
      return rest.components.length > 0 || rest.contextlessCalls?.length ? [rest] : [];
    },
    judgeLoadFailure: (failure) => loadOrder.judge(failure, isInWorkspace && !inSpec),
  };
}

function readWiring(
  context: ReaderContext,
  { watcher, templates, calls }: { watcher: Watcher; templates: Templates; calls: ContextlessCalls },
  fill: (application: AngularApplication) => void,
  bootstrap?: Bootstrap,
): Wiring {
  const { program } = context;
  const records = new Records(program, packageModelsOf(context), templates.modelled);
  const creator = (watcher.creator = new Creator(records));
  program.assumeLoadOrder(LAZY_ORDER);
  const application = new AngularApplication(creator, templates, versionOf(context));
  fill(application);
  creator.findLaterLookUps();
  const { missingProviders, unresolved } = application.findMissingProviders(bootstrap);
  watcher.creator = undefined;
  const modules = [...records.moduleCycles.values()];
  const components = [...modules, ...records.registrations.map(({ component }) => component)];
  // A constructor may note a look-up that follows an await before those of later fields.
  for (const { injections } of components) injections.sort((a, b) => Number(!!a.deferral) - Number(!!b.deferral));
  const rank = ({ when, assumption }: Request): number => (assumption ? 2 : Number(when !== "start"));
  const requests = [
    ...modules.map((component): Request => ({ component, when: "start" })),
    ...records.requests.toSorted((a, b) => rank(a) - rank(b)),
    ...components.map((component) => ({ component, ...UNASKED })),
  ];
  const wiring: Wiring = {
    components,
    requests,
    undefinedTokens: [],
    missingProviders,
    duplicates: application.findDuplicates(),
    contextlessCalls: calls.find(components, application.roles, !!bootstrap),
    uninjected: findUninjected(records),
    unresolved: [...records.unresolved, ...unresolved],
    ...angularRules,
  };
  return withoutInternals(program, wiring, ANGULAR_INTERNALS);
}

function versionOf({ project, directory }: ReaderContext): number {
  return project.packages.majorVersion(CORE, directory) ?? USUAL_VERSION;
}
