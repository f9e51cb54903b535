import type { Site } from "../../base/site.js";
import type { MemberUse } from "../../creation/observation.js";
import {
  alternativesOf,
  arrayOf,
  external,
  intendedValue,
  is,
  isCompound,
  native,
  objectOf,
  propertyEntry,
  resultOfExternal,
  statelessNative,
  unknown,
  type Constants,
  type Entry,
  type ExternalValue,
  type Intrinsics,
  type NativeCall,
  type Program,
  type Value,
} from "../../interpreter/index.js";
import { SCHEDULING_FUNCTIONS } from "../../packages/angular/framework.js";
import { likely } from "../../wiring/doubt.js";
import { subscribe } from "./http/http.js";
import type { Creator } from "./injectors/creator.js";
import { FLAG_BITS, flagsOf } from "./injectors/dependencies.js";
import { Environment } from "./injectors/environment.js";
import { Injector } from "./injectors/injector.js";
import {
  injectorObject,
  injectorOf,
  noteComponent,
  objectWith,
  runInInjectionContext,
} from "./injectors/own-objects.js";
import { apiName, CORE, loadedBy, type ForwardRef, type InjectionToken } from "./metadata.js";
import { PARTIAL_DECLARATIONS } from "./packages/partial-declarations.js";
import { caveat } from "./phrases.js";

/** One call that starts an application. */
export interface Bootstrap {
  /** The root component or NgModule. */
  root?: Entry;
  providers?: Entry;
  platformProviders?: Entry;
  /** Who made the platform. Code that is `unknown`, as a server's engine is, may have given it providers. */
  platform?: "seen" | "unknown" | "default";
  /** The tokens that the entry point asks the started application for, each with what it then uses. */
  asked: (Entry & { uses: MemberUse[]; isOptional: boolean })[];
  /** The entry point's uses of the root component's instance. */
  rootUses?: MemberUse[];
}

/** The state that the modelled API writes to, and the replay that its look-ups belong to, while there is one. */
export interface Watcher {
  bootstraps: Bootstrap[];
  creator?: Creator;
  /** The first call that made the platform, which later applications share. */
  platform?: ExternalValue;
}

type Modelled = (call: NativeCall, callee: ExternalValue) => Value;

export const ANGULAR_CONSTANTS: Constants = { [`${CORE}#InjectFlags`]: (site) => objectOf(FLAG_BITS, site) };

export const PLATFORMS = [
  "@angular/platform-browser#platformBrowser",
  "@angular/platform-browser-dynamic#platformBrowserDynamic",
  "@angular/platform-server#platformServer",
];

const SERVER_PLATFORM = external("@angular/platform-server", "platformServer");

/** The modelled functions that only make a value. */
const STATELESS = /^@angular\/core#(?:InjectionToken|forwardRef|makeEnvironmentProviders|mergeApplicationConfig)$/;

const NO_CONTEXT = unknown("it is injected outside an injection context");

/** The parts of Angular's API, and of the libraries that come with it, that shape wiring. */
export function angularApi(program: Program, watcher: Watcher): Intrinsics {
  const start = (details: Omit<Bootstrap, "asked">, site: Site): Value =>
    startedApplication(program, watcher, details, site);
  const makePlatform: Modelled = ({ entries }, callee) => {
    const platform = resultOfExternal(callee, entries);
    watcher.platform ??= platform;
    return platform;
  };
  const platformOf = (given: Value, isGiven: boolean): Pick<Bootstrap, "platformProviders" | "platform"> => {
    const made = isGiven ? given : watcher.platform;
    if (!is(made, "external")) return { platform: isGiven ? "unknown" : "default" };
    const isSeen = PLATFORMS.some((name) => apiName(made) === `${name}()`);
    return { platform: isSeen ? "seen" : "unknown", platformProviders: made.args?.[0] };
  };
  const functions: Record<string, Modelled> = {
    ...injectionFunctions(program, watcher),
    ...eagerFunctions(program, watcher),
    ...PARTIAL_DECLARATIONS,
    ...Object.fromEntries(PLATFORMS.map((name) => [name, makePlatform])),
    "@angular/platform-browser#bootstrapApplication": ({ entries: [root, config, context], site }) =>
      start(
        {
          root,
          providers: providersIn(config),
          ...platformOf(context && propertyEntry(context.value, "platformRef")?.value, !!context),
        },
        site,
      ),
    "@angular/platform-server#renderApplication": ({ args: [bootstrap, options], site }) => {
      const given =
        is(options, "object") && !options.rest ? propertyEntry(options, "platformProviders") : { value: options, site };
      const platformRef = resultOfExternal(SERVER_PLATFORM, [given ?? { value: undefined, site }]);
      program.call(bootstrap, [objectOf({ platformRef }, site)], site);
      return unknown("it is a rendered page");
    },
    "@angular/platform-browser#createApplication": ({ entries: [config], site }) =>
      start({ providers: providersIn(config), ...platformOf(undefined, false) }, site),
  };
  const methods: Record<string, Modelled> = {
    bootstrapModule: ({ entries: [root], args: [, options], site }, { parent }) =>
      start({ root, providers: propertyEntry(options, "applicationProviders"), ...platformOf(parent, true) }, site),
    subscribe: ({ self, args, site }) => subscribeTo(watcher, self, args[0], site),
    toPromise: ({ self, site }) => subscribeTo(watcher, self, undefined, site),
  };
  return (callee) => {
    const method = callee.name.slice(callee.name.lastIndexOf(".") + 1);
    const modelled = functions[apiName(callee) ?? ""] ?? (Object.hasOwn(methods, method) ? methods[method] : undefined);
    const wrap = STATELESS.test(apiName(callee) ?? "") ? statelessNative : native;
    return modelled && wrap((call) => modelled(call, callee));
  };
}

/** The functions that make tokens, providers and injectors, or that ask an injector. */
function injectionFunctions(program: Program, watcher: Watcher): Record<string, Modelled> {
  const schedule: Modelled = (call, callee) => {
    if (watcher.creator) askForScheduler(watcher.creator, call, callee);
    return resultOfExternal(callee, call.entries);
  };
  return {
    [`${CORE}#inject`]: (call) => inject(program, watcher.creator, call),
    [`${CORE}#injectAsync`]: ({ args: [value], site }) => {
      const { creator } = watcher;
      const injector = creator?.context.injector;
      if (!creator || !injector) return NO_CONTEXT;
      return creator.askAsync(injector, { value: loadedBy(program, { value, site }), site, flags: {} });
    },
    [`${CORE}#createComponent`]: (call, callee) => {
      if (watcher.creator) noteComponent(watcher.creator, call, "elementInjector");
      return resultOfExternal(callee, call.entries);
    },
    ...Object.fromEntries(SCHEDULING_FUNCTIONS.map((name) => [`${CORE}#${name}`, schedule])),
    [`${CORE}#runInInjectionContext`]: (call) =>
      watcher.creator ? runInInjectionContext(watcher.creator, call) : NO_CONTEXT,
    [`${CORE}#InjectionToken`]: (call, callee) => injectionToken(program, call, callee),
    [`${CORE}#forwardRef`]: ({ args: [thunk] }) => {
      if (!isCompound(thunk)) return thunk;
      program.willChange(thunk);
      (thunk as ForwardRef).isForwardRef = true;
      return thunk;
    },
    [`${CORE}#makeEnvironmentProviders`]: ({ args }) => args[0],
    [`${CORE}#mergeApplicationConfig`]: ({ entries, site }) =>
      objectOf({ providers: arrayOf(entries.flatMap((config) => providersIn(config) ?? [])) }, site),
    [`${CORE}#Injector.create`]: ({ args: [options], site }) =>
      createInjector(
        watcher.creator,
        propertyEntry(options, "providers"),
        propertyEntry(options, "parent")?.value,
        site,
      ),
    [`${CORE}#createEnvironmentInjector`]: ({ entries: [providers], args: [, parent], site }) =>
      createInjector(watcher.creator, providers, parent, site),
  };
}

/** The functions that run a callback or subscribe while their caller is still being created. */
function eagerFunctions(program: Program, watcher: Watcher): Record<string, Modelled> {
  const callsAtOnce: Modelled = ({ args, site }) => program.call(args[0], [], site);
  const subscribesToArgument: Modelled = ({ args, site }) => subscribeTo(watcher, args[0], undefined, site);
  return {
    [`${CORE}#untracked`]: callsAtOnce,
    [`${CORE}#computed`]: (call, callee) => ({
      ...unknown("it is a computed signal"),
      onCall: () => callsAtOnce(call, callee),
    }),
    [`${CORE}#toSignal`]: subscribesToArgument,
    "rxjs#firstValueFrom": subscribesToArgument,
    "rxjs#lastValueFrom": subscribesToArgument,
    "@ngrx/effects#createEffect": (call, callee) =>
      watcher.creator && !propertyEntry(call.args[1], "functional")
        ? callsAtOnce(call, callee)
        : resultOfExternal(callee, call.entries),
  };
}

function subscribeTo({ creator }: Watcher, observable: Value, observer: Value, site: Site): Value {
  if (creator) subscribe(creator, observable, observer, site);
  return unknown("it comes from a subscription");
}

function inject({ control }: Program, creator: Creator | undefined, { args, site }: NativeCall): Value {
  const { injector, isAfterCreation } = creator?.context ?? {};
  if (!creator || !injector || (control.isAfterAwait && !isAfterCreation)) return NO_CONTEXT;
  const via = creator.replay.holder?.kind === "factory" ? "factory" : "lookup";
  return creator.ask(injector, { value: args[0], site, flags: flagsOf(args[1]) }, via);
}

/** A function such as `effect` asks for services of Angular's, which count only if they lead to the user's code. */
function askForScheduler(creator: Creator, { args, site }: NativeCall, callee: ExternalValue): void {
  const { context, records, replay } = creator;
  const given = args.flatMap((options) => propertyEntry(options, "injector") ?? [])[0];
  const injector = given ? injectorOf(given.value) : context.injector;
  if (!injector || !replay.holder || context.isAfterCreation || !records.packages.factOf(callee)) return;
  const dependency = { value: callee, site, flags: {} };
  if (records.find(injector, dependency).some((found) => !records.isLeaf(found)))
    creator.ask(injector, dependency, "lookup");
}

function createInjector(creator: Creator | undefined, providers: Entry | undefined, parent: Value, site: Site): Value {
  // What a method would list depends on its arguments, and nothing that is being created can reach it.
  if (!creator || creator.context.isAfterCreation) return unknown("it is an injector that is made later");
  const injector = new Injector("environment", "created injector", injectorOf(parent));
  // The elements above a parent that is an element are not known here.
  if (!providers || (parent !== undefined && !injector.parent?.isEnvironment))
    injector.doubts.push(likely(caveat("unread-injector", site)));
  new Environment(creator.records, injector).addProviders(providers);
  return injectorObject(creator, injector, site);
}

/** A config that is not known stands for its own providers, so that it is counted as not followed. */
function providersIn(config: Entry | undefined): Entry | undefined {
  const value = intendedValue(config?.value);
  if (!config || !is(value, "object")) return propertyEntry(value, "providers") ?? config;
  return propertyEntry(value, "providers") ?? { ...config, value: value.rest };
}

function startedApplication(program: Program, watcher: Watcher, details: Omit<Bootstrap, "asked">, site: Site): Value {
  const [asked, rootUses]: [Bootstrap["asked"], MemberUse[]] = [[], []];
  const roots = details.root ? alternativesOf(details.root) : [undefined];
  // An application that one of the services starts is not followed.
  if (!watcher.creator) watcher.bootstraps.push(...roots.map((root) => ({ ...details, root, asked, rootUses })));
  const ask = native(({ entries: [token], args: [, fallback, options] }) => {
    const uses: MemberUse[] = [];
    const isOptional = fallback !== undefined || !!flagsOf(options).optional || program.control.isErrorSwallowed;
    if (token && !watcher.creator) asked.push({ ...token, assumption: program.assumption, uses, isOptional });
    return watchedObject(program, uses);
  });
  const components = objectWith({ 0: objectWith({ instance: watchedObject(program, rootUses) }, site) }, site);
  return objectWith({ injector: objectWith({ get: ask }, site), bootstrap: ask, components }, site);
}

/** Stands for an object of the started application, and notes how the entry point uses that object. */
function watchedObject(program: Program, uses: MemberUse[]): Value {
  const onMember = (member: string, site: Site): Value => {
    const use: MemberUse = { member, site, assumption: program.assumption };
    uses.push(use);
    const onCall = (args: Entry[]): Value => {
      use.args = args;
      return unknown("it is a result of an injected object");
    };
    return { ...unknown("it is part of an injected object"), onCall };
  };
  return { ...unknown("it is an injected object"), onMember };
}

/** Users know a token by its constant. The description serves where it has none. */
function injectionToken(
  { sources, control: { declaring } }: Program,
  { args, entries, site }: NativeCall,
  callee: ExternalValue,
): Value {
  const token: InjectionToken = { ...resultOfExternal(callee, entries), isInstance: true };
  const description = typeof args[0] === "string" && args[0] !== "" ? args[0] : undefined;
  const isDeclared = sources
    .file(site.file)
    .facts.statements.some(
      (each) => each.kind === "declare" && each.target === declaring && each.value?.kind === "new",
    );
  const name = (isDeclared ? declaring : (description ?? declaring)) ?? "InjectionToken";
  token.definition = { name, options: args[1], site };
  return token;
}
