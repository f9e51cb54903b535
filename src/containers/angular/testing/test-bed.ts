import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import {
  arrayOf,
  external,
  is,
  listedEntries,
  native,
  objectOf,
  propertyEntry,
  type Entry,
  type Intrinsics,
  type NativeCall,
  type NativeFunction,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { frozenLists, handleWith, INERT, shapeOf, type Attempt, type RunningSpec } from "../../kit/index.js";
import { flagsOf } from "../injectors/dependencies.js";
import { CORE } from "../metadata.js";
import { Fixture } from "./fixture.js";

const TEST_BED = external(CORE, "TestBed");
const OVERRIDES_METADATA = ["overrideComponent", "overrideDirective", "overridePipe", "overrideModule"];

/** All that the TestBed has been told since it was last reset. */
interface Configuration {
  /** The arguments of `configureTestingModule`, each at its call. */
  modules: Entry[];
  /** The calls of `overrideProvider`, each as the provider that it amounts to. */
  providers: Entry[];
  /** Each is a list of a class, and of the `set`, `add` and `remove` for its decorator. */
  metadata: Entry[];
}

/** A call that makes the TestBed create something. */
export interface TestRequest {
  kind: "inject" | "create" | "run";
  /** The token, the component or the function. */
  subject: Entry;
  attempt: Attempt;
  isOptional?: boolean;
  fixture?: Fixture;
}

/** The requests of all the tests that configure the TestBed alike. */
export interface TestingModule {
  configuration: Configuration;
  requests: TestRequest[];
}

/** Angular's testing API, and the testing modules that one spec has made with it. */
export class TestBed {
  readonly modules = new Map<string, TestingModule>();
  /** The modules and providers of `initTestEnvironment`, which outlast a reset. */
  readonly environment: Entry[] = [];
  /** A configuration from outside a test is taken to last, since a project may keep the TestBed from being reset. */
  #lasting = emptyConfiguration();
  #ofTest = emptyConfiguration();
  #current?: TestingModule;

  constructor(
    private readonly program: Program,
    private readonly spec: RunningSpec,
    private readonly injectInCode: NativeFunction,
  ) {
    spec.onTestEnd(() => this.#reset());
  }

  readonly intrinsics: Intrinsics = ({ package: from, name }) => {
    if (from !== CORE) return undefined;
    if (name === "inject")
      return native((call) => this.#injecting(call) ?? this.program.apply(this.injectInCode, call.entries, call.site));
    const method = /^TestBed\.(\w+)$/.exec(name)?.[1];
    const modelled = method ? this.#methods.get(method) : this.#functions.get(name);
    return modelled && native(modelled);
  };

  /** `inject([A, B], callback)`, which shares its name with the `inject` of the application's code. */
  #injecting({ entries: [tokens, callback] }: NativeCall): Value {
    if (!is(tokens?.value, "array")) return undefined;
    return native(({ args, site, self }) => {
      const values = listedEntries(tokens).map((subject) => this.#request({ kind: "inject", subject }, subject.site));
      return this.program.callAndAwait(callback?.value, [...values, ...args], site, self);
    });
  }

  readonly #functions = new Map<string, NativeFunction["call"]>([
    ["getTestBed", () => TEST_BED],
    ...["fakeAsync", "waitForAsync", "async"].map((name) => [name, ({ args }: NativeCall) => args[0]] as const),
    ["withModule", ({ site }) => void this.spec.giveUp(site, "`withModule` is not followed")],
  ]);

  readonly #methods = new Map<string, NativeFunction["call"]>([
    ["configureTestingModule", ({ args, site }) => this.#add("modules", frozenLists(args[0]), site)],
    ["overrideProvider", (call) => this.#add("providers", providerOf(call), call.site)],
    ...OVERRIDES_METADATA.map(
      (name) => [name, (call: NativeCall) => this.#add("metadata", arrayOf(call.entries), call.site)] as const,
    ),
    ["overrideTemplate", (call) => this.#overrideTemplate(call)],
    ["overrideTemplateUsingTestingModule", (call) => this.#overrideTemplate(call)],
    ["configureCompiler", () => TEST_BED],
    ["compileComponents", () => undefined],
    ["initTestEnvironment", (call) => this.#initEnvironment(call)],
    ["resetTestEnvironment", () => undefined],
    ["resetTestingModule", () => this.#resetByHand()],
    ["inject", (call) => this.#inject(call)],
    ["get", (call) => this.#inject(call)],
    [
      "runInInjectionContext",
      ({ entries: [subject], site }) => subject && this.#request({ kind: "run", subject }, site),
    ],
    ["createComponent", (call) => this.#createComponent(call)],
    ["tick", () => undefined],
    ["flushEffects", () => undefined],
  ]);

  #add(list: keyof Configuration, value: Value, site: Site): Value {
    const configuration = this.spec.isInTest ? this.#ofTest : this.#lasting;
    configuration[list].push({ value, site, assumption: this.program.assumption });
    this.#current = undefined;
    return TEST_BED;
  }

  #overrideTemplate({ entries: [component], args: [, template], site }: NativeCall): Value {
    const override = objectOf({ set: objectOf({ template, templateUrl: null }, site) }, site);
    return component ? this.#add("metadata", arrayOf([component, { value: override, site }]), site) : TEST_BED;
  }

  #initEnvironment({ args: [imports, platform], site }: NativeCall): undefined {
    const providers = is(platform, "external") ? platform.args?.[0]?.value : undefined;
    this.environment.push({ value: objectOf({ imports, providers }, site), site });
  }

  #reset(): void {
    this.#ofTest = emptyConfiguration();
    this.#current = undefined;
  }

  #resetByHand(): Value {
    this.#reset();
    if (!this.spec.isInTest) this.#lasting = emptyConfiguration();
    return TEST_BED;
  }

  #inject({ entries: [subject], args: [, fallback, flags], site }: NativeCall): Value {
    const isOptional = fallback !== undefined || !!flagsOf(flags).optional;
    return subject && this.#request({ kind: "inject", subject, isOptional }, site);
  }

  #createComponent({ entries: [subject], site }: NativeCall): Value {
    if (!subject) return INERT;
    const fixture = new Fixture(() => this.spec.attempt(site), site);
    this.#request({ kind: "create", subject, fixture }, site);
    return handleWith(fixture.methods, site, fixture.fields);
  }

  #request(request: Omit<TestRequest, "attempt">, site: Site): Value {
    const [lasting, own] = [this.#lasting, this.#ofTest];
    const joined = (list: keyof Configuration): Entry[] => [...lasting[list], ...own[list]];
    const configuration = { modules: joined("modules"), providers: joined("providers"), metadata: joined("metadata") };
    this.#current ??= memoize(this.modules, keyOf(configuration), () => ({ configuration, requests: [] }));
    this.#current.requests.push({ ...request, attempt: this.spec.attempt(site) });
    return INERT;
  }
}

function emptyConfiguration(): Configuration {
  return { modules: [], providers: [], metadata: [] };
}

function providerOf({ entries: [token], args: [, recipe], site }: NativeCall): Value {
  const provider = objectOf({ provide: token?.value }, site);
  const keys = ["useFactory", "useClass", "deps"].filter((key) => propertyEntry(recipe, key));
  for (const key of keys) provider.properties.set(key, propertyEntry(recipe, key)!);
  if (keys.length === 0) provider.properties.set("useValue", { value: INERT, site });
  return provider;
}

function keyOf({ modules, providers, metadata }: Configuration): string {
  const shapes = [modules, providers, metadata].map((list) => shapeOf(arrayOf(list)));
  return [...modules.map(({ site }) => siteKey(site)), ...shapes].join("\n");
}
