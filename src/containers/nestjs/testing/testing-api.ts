import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import {
  arrayOf,
  identityOf,
  intendedValue,
  is,
  native,
  objectOf,
  propertyEntry,
  truthOf,
  type Entry,
  type Intrinsics,
  type NativeCall,
  type NativeFunction,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import { frozenLists, handleWith, INERT, shapeOf, type Attempt, type RunningSpec } from "../../kit/index.js";

const TESTING = "@nestjs/testing";

const ENHANCER_OVERRIDES = ["overrideGuard", "overrideInterceptor", "overrideFilter", "overridePipe"];

/** All that a `TestingModuleBuilder` has been told. Each override is written as the provider that it amounts to. */
export interface Blueprint {
  metadata: Entry;
  /** The call of `createTestingModule`. */
  site: Site;
  providers: Entry[];
  enhancers: Entry[];
  /** Each is a list of the module to replace and its stand-in. */
  modules: Entry[];
  mocker?: Entry;
}

/** A call of `get` or `resolve`. */
export interface TestLookUp {
  token: Value;
  attempt: Attempt;
  isStrict: boolean;
  /** Unlike `get`, `resolve` builds a provider that is request-scoped or transient. */
  resolves: boolean;
}

/** One call of `compile`, and what the test then does with the module. */
export interface Compilation {
  blueprint: Blueprint;
  attempt: Attempt;
  lookUps: TestLookUp[];
  /** The calls of `init` and `listen`. Only an HTTP application builds middleware. */
  inits: { attempt: Attempt; isHttp: boolean }[];
}

type Methods = Record<string, NativeFunction["call"]>;

/** `@nestjs/testing`, and the modules that one spec has compiled with it. */
export class TestingApi {
  /** By the shape of the blueprint, since a hook compiles the same module for each test. */
  readonly compilations = new Map<string, Compilation[]>();

  constructor(
    private readonly spec: RunningSpec,
    private readonly program: Program,
  ) {}

  readonly intrinsics: Intrinsics = (callee) =>
    callee.package === TESTING && callee.name === "Test.createTestingModule"
      ? native(({ entries: [metadata], site }) =>
          this.#builder({
            metadata: metadata ?? { value: undefined, site },
            site,
            providers: [],
            enhancers: [],
            modules: [],
          }),
        )
      : undefined;

  #builder(blueprint: Blueprint): Value {
    const { site } = blueprint;
    const madeUnder = this.program.assumption;
    const add = (list: Entry[], value: Value, at: Site): Value => {
      const { assumption } = this.program;
      list.push({ value, site: at, assumption: assumption === madeUnder ? undefined : assumption });
      return builder;
    };
    const overriding =
      (list: Entry[]) =>
      ({ args: [provide] }: NativeCall): Value =>
        handleWith(
          {
            useValue: (call) => add(list, objectOf({ provide, useValue: INERT }, call.site), call.site),
            useClass: (call) => add(list, objectOf({ provide, useClass: call.args[0] }, call.site), call.site),
            useFactory: ({ args: [options], site: at }) => {
              const [useFactory = INERT, inject] = ["factory", "inject"].map(
                (key) => propertyEntry(options, key)?.value,
              );
              return add(list, objectOf({ provide, useFactory, inject }, at), at);
            },
          },
          site,
        );
    const builder: Value = handleWith(
      {
        overrideProvider: overriding(blueprint.providers),
        ...Object.fromEntries(ENHANCER_OVERRIDES.map((name) => [name, overriding(blueprint.enhancers)])),
        overrideModule: ({ entries: [module] }) =>
          handleWith(
            { useModule: (call) => add(blueprint.modules, arrayOf([module!, ...call.entries]), call.site) },
            site,
          ),
        useMocker: ({ entries: [mocker] }) => ((blueprint.mocker = mocker), builder),
        setLogger: () => builder,
        compile: (call) => this.#compile(blueprint, call.site),
      },
      site,
    );
    this.spec.builders.add(builder);
    return builder;
  }

  #compile({ metadata, providers, enhancers, modules, ...rest }: Blueprint, site: Site): Value {
    const blueprint = {
      ...rest,
      metadata: { ...metadata, value: frozenLists(intendedValue(metadata.value)) },
      providers: [...providers],
      enhancers: [...enhancers],
      modules: [...modules],
    };
    const [lookUps, inits]: [Compilation["lookUps"], Compilation["inits"]] = [[], []];
    const application = (isHttp: boolean): Value => handleWith(this.#contextMethods(lookUps, inits, isHttp), site);
    const methods = {
      ...this.#contextMethods(lookUps, inits, false),
      createNestApplication: () => application(true),
      createNestMicroservice: () => application(false),
    };
    // The module stands for its own promise.
    const module: Value = handleWith(
      {
        ...methods,
        then: ({ entries, site: at }) => {
          if (entries.length > 1 || this.spec.handlesRejections()) this.spec.expectRejection(module);
          return this.program.apply(this.program.member(handleWith(methods, site), "then", at), entries, at);
        },
        catch: () => (this.spec.expectRejection(module), module),
      },
      site,
    );
    const attempt = this.spec.attempt(site, module);
    memoize(this.compilations, keyOf(blueprint), () => []).push({ blueprint, attempt, lookUps, inits });
    return module;
  }

  #contextMethods(lookUps: TestLookUp[], inits: Compilation["inits"], isHttp: boolean): Methods {
    const lookUp = (token: Value, options: Value, site: Site, resolves: boolean): Value => {
      const result = { ...INERT };
      const isStrict = truthOf(propertyEntry(options, "strict")?.value) === true;
      lookUps.push({ token: intendedValue(token), attempt: this.spec.attempt(site, result), isStrict, resolves });
      return result;
    };
    const init = ({ self, site }: NativeCall): Value => {
      const promise = is(self, "object") ? { ...self } : self;
      inits.push({ attempt: this.spec.attempt(site, promise), isHttp });
      return promise;
    };
    return {
      get: ({ args, site }) => lookUp(args[0], args[1], site, false),
      resolve: ({ args, site }) => lookUp(args[0], args[2], site, true),
      init,
      listen: init,
    };
  }
}

/** A module is replaced by identity, so two blueprints are alike only if they replace the very modules that they import. */
function keyOf({ site, metadata, providers, enhancers, modules, mocker }: Blueprint): string {
  const lists = [[metadata], providers, enhancers, modules, mocker ? [mocker] : []].map((list) =>
    shapeOf(arrayOf(list)),
  );
  const replaced = modules.map(({ value }) => (is(value, "array") ? identityOf(value.entries[0]?.value) : ""));
  return [siteKey(site), ...lists, ...replaced].join("\n");
}
