import type { Site } from "../../../base/site.js";
import {
  external,
  is,
  isCompound,
  native,
  objectOf,
  optionsOf,
  propertyEntry,
  unknown,
  type Compound,
  type NativeCall,
  type Value,
} from "../../../interpreter/index.js";
import { likely } from "../../../wiring/doubt.js";
import { apiName, COMMON, CORE } from "../metadata.js";
import { dialogService, isDialogService } from "../packages/dialogs.js";
import { caveat } from "../phrases.js";
import type { Creator } from "./creator.js";
import { flagsOf, type Dependency } from "./dependencies.js";
import { Injector } from "./injector.js";

/** Stand-ins for those of Angular's own objects through which code can look something up. */

type InjectorObject = Compound & { injector?: Injector };

/** An injected `HttpClient` knows the injector that it was asked of. */
type HttpClient = Compound & { askedOf?: Injector };

const NOT_MODELLED = unknown("it is part of one of Angular's own objects");

export function injectorOf(value: Value): Injector | undefined {
  return isCompound(value) ? (value as InjectorObject).injector : undefined;
}

export function injectorOfHttpClient(value: Value): Injector | undefined {
  return isCompound(value) ? (value as HttpClient).askedOf : undefined;
}

export function objectWith(members: Record<string, Value>, site: Site): Compound {
  return { ...objectOf(members, site), rest: NOT_MODELLED };
}

export function ownObjectFor(creator: Creator, injector: Injector, { value, site, flags }: Dependency): Value {
  const { program } = creator.records;
  const start = flags.skipSelf ? above(injector) : injector;
  if (isDialogService(value)) {
    const { environment } = injector;
    const { holder: opener } = creator.replay;
    return dialogService(site, (component, at) => creator.openings.push({ component, opener, environment, site: at }));
  }
  switch (apiName(value)) {
    case `${CORE}#Injector`:
    case `${CORE}#INJECTOR`:
      return injectorObject(creator, start, site);
    case `${CORE}#EnvironmentInjector`:
      return injectorObject(creator, start.environment, site);
    case `${CORE}#NgModuleRef`:
      return objectWith({ injector: injectorObject(creator, injector.environment, site) }, site);
    case `${CORE}#ApplicationRef`: {
      const root = injector.chain.find(({ kind }) => kind === "root") ?? injector;
      return objectWith({ injector: injectorObject(creator, root, site) }, site);
    }
    case `${CORE}#NgZone`: {
      const run = native((use) => program.call(use.args[0], [], use.site));
      return objectWith({ run, runOutsideAngular: run }, site);
    }
    case `${CORE}#TemplateRef`:
      return flags.skipSelf || injector.isEnvironment ? undefined : templateRef(creator, injector, site);
    case `${CORE}#ViewContainerRef`:
      return viewContainerRef(creator, site);
    case `${COMMON}#HttpClient`: {
      const client: HttpClient = { ...external(COMMON, "httpClient"), isInstance: true, askedOf: injector };
      return client;
    }
    default:
      return undefined;
  }
}

function templateRef(creator: Creator, element: Injector, site: Site): Value {
  const createEmbeddedView = native(({ args: [, injector], site: at }) => {
    // A view with an injector of its own asks that injector first.
    if (injector === undefined) creator.noteView({ above: element, site: at });
    return NOT_MODELLED;
  });
  return objectWith({ createEmbeddedView }, site);
}

function viewContainerRef(creator: Creator, site: Site): Value {
  const createEmbeddedView = native(({ args: [template, context, options], site: at }) => {
    const create = propertyEntry(template, "createEmbeddedView")?.value;
    const injector =
      isCompound(options) && !is(options, "object") ? options : propertyEntry(options, "injector")?.value;
    return is(create, "native") ? creator.records.program.call(create, [context, injector], at) : NOT_MODELLED;
  });
  const createComponent = native((call) => noteComponent(creator, call, "injector"));
  return objectWith({ createEmbeddedView, createComponent }, site);
}

/** `createComponent(component, options)`, where the option named `key` is the injector above the component. */
export function noteComponent(creator: Creator, { args: [component, options], site }: NativeCall, key: string): Value {
  const given = propertyEntry(options, key);
  const above = injectorOf(given?.value);
  // An injector that is not known may answer for any provider.
  const isKnown = options === undefined || (is(options, "object") && !options.rest && (!given || above));
  if (is(component, "class") && isKnown) creator.noteView({ component, above, site });
  return NOT_MODELLED;
}

function above(injector: Injector): Injector {
  if (injector.isEnvironment) return injector.parent ?? injector;
  const elements = new Injector("element", "elements above", injector.environment);
  elements.doubts.push(likely(caveat("elements-above")));
  return elements;
}

export function injectorObject(creator: Creator, injector: Injector, site: Site): Value {
  const get = native(({ args: [value, fallback, options], site: at }) => {
    const flags = flagsOf(options);
    const optional = flags.optional || fallback !== undefined;
    return creator.ask(injector, { value, site: at, flags: { ...flags, optional } }, "lookup");
  });
  const runInContext = native((use) => runInInjectionContext(creator, { ...use, args: [object, ...use.args] }));
  const object: InjectorObject = { ...objectWith({ get, runInContext }, site), injector };
  return object;
}

export function runInInjectionContext(creator: Creator, { args: [given, action], site }: NativeCall): Value {
  const { program } = creator.records;
  const [injector] = is(given, "either")
    ? optionsOf(given).flatMap((each) => injectorOf(each) ?? [])
    : [injectorOf(given)];
  const { isAfterAwait } = program.control;
  // After an await this is the one way to call inject(), so the context has to say that it is late.
  const context = { ...creator.context, injector, isAfterCreation: creator.context.isAfterCreation || isAfterAwait };
  return creator.within(context, () => program.call(action, [], site));
}
