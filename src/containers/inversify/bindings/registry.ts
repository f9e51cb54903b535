import { basename } from "node:path";
import type { Assumption } from "../../../base/caveat.js";
import { memoize } from "../../../base/memoize.js";
import { siteKey, type Site } from "../../../base/site.js";
import type { Observation } from "../../../creation/observation.js";
import { CreationReplay } from "../../../creation/replay.js";
import {
  identityOf,
  intendedValue,
  is,
  lineageOf,
  type ClassValue,
  type Entry,
  type NativeFunction,
  type Program,
  type Value,
} from "../../../interpreter/index.js";
import type { UndefinedToken, Unresolved } from "../../../wiring/model.js";
import { aboutRead, mayReplace, notFollowed, onDemand } from "../../kit/index.js";
import { MetadataReader } from "../injection-points.js";
import type { Version } from "../options.js";
import { caveat } from "../phrases.js";
import {
  bindingsOf,
  byPackage,
  isOpen,
  type Binding,
  type ContainerState,
  type Lookup,
  type ModuleState,
} from "./bindings.js";
import type { RunningSpec } from "../../kit/index.js";

/** One object that is being created. */
export interface Creation {
  startedAt: number;
  /** The injected objects that it has used. Each creation has its own, so that none sees what another cached in them. */
  objects: Map<Binding, Value>;
  /** Set once it has changed a container that is older than itself. Such a change is not kept. */
  assumption?: Assumption;
  /** The containers that it has made and asked under conditions, by the places and the target of the look-up. */
  askedAlike?: Map<string, Set<ContainerState>>;
  /** Set once it has used an object whose creation is under way, and whose methods could therefore not be followed. */
  usesUnfinished?: boolean;
}

export function newCreation(startedAt: number): Creation {
  return { startedAt, objects: new Map() };
}

export function isMadeIn({ startedAt }: Creation, { createdAt }: ContainerState): boolean {
  return createdAt > startedAt;
}

export type Observed = Observation<Lookup, never>;

/** A property that `@lazyInject` turns into a look-up. */
export interface LazyProperty extends Pick<Lookup, "container" | "target" | "site"> {
  member: string;
}

/** All that one program has done with Inversify so far. */
export class Registry {
  readonly containers: ContainerState[] = [];
  readonly modules = new Map<Value, ModuleState>();
  /** The `bind` and the like that modules are handed, with the container that each changes. */
  readonly moduleFunctions = new WeakMap<NativeFunction, ContainerState>();
  /** By the object that `bind(id)` returned, which `getIdentifier()` gives too. */
  readonly bindingsBySyntax = new Map<Value, Binding>();
  /** The classes whose decorators have been searched for undefined tokens. */
  readonly checkedClasses = new Set<ClassValue>();
  /** The identifiers that `@provide` and its like name, whether or not a container has loaded them. */
  readonly provided: Entry[] = [];
  readonly metadata = new MetadataReader();
  /** The look-ups that the application makes itself. */
  readonly requests: Lookup[] = [];
  /** Set if the entry point is a spec. Its runner waits for each test, so the order of its calls is always known. */
  spec?: RunningSpec;
  readonly lazyProperties = new Map<ClassValue, LazyProperty[]>();
  readonly unresolved: Unresolved[] = [];
  readonly undefinedTokens: UndefinedToken[] = [];
  /** The objects that the application's own code has used. */
  readonly objects = new Map<Binding, Value>();
  /** Each binding's object as it is just after its creation. */
  readonly newObjects = new Map<Binding, Value>();
  /** The replays of each class's creation, with the bindings that supplied its injections. */
  readonly creations = new Map<Binding, { suppliers: unknown[]; observed: Observed }[]>();
  /** By file and line, the columns at which containers are made. */
  readonly #labelled = new Map<string, number[]>();
  readonly #byHandle = new Map<Value, ContainerState>();
  readonly replay: CreationReplay<Creation, Lookup>;
  /** Counts changes to containers, since only the bindings that are there at a `get` count. */
  clock = 0;

  constructor(
    readonly program: Program,
    readonly versionAt: (file: string) => Version,
  ) {
    this.replay = new CreationReplay(program);
  }

  /** The bindings of every container, removed bindings too. */
  allBindings(): Binding[] {
    return this.containers.flatMap(bindingsOf);
  }

  /** The identities of the identifiers that any container has ever bound. */
  boundKeys(): Set<string> {
    return new Set(this.containers.flatMap(({ bindings }) => [...bindings.keys()]));
  }

  /** Names a container by the line that makes it. Where one line has several `new`, the later ones are numbered. */
  labelFor(site: Site): string {
    const label = `${basename(site.file)}:${site.line}`;
    const places = memoize(this.#labelled, `${site.file}:${site.line}`, () => []);
    if (!places.includes(site.column)) places.push(site.column);
    return places[0] === site.column ? label : `${label} (${places.indexOf(site.column) + 1})`;
  }

  add(container: ContainerState): void {
    this.containers.push(container);
    this.#byHandle.set(container.handle, container);
  }

  /** The container that a value is, or is an instance of a subclass of. */
  containerOf(value: Value): ContainerState | undefined {
    return this.#byHandle.get(value) ?? (is(value, "object") ? this.#byHandle.get(value.rest) : undefined);
  }

  moduleOf(value: Value): ModuleState | undefined {
    return this.modules.get(value) ?? (is(value, "object") ? this.modules.get(value.rest) : undefined);
  }

  /** A class's own and those that it inherits. */
  lazyPropertiesOf(owner: ClassValue): LazyProperty[] {
    return lineageOf(owner).flatMap((each) => this.lazyProperties.get(each) ?? []);
  }

  /** A container and its parents, nearest first. */
  chainOf(container: ContainerState): ContainerState[] {
    const chain = [container];
    // The list grows as it is read.
    for (const { handle } of chain) {
      const parent = this.containerOf(handle.properties.get("parent")?.value);
      if (parent && !chain.includes(parent)) chain.push(parent);
    }
    return chain;
  }

  /** Whether a container may hold or inherit bindings that were not seen. */
  isPartlyUnseen(container: ContainerState): boolean {
    return isOpen(container) || !!container.isGuessed || !!this.unreadParentOf(container);
  }

  unreadParentOf({ handle }: ContainerState): Entry | undefined {
    const parent = handle.properties.get("parent");
    return parent?.value && !this.containerOf(parent.value) ? parent : undefined;
  }

  /** The condition under which the current code runs, unless the container exists only under it. */
  conditionFor(container: ContainerState): Assumption | undefined {
    const { assumption } = this.program;
    return assumption === container.madeUnder ? undefined : assumption;
  }

  bind(container: ContainerState, { value, site, assumption }: Entry, module?: ModuleState): Binding {
    const isKept = this.#change(container, site);
    const binding: Binding = {
      id: intendedValue(value),
      site,
      container,
      module,
      scope: container.defaultScope,
      since: this.clock,
      until: Infinity,
      undefinedTokens: [],
      isAfterAwait: this.program.control.isAfterAwait && !this.spec,
      assumption: assumption ?? this.conditionFor(container),
    };
    if (is(binding.id, "unknown")) this.notFollowed(site, "The identifier of this binding", binding.id);
    if (isKept) memoize(container.bindings, identityOf(binding.id), () => []).push(binding);
    return binding;
  }

  unbind(container: ContainerState, bindings: Binding[], site: Site, guess = this.conditionFor(container)): void {
    if (!this.#change(container, site)) return;
    for (const binding of bindings.filter(({ until }) => until === Infinity)) {
      if (guess && guess !== binding.assumption) binding.possibleUnbinding ??= { since: this.clock, assumption: guess };
      else binding.until = this.clock;
    }
  }

  /** Notes a change that could not be followed. It may have replaced any binding made so far. */
  changeUnseen(container: ContainerState, { value, site }: Entry, what: string): void {
    this.notFollowed(site, what, value);
    container.doubts.push(caveat("unread-bindings", site));
    this.unbind(container, bindingsOf(container), site, caveat("unread-change", site));
  }

  /** Notes that code which cannot be read has got hold of a container. If it was handed that, it may rebind in it. */
  escape(container: ContainerState, site: Site, isHanded: boolean): void {
    if (!container.doubts.some(({ kind }) => kind === "container-escaped"))
      container.doubts.push(byPackage(caveat("container-escaped", site)));
    if (!isHanded || this.replay.holder) return;
    const replaceable = bindingsOf(container).filter(({ id }) => mayReplace(this.program, site, id));
    this.unbind(container, replaceable, site, onDemand("container-handed-over", site));
  }

  #change(container: ContainerState, site: Site): boolean {
    const creation = this.replay.holder;
    if (creation && !isMadeIn(creation, container)) {
      creation.assumption ??= caveat("change-during-creation", site);
      container.doubts.push(caveat("unread-bindings", site));
      return false;
    }
    container.changedAt = ++this.clock;
    return true;
  }

  /**
   * Counts a look-up in a container that the present creation has made under a condition, and says whether the count is
   * over the limit. Loops over choices call a factory for every combination, and each container would need a plan.
   */
  isOneOfTooMany({ container, target, site }: Pick<Lookup, "container" | "target" | "site">): boolean {
    const creation = this.replay.holder;
    if (!creation || !container.madeUnder || !isMadeIn(creation, container)) return false;
    const name = typeof target.name === "string" ? target.name : "";
    const key = [siteKey(container.site), siteKey(site), identityOf(target.id), name].join();
    const alike = memoize((creation.askedAlike ??= new Map<string, Set<ContainerState>>()), key, () => new Set());
    return this.program.limits.isOver("alikeContainers", alike.add(container).size, site);
  }

  lookUp(details: Omit<Lookup, "time">): void {
    const assumption = details.assumption ?? this.program.assumption ?? this.replay.holder?.assumption;
    const { isAfterAwait, isErrorSwallowed } = this.program.control;
    const lookup = { isAfterAwait, isErrorSwallowed, ...details, time: this.clock, assumption };
    if (this.replay.holder) this.replay.lookUp(lookup, lookup.site);
    else this.requests.push(this.spec ? inTest(lookup, this.spec) : lookup);
  }

  notFollowed(site: Site, what: string, value: Value): void {
    this.unresolved.push(notFollowed(site, what, value));
  }

  /** Notes that a call throws, if it was handed a name that is not set yet. */
  requireDefined({ value }: Entry, owner: string, consequence: string, noted = this.undefinedTokens): void {
    if (is(value, "unloaded")) noted.push({ owner, ...aboutRead(value.read), consequence, isFatal: true });
  }
}

function inTest(lookup: Lookup, spec: RunningSpec): Lookup {
  const { test, assumption = lookup.assumption } = spec.attempt(lookup.site);
  return { ...lookup, test, assumption, isAfterAwait: false, isErrorSwallowed: false };
}
