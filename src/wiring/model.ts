import type { Assumption, Caveat, Harm } from "../base/caveat.js";
import type { Site } from "../base/site.js";
import type { NeededField } from "../creation/needed-fields.js";
import type { MemberUse, Stage } from "../creation/observation.js";
import type { EarlyRead, Misuse } from "../interpreter/values/early-read.js";
import type { ClassValue } from "../interpreter/values/value.js";
import type { Policy } from "./policy.js";
import type { Wording } from "./wording.js";
import type { ObjectFacts, Repair } from "./wrong-objects.js";

/** An application as a container's reader hands it on. Later stages know nothing else of the application. */
export interface Wiring extends ObjectFacts {
  /** Set if it is a guess that the application has to start at all, as it is for a library. */
  assumption?: Assumption;
  components: Component[];
  /** The requests to the container, in order. A component that no request reaches is never created. */
  requests: Request[];
  undefinedTokens: UndefinedToken[];
  missingProviders: MissingProvider[];
  unresolved: Unresolved[];
  /** The installed packages whose code was read. Undefined for a container that reads none. */
  packagesRead?: string[];
  /** For the container's own `readRest`: keys of the parts that were read, where the components do not tell. */
  coverage?: string[];
  policy: Policy;
  wording: Wording;
  /** Plain data from which the container's `rulesFrom` makes the policy and the wording again. */
  ruleFacts?: unknown;
  /** Set if a spec builds the container. */
  tested?: TestedContainer;
}

/** The parts of a wiring that are code. All else is plain data, but for the classes. */
export type Rules = Pick<Wiring, "policy" | "wording">;

/** How a spec builds a container, and what its tests ask of that. */
export interface TestedContainer {
  /** The testing module. A container that has none is known by the calls that ask it. */
  site?: Site;
  /** The first test that builds it. */
  test: string;
  /** The calls that ask it for something, with their tests and what they get. */
  asks: { site: Site; test: string; component?: Component }[];
  /** The components that the testing module lists, if it builds them whether or not a test asks. */
  subjects: Component[];
  /** For a component that a template shows: the component whose template that is. */
  hosts?: Map<Component, Component>;
}

/** One thing that a container can create. A class that is registered twice is two components. */
export interface Component {
  /** The class's name, or for anything else the token's. */
  name: string;
  /** The token that it is registered under, where that is not its name. */
  token?: string;
  kind: "class" | "factory" | "alias" | "value" | "module";
  /** A prototype is made anew for each injection. */
  scope: "singleton" | "request" | "prototype";
  /** The injection that makes it request-scoped, whatever it declares. */
  scopedBy?: Injection;
  /** A singleton that each child container builds for itself. */
  isPerContainer?: boolean;
  /** The module, context or injector that holds it. */
  module?: string;
  site: Site;
  /** Where it is registered, if `site` is its class and not that place. */
  registeredAt?: Site;
  class?: ClassValue;
  /** In the order in which the container fetches them, and so by stage. */
  injections: Injection[];
  /** A proxy replaces the instance. An early one is also what an early reference gives; a late one is not. */
  wrapper?: { timing: "early" | "late"; name: string; site: Site; assumption?: Assumption };
  copy?: Copy;
  /** The fields that its init hook assigns. */
  fieldsSetOnInit?: string[];
  /** Set if it is registered only under a condition. */
  assumption?: Assumption;
}

/** The container copies the instance onto another object and hands that out. */
export interface Copy {
  /** The injection that makes the container do so. */
  cause: Injection;
  /** The ways in which the copy differs from the original. */
  losses: Harm[];
}

export type Via = "constructor" | "field" | "setter" | "factory" | "alias" | "depends-on" | "lookup" | "import";

export type { Stage };

export interface Injection {
  from: Component;
  /** Undefined for a leaf: what an external package provides, or what could not be found. */
  to?: Component;
  /** Why there is no `to`, and the doubts that may supply the token all the same. */
  leaf?: { reason: Caveat; doubts?: Caveat[] };
  token: string;
  via: Via;
  stage: Stage;
  /** The name of the parameter, field or method, if there is one. */
  member?: string;
  site: Site;
  /** The marker that defers the injection, such as `@Lazy`. The policy decides whether the marker has an effect. */
  deferral?: { name: string; site: Site };
  /** The file that must have loaded for the token to be read, if it is read while `site`'s file loads. */
  tokenFile?: string;
  /** The component asks for the current request itself, under whatever name. */
  isOfRequest?: boolean;
  /** Of an import: the holder exports the module in turn. */
  isReexported?: boolean;
  /** The injection's token is undefined, which is a finding of its own. The simulation leaves the injection out. */
  isBroken?: boolean;
  /** The injection makes the container create the target, but the holder does not keep what it gets. */
  dropsReference?: boolean;
  /** The fields of the holder that are unset until this injection is done. */
  assigns?: string[];
  /** The uses that the holder makes of the injected object while the holder is being created. */
  earlyUses?: EarlyUse[];
  /** How any holder of an early reference is harmed, whether or not it uses the reference. */
  earlyHarm?: Harm;
  assumption?: Assumption;
}

export interface EarlyUse extends Omit<MemberUse, "args"> {
  isCall: boolean;
  /** "constructor", or the init hook's name. */
  during: string;
  needs: NeededField[];
}

/** An injection that leads to a component. */
export type Edge = Injection & { to: Component };

export interface Request {
  component: Component;
  /** At start-up, or only when it is first needed. */
  when: "start" | "first-use";
  /**
   * The user cannot change this request's place in the order: its component comes first only if something else asks for
   * the component.
   */
  isNeverFirst?: boolean;
  /** Set if nothing shows that it is ever asked for. */
  assumption?: Assumption;
}

/** The container gets `undefined` or the like where it expects a token, a module or a value. */
export interface UndefinedToken {
  /** The class or module that was handed it. */
  owner: string;
  /** Other names by which the user knows the place. */
  aliases?: string[];
  name: string;
  site: Site;
  /** Undefined if the cause is `import type`, not the order in which files load. */
  read?: EarlyRead;
  /** The injection whose token it is, if it is one. */
  injection?: Injection;
  /** A sentence on what the container does with it. Without one, loading fails by the `misuse`. */
  consequence?: string;
  misuse?: Misuse;
  /** A sentence on how this container lets the user read the name later, if it does. */
  suggestion?: string;
  isFatal: boolean;
  assumption?: Assumption;
}

/** The container is asked for a token and has no provider for it, or refuses an entry of a module's list. */
export interface MissingProvider {
  /** `ambiguous`: there are several providers. `bad-export` and `bad-import`: `asker` is a module that lists `token`. */
  problem: "missing" | "ambiguous" | "bad-export" | "bad-import";
  /** The component that asks. Undefined if the application's own code does, as with a top-level `get`. */
  asker?: Component;
  /** The injection that asks, if there is one. */
  injection?: Injection;
  token: string;
  /** Where the token is asked for. */
  site: Site;
  /** Where an installed package asks for it. `site` is then the place in the user's code that leads there. */
  askedIn?: Site;
  /** For an asker in an installed package: the components that lead to it, the user's first. */
  neededBy?: string[];
  /** Why there is no provider: a kind of the kit's phrases, or of the container's own. */
  cause: Caveat;
  when: Request["when"];
  /** A sentence on what the container does. */
  consequence: string;
  /** The one evident repair, if there is one. All of its edits are needed. */
  repair?: ListEdit[];
  /** The edit that the `suggestion` describes, where that is an edit to a class and to no list. */
  classRepair?: Repair;
  /** The advice where there is no `repair`, as an imperative clause without a full stop. */
  suggestion?: string;
  /** The doubts that reach it. */
  doubts: Caveat[];
}

/** A name that one list of a module gains or loses. */
export interface ListEdit {
  action: "add" | "remove";
  /** The name of the module, or of whatever else holds the list. */
  module: string;
  /** The list's key, such as `providers`, `imports` or `exports`. */
  list: string;
  /** To add: the object that holds the list or would hold it, or else the value of its `module`. To remove: the entry. */
  site: Site;
  /** To add: the list itself, if it is written. */
  listSite?: Site;
  /** The class, module or token, as messages call it. */
  name: string;
  /** To add: the top-level declaration of the class or constant, or else an expression that gives the token, to copy with its import. */
  source?: { kind: "class" | "expression"; site: Site };
  /** To add a token that the list's file cannot name: the provider's entry in `providers`, which stands for the token. */
  listedAt?: Site;
  /** To add, in place of a `source`: the package that exports `name`. */
  package?: string;
  /** To add: the class's static method to call, such as `forRoot`. It gets no arguments but those of a `feature`. */
  call?: string;
  /** To add: the arguments of a `call` such as `forFeature`. The entities join a call that the list has already. */
  feature?: { entities: FeatureEntity[]; connection?: string };
  /** To add: the new import closes a ring of modules, so it needs `forwardRef` or the like. */
  closesRing?: boolean;
}

/** A class that a package makes a repository or a model of. Each site is in the file that declares the name. */
export interface FeatureEntity {
  name: string;
  site: Site;
  /** Set if the package takes `{ name, schema }` in place of the class. */
  schema?: { name: string; site: Site };
}

/** Wiring that could not be followed, or a request for which no provider was found and no fault is evident. */
export interface Unresolved {
  site: Site;
  reason: string;
  /** Set if the entry is imported from a file that is not there. */
  isOfAbsentFile?: boolean;
  /** Set if only code that start-up does not run leads to the request. */
  mayNotBeAsked?: boolean;
  /** The doubts that may answer the request. */
  doubts?: Caveat[];
}

export function isEdge(injection: Injection): injection is Edge {
  return injection.to !== undefined && !injection.isBroken;
}

/** The same for one registration in every application that has it. */
export function componentKey({ name, token, module, site }: Component): string {
  return [name, token, module, site.file, site.line, site.column].join("\0");
}

const STAGES: Stage[] = ["prepare", "construct", "populate", "initialize"];

/** Sorts injections into the order in which a container fetches them. */
export function compareStages(a: { stage: Stage }, b: { stage: Stage }): number {
  return STAGES.indexOf(a.stage) - STAGES.indexOf(b.stage);
}
