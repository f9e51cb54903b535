import { assume } from "../../../base/assumptions.js";
import { uniqueBy } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey } from "../../../base/site.js";
import {
  arrayOf,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  objectOf,
  propertyEntry,
  type ClassValue,
  type Entry,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { TESTING_MODELS } from "../../../packages/angular/testing.js";
import type { Doubt } from "../../../wiring/doubt.js";
import type { Component, TestedContainer, UndefinedToken, Wiring } from "../../../wiring/model.js";
import type { ReaderContext } from "../../container.js";
import { aboutRead, INERT, madeUpClass, packageModelsOf, surestOf, type RunningSpec } from "../../kit/index.js";
import type { Watcher } from "../api.js";
import { AngularApplication } from "../application.js";
import { Creator } from "../injectors/creator.js";
import type { Injector } from "../injectors/injector.js";
import { providersOf } from "../injectors/providers.js";
import { Records, type RequestTiming } from "../injectors/records.js";
import { apiName, classesIn, CORE, decoratorOf, itemsOf, meaningsOf, optionOf } from "../metadata.js";
import { needsProvider } from "../missing.js";
import type { PlacedDirective } from "../templates/elements.js";
import { angularRules } from "../wording.js";
import type { Rendering } from "./fixture.js";
import type { MockDeclarable } from "./libraries.js";
import { unreadOverride, withMetadata } from "./metadata-overrides.js";
import type { TestBed, TestingModule, TestRequest } from "./test-bed.js";
import { TestTemplates } from "./test-templates.js";
import { testAccount } from "./test-misses.js";

/** One spec, and the means to read what it has made of the TestBed. */
export interface SpecContext {
  context: ReaderContext;
  watcher: Watcher;
  /** The classes that the tests surely create. */
  created: Set<ClassValue>;
  spec: RunningSpec;
  testBed: TestBed;
  version: number;
}

export function readTestingModules(within: SpecContext): Wiring[] {
  return [...within.testBed.modules.values()].flatMap((module) => readTestingModule(within, module));
}

/** Reads a testing module with all that its tests ask for. There is no wiring if every one of them expects a failure. */
function readTestingModule(within: SpecContext, { configuration, requests: all }: TestingModule): Wiring[] {
  const { context, watcher } = within;
  const requests = surestOf(all);
  if (requests.length === 0) return [];
  const models = packageModelsOf({
    ...context,
    configuredPackages: [...(context.configuredPackages ?? []), ...TESTING_MODELS],
  });
  watcher.creator = new Creator(new Records(context.program, models));
  const reader = new TestingModuleReader(within, watcher.creator, { configuration, requests });
  const wiring = withMetadata(context.program, configuration.metadata, () => reader.read());
  watcher.creator = undefined;
  return [wiring];
}

class TestingModuleReader {
  readonly #program: Program;
  readonly #tested: TestedContainer & Required<Pick<TestedContainer, "site" | "hosts">>;
  /** The condition of the surest request. It holds for the whole wiring, and so for no part in particular. */
  readonly #assumption: Wiring["assumption"];

  constructor(
    private readonly within: SpecContext,
    private readonly creator: Creator,
    private readonly module: TestingModule,
  ) {
    const { attempt } = module.requests[0]!;
    const { modules } = module.configuration;
    this.#program = within.context.program;
    this.#assumption = attempt.assumption;
    const own = modules.findLast(({ site }) => site.file === attempt.site.file) ?? modules.at(-1);
    this.#tested = { site: own?.site ?? attempt.site, test: attempt.test, asks: [], subjects: [], hosts: new Map() };
  }

  read(): Wiring {
    const { records } = this.creator;
    const { configuration, requests } = this.module;
    const root = this.#rootModule();
    const listed = ["imports", "declarations"].flatMap((key) => classesIn(this.#program, optionOf(root, key)));
    const mocks = listed.map(({ value }): MockDeclarable => value).filter(({ standsFor }) => standsFor);
    const templates = new TestTemplates(this.#program, this.#renderings(root), mocks);
    const application = new AngularApplication(this.creator, templates, this.within.version);
    const overrides = configuration.providers.flatMap((entry) =>
      providersOf(this.#program, { ...entry, assumption: undefined }),
    );
    for (const provider of overrides) records.overrides.set(identityOf(provider.token), provider);
    application.startTest({ value: root, site: root.site });

    const distinct = uniqueBy(
      requests.toReversed(),
      ({ kind, subject, attempt }) => kind + siteKey(attempt.site) + (kind === "run" ? "" : identityOf(subject.value)),
    );
    for (const request of distinct.reverse()) this.#request(application, templates, request);
    this.creator.createAll();
    for (const injector of application.injectors) this.#closeAngularModules(injector);
    const providers = itemsOf(this.#program, optionOf(root, "providers"));
    const { missingProviders, unresolved } = application.finishTest((miss) =>
      testAccount(this.within.spec, records, providers, miss),
    );

    const modules = [...records.moduleCycles.values()];
    const unread = unreadOverride(this.#program, configuration.metadata) ?? this.#unsureStep();
    const created = requests.filter(({ kind }) => kind === "create").map(({ subject }) => subject.value);
    return {
      assumption: this.#assumption ?? (unread && assume("unsure-override", unread.site)),
      components: [...modules, ...records.registrations.map(({ component }) => component)],
      requests: [...modules.map((component) => ({ component, when: "start" as const })), ...records.requests],
      undefinedTokens: undefinedImports(this.#program, [root, ...created]),
      missingProviders,
      unresolved: [...records.unresolved, ...unresolved],
      ...angularRules,
      tested: this.#tested,
    };
  }

  /** The first override that is made under a condition of its own, or whose token is not known. */
  #unsureStep(): Entry | undefined {
    const { providers, metadata } = this.module.configuration;
    const isUnsure = ({ assumption }: Entry): boolean => !!assumption && assumption !== this.#assumption;
    return (
      [...providers, ...metadata].find(isUnsure) ??
      providers.find(({ value }) => isUnreadable(propertyEntry(value, "provide")?.value))
    );
  }

  /** The calls of `configureTestingModule` add up to one NgModule. */
  #rootModule(): ClassValue {
    const { spec, testBed } = this.within;
    const { site } = this.#tested;
    const ofRunner = spec.providers ? [{ value: objectOf({ providers: spec.providers.value }, site), site }] : [];
    const definitions: Entry[] = [...testBed.environment, ...ofRunner, ...this.module.configuration.modules];
    const listOf = (key: string): Value => {
      const lists = definitions.flatMap(({ value, site: at, assumption }) => {
        const unread = is(value, "object") ? value.rest : is(value, "either") ? undefined : value;
        const list = propertyEntry(value, key) ?? { value: unread, site: at };
        return itemsOf(this.#program, {
          ...list,
          assumption: assumption === this.#assumption ? undefined : assumption,
        });
      });
      return arrayOf(key === "providers" ? lists.map(withInertValue) : lists);
    };
    const lists = Object.fromEntries(["imports", "declarations", "providers"].map((key) => [key, listOf(key)]));
    const root = madeUpClass(this.#program, "DynamicTestModule", site);
    root.annotations.push({ name: "NgModule", package: CORE, args: [{ value: objectOf(lists, site), site }], site });
    return root;
  }

  #renderings(root: ClassValue): Map<Value, Rendering[]> {
    const { context, version } = this.within;
    const names = itemsOf(this.#program, optionOf(root, "providers")).map(({ value }) => apiName(value) ?? "");
    const isZoneless =
      names.some((name) => /#provide(?:Experimental)?ZonelessChangeDetection/.test(name)) ||
      (version >= 21 && !context.project.packages.declaredRange("zone.js", context.directory));
    const byComponent = new Map<Value, Rendering[]>();
    for (const { subject, fixture } of this.module.requests)
      for (const rendering of fixture?.renderings ?? [])
        if (isZoneless || !rendering.needsZoneless) memoize(byComponent, subject.value, () => []).push(rendering);
    return byComponent;
  }

  #request(
    application: AngularApplication,
    templates: TestTemplates,
    { kind, subject, attempt, isOptional }: TestRequest,
  ): void {
    const { records } = this.creator;
    const assumption = attempt.assumption === this.#assumption ? undefined : attempt.assumption;
    const timing: RequestTiming = { when: "start", assumption };
    const [made, asked] = [records.requests.length, this.creator.looseAsks.length];
    for (const meaning of meaningsOf(this.#program, subject)) {
      const pending = { entry: meaning, injector: application.root, timing };
      if (kind === "inject") application.ask(pending, { optional: isOptional });
      else if (!is(meaning.value, kind === "run" ? "function" : "class"))
        records.notFollowed(subject.site, "This argument", meaning.value);
      else if (kind === "run") application.run(pending, []);
      else if (!assumption) this.#create(application, templates, application.show(pending)!);
    }
    const ask = { site: attempt.site, test: attempt.test };
    for (const { component } of records.requests.slice(made))
      if (!this.#tested.hosts.has(component)) this.#tested.asks.push({ ...ask, component });
    for (const loose of this.creator.looseAsks.slice(asked))
      this.#tested.asks.push({ ...ask, site: loose.ask.dependency.site });
  }

  /** Creating a component creates the children and directives of its template, and theirs in turn. */
  #create(application: AngularApplication, templates: TestTemplates, root: PlacedDirective): void {
    const environment = root.element.environment;
    for (const injector of environment.chain) for (const module of injector.modules) templates.addModule(module);
    const placements = [root];
    for (const { directive: host, components } of placements) {
      this.within.created.add(host);
      for (const tag of templates.show(host, root.directive)) {
        for (const directive of templates.directivesOn({ host, tag })) {
          const placement = application.placeOnce(directive, environment, root.timing);
          if (!placement) continue;
          placements.push(placement);
          for (const child of placement.components) this.#tested.hosts.set(child, components.at(-1) as Component);
        }
      }
    }
  }

  /** The models of Angular's own packages name every module that provides one of their tokens. */
  #closeAngularModules({ doubts }: Injector): void {
    const { records } = this.creator;
    const isClosed = (doubt: Doubt): boolean =>
      /^@angular\/(?!platform-server|ssr|fire)/.test(doubt.data.package ?? "");
    doubts.forEach((doubt, index) => {
      const reach: Doubt["reach"] = (token) =>
        needsProvider(records, token) ? "none" : (doubt.reach?.(token) ?? "possible");
      if (isClosed(doubt)) doubts[index] = { ...doubt, reach };
    });
  }
}

/** Tests change their mocks, so nothing is known of a mock's state when a constructor runs. */
function withInertValue(provider: Entry): Entry {
  const isMock = (key: string): boolean => propertyEntry(provider.value, key)?.value === INERT;
  const given = propertyEntry(provider.value, ["useClass", "useFactory"].find(isMock) ?? "useValue");
  if (!given || !is(provider.value, "object") || is(given.value, "function")) return provider;
  const properties = new Map(provider.value.properties).set("useValue", { ...given, value: INERT });
  return { ...provider, value: { ...provider.value, properties } };
}

/** The TestBed walks the imports of all that it is given, and throws at one that a ring of files has left undefined. */
function undefinedImports(program: Program, roots: Value[]): UndefinedToken[] {
  const owners = new Set(roots.map(intendedValue));
  const tokens: UndefinedToken[] = [];
  for (const owner of owners) {
    const list = is(owner, "class") ? optionOf(owner, "imports") : undefined;
    if (!is(owner, "class") || !list) continue;
    for (const { value } of classesIn(program, list)) owners.add(value);
    for (const { value, assumption } of is(list.value, "array") ? list.value.entries : []) {
      if (!is(value, "unloaded") || value.read.hasFailed) continue;
      const error = decoratorOf(owner, "NgModule")
        ? `"Unexpected value 'undefined' imported by the module"`
        : "a `TypeError` about `ɵcmp`";
      const consequence = `The \`imports\` of \`${owner.name}\` hold undefined, and the TestBed throws ${error}.`;
      const suggestion = `Name it as \`forwardRef(() => ${value.read.name})\`.`;
      tokens.push({ ...aboutRead(value.read), owner: owner.name, consequence, suggestion, isFatal: true, assumption });
    }
  }
  return tokens;
}
