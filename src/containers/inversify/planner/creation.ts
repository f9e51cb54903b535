import { isSameList } from "../../../base/collections.js";
import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import type { Phase, Stage } from "../../../creation/observation.js";
import { INJECTED } from "../../../creation/replay.js";
import {
  alternativesOf,
  arrayOf,
  either,
  findMember,
  functionOf,
  identityOf,
  intendedValue,
  is,
  mapOptions,
  native,
  objectOf,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type ObjectValue,
  type Value,
} from "../../../interpreter/index.js";
import {
  plainTarget,
  type Binding,
  type ContainerState,
  type Lookup,
  type PlanStep,
  type Source,
  type ServiceTarget,
} from "../bindings/bindings.js";
import { asArgument } from "../bindings/constraints.js";
import { meantIdentifier, meantTarget } from "../bindings/identifiers.js";
import type { InjectionPoint } from "../injection-points.js";
import { matchesOf, type PlanOrigin } from "./matching.js";
import { newCreation, type Creation, type LazyProperty, type Observed, type Registry } from "../bindings/registry.js";

/** Stands for an object whose own creation has led back to it. */
const UNFINISHED = unknown(INJECTED.reason);

/** Notes a `get` and gives what stands for its result. */
export function answerLookup(
  registry: Registry,
  lookup: Pick<Lookup, "container" | "target" | "site" | "binding">,
): Value {
  if (registry.isOneOfTooMany(lookup)) return INJECTED;
  const { container, target, site, binding } = lookup;
  for (const { value: id, assumption } of alternativesOf({ value: target.id, site }))
    registry.lookUp({ container, target: { ...target, id }, site, binding, assumption });
  const origin = { container, time: registry.clock };
  return binding ? standIn(registry, { target, binding }, origin) : injectedValue(registry, origin, target, site);
}

/** `aliases` holds the `toService` bindings that led here, which may form a loop. */
function injectedValue(
  registry: Registry,
  origin: PlanOrigin,
  target: ServiceTarget,
  site: Site,
  aliases: Binding[] = [],
): Value {
  const entries = matchesOf(registry, origin, target).map(({ binding, assumption }): Entry => ({
    value: aliases.includes(binding) ? INJECTED : standIn(registry, { target, binding }, origin, aliases),
    site,
    assumption: assumption ?? binding.assumption,
  }));
  const [first, second] = entries;
  if (target.isMulti && first) return arrayOf(entries);
  if (!first?.assumption) return first && !second ? first.value : INJECTED;
  // Any of the bindings may be the one that exists, and the look-ups through each then rest on its assumption.
  return either([...entries.map(({ value }) => value), INJECTED], first.assumption);
}

function standIn(registry: Registry, step: PlanStep, origin: PlanOrigin, aliases: Binding[] = []): Value {
  const { replay } = registry;
  const { binding } = step;
  const { source } = binding;
  if (source?.kind === "constant") return intendedValue(source.value);
  if (source?.kind === "alias")
    return injectedValue(registry, origin, plainTarget(source.value), source.site, [...aliases, binding]);
  return replay.standIn(() =>
    memoize((replay.holder ?? registry).objects, binding, () => copyOf(newObject(registry, step, origin))),
  );
}

/** The look-ups that an object makes while it is created are its own, so they are dropped here. Its own plan has them. */
function newObject(registry: Registry, step: PlanStep, origin: PlanOrigin): Value {
  const { newObjects, replay } = registry;
  const { holder } = replay;
  if (!newObjects.has(step.binding)) {
    newObjects.set(step.binding, UNFINISHED);
    // With no holder the application's own code is running, and may still change what the creation reads.
    const observe = holder ? observeCreation : replayCreation;
    newObjects.set(step.binding, observe(registry, step, origin, newCreation(holder?.startedAt ?? 0)).value);
  }
  const made = newObjects.get(step.binding);
  if (holder && made === UNFINISHED) holder.usesUnfinished = true;
  return made;
}

/**
 * Replays a creation. A class is replayed once for each set of bindings that its injections get, so the variables that
 * its constructor reads are taken as they were at that first replay.
 */
export function observeCreation(registry: Registry, step: PlanStep, origin: PlanOrigin, creation: Creation): Observed {
  const suppliers = suppliersOf(registry, step, origin);
  if (!suppliers) return replayCreation(registry, step, origin, creation);
  const earlier = memoize(registry.creations, step.binding, () => []);
  const known = earlier.find((each) => isSameList(each.suppliers, suppliers));
  if (known) return known.observed;
  const { clock } = registry;
  const observed = replayCreation(registry, step, origin, creation);
  const isWhole = !creation.usesUnfinished && !observed.wasTooDeep;
  // The object's holder may go on to change a container that the creation has made and asked.
  const asksNewContainer = observed.lookups.some(({ query }) => query.container.createdAt > clock);
  if (isWhole && !asksNewContainer) earlier.push({ suppliers, observed });
  return observed;
}

function replayCreation(registry: Registry, step: PlanStep, origin: PlanOrigin, creation: Creation): Observed {
  return registry.replay.observe(creation, () => create(registry, step, origin));
}

/** The bindings that a class's injections get. Undefined for a callback or an activation, which sees the container too. */
function suppliersOf(registry: Registry, step: PlanStep, asker: PlanOrigin): unknown[] | undefined {
  const { source } = step.binding;
  const owner = source?.kind === "class" ? source.value : undefined;
  if (!is(owner, "class") || activationsOf(registry, step.binding, asker.container).length > 0) return undefined;
  const origin = { ...asker, parent: step };
  const supplying = (target: ServiceTarget, aliases: Binding[]): unknown[] =>
    matchesOf(registry, origin, target).flatMap(({ binding, assumption }) => {
      const isAlias = binding.source?.kind === "alias" && !aliases.includes(binding);
      const further = isAlias ? supplying(plainTarget(binding.source!.value), [...aliases, binding]) : [];
      return [binding, assumption?.kind, ...further];
    });
  const { points } = registry.metadata.of(owner, origin.container.version);
  return points.flatMap((point) => [point, ...supplying(meantTarget(registry.program, point.target), [])]);
}

function copyOf(value: Value): Value {
  return is(value, "object") && value.instanceOf ? { ...value, properties: new Map(value.properties) } : value;
}

function phaseOf({ container }: PlanOrigin, stage: Stage, name: string, callee: Value): Phase {
  return { stage, name, awaits: is(callee, "function") && callee.syntax.async ? container.awaitsHooks : undefined };
}

/** Runs the constructor or callback of a binding, and then its hooks. */
function create(registry: Registry, step: PlanStep, asker: PlanOrigin): Value {
  const { binding } = step;
  const origin = { ...asker, parent: step };
  let made = binding.source ? instantiate(registry, binding.source, origin) : INJECTED;
  for (const { value, site } of activationsOf(registry, binding, origin.container)) {
    const args = [contextOf(registry, origin, site), made];
    made = registry.replay.run(phaseOf(origin, "initialize", "onActivation", value), value, args, site);
  }
  return made;
}

function instantiate(registry: Registry, source: Source, origin: PlanOrigin): Value {
  const { kind, method, value, site } = source;
  const inject = (target: ServiceTarget): Value => injectedValue(registry, origin, target, site);
  if (kind === "constant") return value;
  if (kind === "alias") return inject(plainTarget(value));
  if (kind === "class")
    return mapOptions(value, (owner) => (is(owner, "class") ? construct(registry, owner, origin) : INJECTED));
  const args = source.parameters?.map((entry) => inject(resolvedTarget(registry, entry)));
  return registry.replay.run(
    phaseOf(origin, "construct", method, value),
    value,
    args ?? [contextOf(registry, origin, site)],
    site,
  );
}

function construct(registry: Registry, owner: ClassValue, origin: PlanOrigin): Value {
  const { program, replay } = registry;
  const { points, postConstruct } = registry.metadata.of(owner, origin.container.version);
  const valueAt = (point: InjectionPoint | undefined): Value =>
    point ? injectedValue(registry, origin, meantTarget(program, point.target), point.site) : INJECTED;
  const parameters = points.filter(({ parameter }) => parameter !== undefined);
  const length = (parameters.at(-1)?.parameter ?? -1) + 1;
  const args = Array.from({ length }, (_, index) => valueAt(parameters.find(({ parameter }) => parameter === index)));
  const instance = program.emptyInstance(owner);
  instance.getters = new Map(registry.lazyPropertiesOf(owner).map((lazy) => [lazy.member, lazyGetter(registry, lazy)]));
  replay.construct(owner, args, instance);
  for (const point of points) if (point.parameter === undefined) setProperty(registry, instance, point, valueAt(point));
  for (const name of postConstruct) {
    const hook = program.member(instance, name, owner.site);
    replay.run(phaseOf(origin, "initialize", name, hook), hook, [], owner.site, instance);
  }
  return instance;
}

function setProperty({ replay }: Registry, instance: ObjectValue, point: InjectionPoint, value: Value): void {
  const { member: name = "", site, via } = point;
  const owner = via === "setter" ? instance.instanceOf : undefined;
  const setter = owner && findMember(owner, (member) => member.name === name && member.role === "setter");
  const syntax = functionOf(setter?.member);
  if (!setter || !syntax) return void instance.properties.set(name, { value, site });
  const callee: Value = { kind: "function", syntax, scope: setter.owner.scope, home: setter.owner };
  replay.run({ stage: "initialize", name }, callee, [value], site, instance);
}

/** The binding's own `onActivation` handler, and those that containers have for its identifier. */
export function activationsOf(registry: Registry, { id, activation }: Binding, container: ContainerState): Entry[] {
  const shared = registry.chainOf(container).flatMap(({ activations }) => activations.get(identityOf(id)) ?? []);
  return activation ? [activation, ...shared] : shared;
}

/** One item of `toResolvedValue`'s list: an identifier, or options that hold one. */
export function resolvedTarget({ program }: Registry, { value }: Entry): ServiceTarget {
  const option = (name: string): Value => propertyEntry(value, name)?.value;
  const tags = option("tags");
  const pairOf = (tag: Entry): [Value, Value] => [
    propertyEntry(tag.value, "key")?.value,
    propertyEntry(tag.value, "value")?.value,
  ];
  return {
    id: meantIdentifier(program, option("serviceIdentifier") ?? value),
    name: option("name"),
    tags: is(tags, "array") ? tags.entries.map(pairOf) : [],
    isMulti: option("isMultiple") === true,
    isOptional: option("optional") === true,
    isChained: option("chained") === true,
  };
}

function lazyGetter(registry: Registry, { container, target }: LazyProperty): Value {
  return native(({ site }) =>
    answerLookup(registry, { container, target: meantTarget(registry.program, target), site }),
  );
}

/**
 * The context that a callback is handed. In version 6 it holds the container that was asked; later it has that
 * container's `get`.
 */
function contextOf({ program }: Registry, { container: { handle, version }, parent }: PlanOrigin, site: Site): Value {
  // Few callbacks read the request, and it takes some twenty objects to describe.
  let request: Value;
  const currentRequest = (): Value =>
    (request ??= parent && version === 6 ? asArgument(version, parent, INJECTED, site) : INJECTED);
  return {
    getters: new Map([["currentRequest", native(currentRequest)]]),
    onMissing: (key) => program.member(handle, key, site),
    ...objectOf({ container: handle }, site),
  };
}
