import { assume } from "../../base/assumptions.js";
import type { Assumption } from "../../base/caveat.js";
import { isTestFile } from "../../workspace/test-files.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  alternativesOf,
  arrayOf,
  composedDecorator,
  external,
  is,
  lineageOf,
  native,
  objectOf,
  propertyEntry,
  resultOfExternal,
  statelessNative,
  type Annotation,
  type ClassValue,
  type Constants,
  type Entry,
  type ExternalValue,
  type Intrinsics,
  type ModelledApi,
  type NativeCall,
  type NativeFunction,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { likely, type Doubt } from "../../wiring/doubt.js";
import { entriesAtPath, onDemand } from "../kit/index.js";
import { namespaceAsOptions } from "./modules/async-options.js";
import { configurableModuleBuilder } from "./modules/configurable-module.js";
import { dynamicRootModule } from "./modules/dynamic-root-module.js";
import { metadataCall } from "./modules/module-metadata.js";
import { caveat } from "./phrases.js";
import type { Declared } from "./providers/declared.js";
import type { Attempt, RunningSpec } from "../kit/index.js";

const STARTS = /^(?:@nestjs\/core#(?:NestFactory\.create\w*|repl)|nest-commander#CommandFactory\.\w+)$/;

/** This package starts the `module` of its options as it is, with no module of its own. */
const CONSOLE_START = "nestjs-console#BootstrapConsole().init";
const CREATE_CONTEXT = external("@nestjs/core", "NestFactory.createApplicationContext");

const KINDS: Record<string, Start["kind"]> = {
  "NestFactory.create": "http",
  "NestFactory.createMicroservice": "microservice",
};
const INITIALISES = /^@nestjs\/core#application\.(?:init|listen)$/;
const EDITS_LIST = /\(\)\.(?:imports|providers|exports)\.(?:push|unshift|splice)$/;

const CONSTANTS: Constants = {
  "@nestjs/common#MODULE_METADATA": (site) =>
    objectOf({ IMPORTS: "imports", PROVIDERS: "providers", CONTROLLERS: "controllers", EXPORTS: "exports" }, site),
};

/** The description of a registered symbol whose key is not known, and which may therefore equal another. */
export const COMPUTED_SYMBOL = "Symbol.for(…)";

/** A call that starts an application. The entry is its root module. */
export interface Start extends Entry {
  /** A context runs its init hooks at once. The others wait for `init` or `listen`. */
  kind: "http" | "microservice" | "context";
  /** The tokens of the calls of the application's `get`, each with the doubt that it runs and that its error is fatal. */
  asked: (Entry & { doubt?: Doubt })[];
  /** Unless `abortOnError` is off, NestJS ends the process at a failure, and no `catch` sees it. */
  mayThrow: boolean;
  /** The application's options choose how modules are told apart, as `deep-hash` does by their content. */
  hashesModules: boolean;
  /** Set if a `catch` may start another application in its place. */
  fallback?: Assumption;
  /** Set if a test makes the call. */
  attempt?: Attempt;
  /** The call of a package that starts the application, within modules of its own. */
  wrapper?: Entry;
}

const ENHANCER_KEYS = new Set<Value>(["__guards__", "__interceptors__", "__pipes__", "__exceptionFilters__"]);

/** The parts of NestJS's API that shape wiring, and what one program has done with them. */
export class NestApi implements ModelledApi {
  /** The classes that have been read, for all applications of the program. */
  readonly declared = new Map<ClassValue, Declared>();
  readonly starts: Start[] = [];
  readonly constants = CONSTANTS;
  readonly intrinsics: Intrinsics;
  /** Whether `init` or `listen` was called on an application. */
  hasInitialised = false;
  /** Set if the entry point is a spec. */
  spec?: RunningSpec;
  /** Where code has written a module's list on a class that is not known. */
  editOfUnknownModule?: Site;
  /** The dynamic modules of packages to whose lists code has added. */
  readonly editedModules = new Set<Value>();
  /** The classes whose `design:paramtypes` code has written itself. */
  readonly typedByHand = new Set<Value>();
  /** By application: the calls of its `get`, and how the code that made the application was reached. */
  readonly #applications = new Map<Value, Pick<Start, "asked"> & Pick<Program, "assumption" | "control">>();
  readonly #unwrapped = new Map<Start, Start>();

  constructor(private readonly program: Program) {
    const functions = wiringFunctions(program);
    this.intrinsics = (callee) => {
      const modelled = functions.get(callee.package)?.get(callee.name);
      if (modelled) return statelessNative(modelled);
      // Nearly every call is of a decorator, which a package exports by name. Of the functions below, only `repl` is
      // exported by name.
      if (!callee.name.includes(".") && callee.name !== "repl") return undefined;
      const key = `${callee.package}#${callee.name}`;
      if (key === "@nestjs/config#registerAs().asProvider")
        return native(({ site }) => namespaceAsOptions(program, callee.parent, site));
      if (key === "@nestjs/core#application.get") return this.#get(callee);
      const edited = EDITS_LIST.test(callee.name) ? callee.parent?.parent : undefined;
      if (edited) this.editedModules.add(edited);
      this.hasInitialised ||= INITIALISES.test(key);
      if (key === CONSOLE_START) return this.#start(CREATE_CONTEXT, consoleArguments(callee));
      return STARTS.test(key) ? this.#start(callee) : undefined;
    };
  }

  readonly globals: ModelledApi["globals"] = (name, args) => {
    if (name === "Reflect.defineMetadata" && args[0]?.value === "design:paramtypes")
      this.typedByHand.add(args[2]?.value);
    const [key] = args;
    if (
      /^Reflect\.de(?:fine|lete)Metadata$/.test(name) &&
      key &&
      ENHANCER_KEYS.has(key.value) &&
      isTestFile(key.site.file)
    )
      this.spec?.giveUp(key.site, "The spec writes NestJS's metadata itself");
    return name === "Symbol.for" && typeof args[0]?.value !== "string"
      ? native(() => ({ kind: "symbol", description: COMPUTED_SYMBOL, isRegistered: false }))
      : metadataCall(this.program, name, args, (site) => (this.editOfUnknownModule ??= site));
  };

  /** The starts, with those of a package replaced by the ones that its installed code makes. */
  actualStarts(): Start[] {
    return [...this.starts].flatMap((start) => {
      const { wrapper } = start;
      if (!wrapper) return start;
      return memoize(this.#unwrapped, start, () => {
        const count = this.starts.length;
        this.program.installed.actual(wrapper.value, wrapper.site);
        const [inner, another] = this.starts.splice(count);
        const isRead = inner && !another && is(inner.value, "object");
        return isRead ? { ...start, value: inner.value, wrapper: undefined } : start;
      });
    });
  }

  /** `given` are the arguments that a package passes in place of the call's own. */
  #start(callee: ExternalValue, given?: Entry[]): NativeFunction {
    const kind = KINDS[callee.name] ?? "context";
    return native(({ entries, site }) => {
      const [root, ...options] = given ?? entries;
      const wrapper =
        callee.package === "@nestjs/core" ? undefined : { value: resultOfExternal(callee, entries), site };
      const asked: Entry[] = [];
      const mayThrow = options.some(({ value }) => mayTurnOffAbort(value));
      const hashesModules = options.some(({ value }) => propertyEntry(value, "moduleIdGeneratorAlgorithm"));
      if (this.program.assumption?.kind === "catch-block") this.#noteFallback(root?.value, site);
      const application = external("@nestjs/core", "application");
      const attempt = this.spec?.attempt(site, application);
      for (const option of root ? alternativesOf(root) : [])
        this.starts.push({ ...option, kind, asked, mayThrow, hashesModules, attempt, wrapper });
      const { assumption, control } = this.program;
      this.#applications.set(application, { asked, assumption, control });
      return application;
    });
  }

  /** A second try with the same module is no fallback, since it would fail alike. */
  #noteFallback(root: Value, site: Site): void {
    for (const earlier of this.starts)
      if (earlier.mayThrow && earlier.value !== root) earlier.fallback ??= caveat("fallback-start", site);
  }

  #get(callee: ExternalValue): NativeFunction {
    return native(({ entries, site }) => {
      const { assumption, control } = this.program;
      const application = this.#applications.get(callee.parent);
      if (!application || entries.length !== 1) return resultOfExternal(callee, entries);
      // A callback is part of start-up if it made the application, or waited for it.
      const { callback, isErrorSwallowed } = control;
      const isInStartUp = callback === application.control.callback || callback?.args[0] === callee.parent;
      // A `try` around the look-up alone is how code asks for what may be missing.
      const caught = assume("error-caught", site);
      const doubt =
        (isErrorSwallowed ? (application.control.isErrorSwallowed ? caught : likely(caught)) : undefined) ??
        (assumption === application.assumption ? undefined : assumption) ??
        (isInStartUp ? undefined : onDemand("unreached-request", site));
      application.asked.push({ value: entries[0]?.value, site, doubt });
      return resultOfExternal(callee, entries);
    });
  }
}

function consoleArguments({ parent: bootstrap }: ExternalValue): Entry[] {
  return ["0.module", "0.contextOptions"].flatMap((path) => entriesAtPath(bootstrap?.args ?? [], path));
}

function mayTurnOffAbort(options: Value): boolean {
  const abort = propertyEntry(options, "abortOnError");
  return abort ? abort.value !== true : is(options, "unknown") || (is(options, "object") && options.rest !== undefined);
}

/** By package, and then by name. None of them reads or changes the `NestApi`. */
function wiringFunctions(program: Program): Map<string, Map<string, NativeFunction["call"]>> {
  const common = new Map<string, NativeFunction["call"]>([
    ["forwardRef", ({ args, site }) => objectOf({ forwardRef: args[0] }, site)],
    ["mixin", ({ args }) => args[0]],
    ["ConfigurableModuleBuilder", (call) => configurableModuleBuilder(program, call)],
    ["applyDecorators", ({ entries }) => composedDecorator(entries)],
  ]);
  const registerWhen = ({ args, site }: NativeCall): Value => {
    const list = arrayOf([{ value: args[0], site, assumption: caveat("conditional-module", site) }]);
    return objectOf({ module: external("@nestjs/config", "ConditionalModule"), imports: list, exports: list }, site);
  };
  return new Map([
    ["@nestjs/common", common],
    ["@golevelup/nestjs-modules", new Map([["createConfigurableDynamicRootModule", dynamicRootModule]])],
    ["@nestjs/config", new Map([["ConditionalModule.registerWhen", registerWhen]])],
  ]);
}

export function isNestAnnotation(annotation: Annotation, name: string | string[]): boolean {
  return (
    annotation.package === "@nestjs/common" &&
    (typeof name === "string" ? annotation.name === name : name.includes(annotation.name))
  );
}

/** NestJS reads such a mark through the class's bases too. */
export function hasNestDecorator(owner: ClassValue, name: string | string[]): boolean {
  return lineageOf(owner).some(({ annotations }) => annotations.some((each) => isNestAnnotation(each, name)));
}

export function isModuleClass(owner: ClassValue): boolean {
  return owner.annotations.some((annotation) => isNestAnnotation(annotation, "Module"));
}

/** The function in `forwardRef(() => X)`. */
export function forwardRefOf(value: Value): Entry | undefined {
  return is(value, "object") ? value.properties.get("forwardRef") : undefined;
}
