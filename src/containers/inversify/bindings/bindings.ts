import type { Assumption, Caveat } from "../../../base/caveat.js";
import type { Site } from "../../../base/site.js";
import { is, type ClassValue, type Entry, type ObjectValue, type Value } from "../../../interpreter/index.js";
import { reaching, type Doubt } from "../../../wiring/doubt.js";
import type { Component, UndefinedToken } from "../../../wiring/model.js";
import { isFromPackage, isNameable } from "../../kit/index.js";
import type { Version } from "../options.js";

/** The service that an injection or a `get` asks for. */
export interface ServiceTarget {
  id: Value;
  name?: Value;
  tags: [key: Value, value: Value][];
  isMulti?: boolean;
  isOptional?: boolean;
  /** Version 6's `getAll`. */
  ignoresConstraints?: boolean;
  /** The request gathers the bindings of parent containers too. */
  isChained?: boolean;
}

/** One step of a plan: what was asked for, and the binding that answered. */
export interface PlanStep {
  target: ServiceTarget;
  binding: Binding;
}

/** A `when…` clause. Its test gives undefined where the answer cannot be told. */
export interface Constraint {
  /** The step that the constraint tests: the binding's own, its parent, or any step above. */
  about: "target" | "parent" | "ancestor";
  isNegated: boolean;
  test(step: PlanStep, parent?: PlanStep): boolean | undefined;
  site: Site;
}

/** The `to…` clause. A `factory` is called once and gives the function that is injected. */
export interface Source extends Entry {
  kind: "class" | "constant" | "dynamic" | "factory" | "resolved" | "alias";
  /** The method's name, such as `toProvider`. */
  method: string;
  /** The identifiers that `toResolvedValue` lists. */
  parameters?: Entry[];
}

export interface Binding {
  id: Value;
  site: Site;
  container: ContainerState;
  module?: ModuleState;
  source?: Source;
  scope: Component["scope"];
  /** The binding or its class names the scope, which is otherwise the container's default. */
  isScopeDeclared?: boolean;
  constraint?: Constraint;
  activation?: Entry;
  /** The registry's clock when it was bound, and when it was unbound. */
  since: number;
  until: number;
  assumption?: Assumption;
  /** The binding was perhaps removed at this time. */
  possibleUnbinding?: { since: number; assumption: Assumption };
  /** Tokens that the binding was handed while they were undefined. They do harm only once the binding is asked for. */
  undefinedTokens: UndefinedToken[];
  /** Made by `rebind`, so it wins where the order of modules is not known. */
  isOverride?: boolean;
  /** Made after an `await`, so code that comes later in the source may run before. */
  isAfterAwait?: boolean;
}

export interface ContainerState extends Version {
  label: string;
  site: Site;
  /** The object that the user's code holds. Version 6 lets that code assign its `parent`. */
  handle: ObjectValue;
  defaultScope: Component["scope"];
  autobinds: boolean;
  /** By the identity of their identifier, those that were unbound too. */
  bindings: Map<string, Binding[]>;
  activations: Map<string, Entry[]>;
  /** The bindings that the container made for classes when it was first asked for them. */
  selfBindings: Map<ClassValue, Binding>;
  /** The time of each `snapshot()` that has not been restored. */
  snapshots: number[];
  createdAt: number;
  changedAt: number;
  madeUnder?: Assumption;
  /** The container is made in a function that a package calls, as a request's handler is. */
  isMadeInCallback?: boolean;
  /** Set on a stand-in for a container which loads modules out of sight. */
  isGuessed?: boolean;
  /** The code that could not be followed, and may have changed its bindings. */
  doubts: Doubt[];
}

export interface ModuleState {
  site: Site;
  isLoaded: boolean;
  /** The container's bindings have been planned for another application already. */
  isRepeated?: boolean;
  register(container: ContainerState): void;
}

/** A `get`, `getAll` or the like. */
export interface Lookup {
  container: ContainerState;
  target: ServiceTarget;
  site: Site;
  time: number;
  /** The binding that answers, where the look-up brings its own. */
  binding?: Binding;
  assumption?: Assumption;
  isAfterAwait?: boolean;
  /** The name of the test that makes it, in a spec. */
  test?: string;
  /** The application goes on if the look-up throws. */
  isErrorSwallowed?: boolean;
}

/** The time after every change. */
export const FINALLY = Number.MAX_SAFE_INTEGER;

/** Every field is present, so that a copy which sets some of them has the same shape. */
export function plainTarget(id: Value): ServiceTarget {
  return {
    id,
    name: undefined,
    tags: [],
    isMulti: undefined,
    isOptional: undefined,
    isChained: undefined,
    ignoresConstraints: undefined,
  };
}

export function isBoundAt({ since, until, source }: Binding, time: number): boolean {
  return source !== undefined && since <= time && time < until;
}

/** Whether a container may hold bindings that were not seen. Code that merely has hold of it is not taken to add any. */
export function isOpen({ doubts }: ContainerState): boolean {
  return doubts.some(({ kind }) => kind !== "container-escaped");
}

/** A package can bind only the identifiers that it can name. */
export function byPackage(doubt: Caveat): Doubt {
  return reaching(doubt, (id) => isNameable(id) || isFromPackage(id));
}

export function bindingsOf({ bindings }: ContainerState): Binding[] {
  return [...bindings.values()].flat();
}

/** The class that a binding constructs, if it is known to be one. */
export function classOf(source: Source | undefined): ClassValue | undefined {
  return source?.kind === "class" && is(source.value, "class") ? source.value : undefined;
}
