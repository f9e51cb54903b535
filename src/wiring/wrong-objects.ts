import type { Assumption } from "../base/caveat.js";
import type { Site } from "../base/site.js";
import type { Component, Injection, ListEdit } from "./model.js";

/** The facts behind the rules on applications that start with the wrong object, or with none. All are plain data. */
export interface ObjectFacts {
  duplicates?: Duplicate[];
  perRequest?: PerRequest[];
  shortLived?: ShortLived[];
  contextlessCalls?: ContextlessCall[];
  uninjected?: UninjectedParameter[];
}

/** A member of a class, or a decorator or call, with its place. */
export interface Named {
  name: string;
  site: Site;
}

/** Something that a component does, or is asked to do, without being injected anywhere. */
export interface Duty extends Named {
  kind: "job" | "listener" | "hook" | "strategy" | "gateway" | "global-enhancer" | "look-up";
  /** Start-up fails unless the component is a singleton. */
  isFatal?: boolean;
  assumption?: Assumption;
}

/** An edit that `fix/` may try. */
export type Repair =
  | ListEdit
  /** `site` is the class. */
  | { action: "decorate"; site: Site; name: string; decorator: string }
  /** `site` is an injection whose annotation names a class that is imported only as a type. */
  | { action: "import-value"; site: Site; name: string }
  /** `site` is a class with an `@Injectable` that names no scope. */
  | { action: "provide-in-root"; site: Site; name: string }
  /** `site` is the class in a provider that builds it again. The provider gets `key`, and so becomes an alias. */
  | { action: "alias"; site: Site; name: string; key: string }
  /** `site` is a provider. Its list under `key` gets these entries: each an index into the old list, or a type to name. */
  | { action: "list-arguments"; site: Site; key: string; entries: (number | Named)[] };

/** A class that is built more than once in the same way, with no scope that asks for that. */
export interface Duplicate {
  name: string;
  /**
   * - `listed`: several modules or injectors list it.
   * - `second-token`: a further token builds it again, where an alias would share it.
   * - `module-again`: its module is registered again.
   * - `unscoped`: it has no scope, and the default is a new object for each injection.
   * - `unconfigured`: a package's service is listed beside the module that configures it.
   */
  cause: "listed" | "second-token" | "module-again" | "unscoped" | "unconfigured";
  /** The first is the listing to keep, unless there is a `home`. */
  listings: Listing[];
  /** The injector that provides the class too, where nothing gets it from there. */
  home?: string;
  /** The work that each instance does by itself. */
  duties: Duty[];
  /** The container's term for sharing one instance, such as `useExisting`. */
  remedy?: string;
  repair?: Repair[];
}

/** One instance of a duplicate. */
export interface Listing {
  /** Undefined for the instance that a package's module makes. */
  component?: Component;
  /** The module, injector or token that it belongs to. */
  home: string;
  site: Site;
  holders: Holder[];
  /** Code may get this instance that is not among the `holders`. */
  hasUnseenHolders?: boolean;
  /** Users often want an instance of their own here, as they do for an element or an injection. */
  mayBeMeant?: boolean;
}

/** An injection of a duplicate, with what the holder does to its state. The tables are by the field of that state. */
export interface Holder {
  injection: Injection;
  /** Each with the member that the holder uses. */
  reads: Record<string, Named>;
  writes: Record<string, Named>;
  /** The counters that it advances and reads in one call, as a sequence of numbers is used. */
  counts: Record<string, Named>;
  /** Set if it hands the object on, so that more may be done to the state. */
  handsOn?: boolean;
  /** A call that needs the options which this instance lacks. */
  needsOptions?: Named;
}

/** A component that is built for each request, by its own scope or by what it injects, or for each injection. */
export interface PerRequest {
  component: Component;
  duties: Duty[];
  /** A field that gathers entries or counts from call to call. */
  growingField?: Named;
}

/** A component that belongs to one request, or to one of many child containers. */
export interface ShortLived {
  component: Component;
  /** Where the child containers are made. Without it, the component is request-scoped. */
  childContainer?: Site;
  /** The injections by which a singleton asks for it, and at which the container throws. */
  refusedAt?: Injection[];
}

/** A chain of calls from a place with no injection context to a function that needs one. */
export interface ContextlessCall {
  place: Named & { kind: ContextlessPlace };
  /** The class, function or variable that holds the place. */
  owner: string;
  /** The last is the call of the function that needs the context. */
  calls: (Named & { caller: string })[];
  /** The token, if the function injects one. */
  token?: string;
  /** The option or argument with which the function needs no context. */
  option?: string;
  /** The components that the `owner` is the class of. */
  components: Component[];
  /** The chain surely runs, and start-up waits for it. */
  isAtStart: boolean;
}

type ContextlessPlace = "top-of-file" | "after-await" | "callback" | "hook" | "template" | "guard";

/** A required parameter or property that is used, and gets `undefined` or another parameter's value. */
export interface UninjectedParameter extends Named {
  component: Component;
  /**
   * - `no-decorator`: the class that declares the constructor has no decorator, so no types are recorded for it.
   * - `not-inherited`: the container does not read the injections of the base class that declares it.
   * - `list`: the provider's own list of arguments is short, or out of order.
   * - `built-by-package`: a package builds an instance of its own, without the container.
   */
  cause: "no-decorator" | "not-inherited" | "list" | "built-by-package";
  /** The class that declares it. Undefined for a factory's. */
  declaredBy?: string;
  isProperty?: boolean;
  /** The token whose value it gets. Without one it gets `undefined`. */
  gets?: string;
  /** The decorator, the key of the list or the call that is lacking. */
  remedy: string;
  /** Where the remedy belongs. */
  remedySite: Site;
  /** For `built-by-package`. */
  package?: string;
  /** A string, a number or the like is among what it lacks, which suggests that code calls it by hand. */
  takesPlainValues?: boolean;
  /** The class takes plain values, and nothing asks for the instance that the container builds. */
  isListedIdly?: boolean;
  /** Where the creation surely reads from it, and so throws. */
  throwsAt?: Site;
  assumption?: Assumption;
  repair?: Repair[];
}
