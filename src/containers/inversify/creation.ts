import { call } from "../../interpreter/evaluate/calls.js";
import { emptyInstance, initialise } from "../../interpreter/evaluate/construction.js";
import { alternativesOf, mapOptions, propertyEntry, intendedValue } from "../../interpreter/values/choices.js";
import { findMember, functionOf } from "../../interpreter/values/classes.js";
import { identityOf } from "../../interpreter/values/identity.js";
import { arrayOf, is, native, objectOf, unknown } from "../../interpreter/values/value.js";
import type { ClassValue, Entry, ObjectValue, Value } from "../../interpreter/values/value.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import {
  classOf,
  plainTarget,
  type Binding,
  type ContainerState,
  type Lookup,
  type PlanStep,
  type Source,
  type Target,
} from "./bindings.js";
import { asArgument } from "./constraints.js";
import { meantIdentifier, meantTarget } from "./identifiers.js";
import { metadataOf, type InjectionPoint } from "./injection-points.js";
import { mayLookUp } from "./look-ahead.js";
import { matchesOf, type Origin } from "./matching.js";
import type { LazyProperty, Registry } from "./registry.js";

/** Replays what Inversify runs to create one object, so that the look-ups in that code are seen. */

/** Told when each piece of the user's code begins: `callee` is the function that Inversify calls and waits for. */
type PhaseListener = (phase: "construct" | "initialize", name: string, callee?: Value) => void;

const INJECTED = unknown("it is an injected object");

/** How many injected objects deep a call is followed. */
const DEEPEST_CALL = 3;
const STEPS_PER_CALL = 5_000;
let callDepth = 0;

/** Notes a `get` and gives what stands for its result. */
export function answerLookup(registry: Registry, lookup: Omit<Lookup, "time">): Value {
  const { container, target, site, binding } = lookup;
  for (const { value: id, assumption } of alternativesOf({ value: target.id, site }))
    registry.lookUp({ ...lookup, target: { ...target, id }, assumption });
  const origin = { container, time: registry.clock };
  return binding ? standIn(registry, { target, binding }, origin) : injectedValue(registry, origin, target, site);
}

function injectedValue(registry: Registry, origin: Origin, target: Target, site: Site): Value {
  const entries = matchesOf(registry, origin, target).map(({ binding, assumption }): Entry => ({
    value: standIn(registry, { target, binding }, origin),
    site,
    assumption: assumption ?? binding.assumption,
  }));
  const [first, second] = entries;
  if (target.isMulti && first) return arrayOf(entries);
  return first && !second && !first.assumption ? first.value : INJECTED;
}

/** An object that is created only if the code which holds it uses a part that may lead to a container. */
function standIn(registry: Registry, step: PlanStep, origin: Origin): Value {
  const { program } = registry;
  const { source } = step.binding;
  if (source?.kind === "constant") return intendedValue(source.value);
  if (source?.kind === "alias")
    return follow(() => injectedValue(registry, origin, plainTarget(source.value), source.site));
  return memoize(registry.replay?.standIns ?? registry.standIns, step.binding, () => {
    let made: { value: Value } | undefined;
    const force = (): Value => {
      if (made) return made.value;
      made = { value: INJECTED };
      return (made.value = withoutRecording(registry, () => create(registry, step, origin)));
    };
    const invoke = (callee: () => Value, args: Entry[], site: Site): Value =>
      follow(() => callBriefly(registry, callee(), args, site, force()));
    const onMember = (key: string, at: Site): Value => {
      const member = (): Value => program.member(force(), key, at);
      const owner = classOf(source);
      if (!owner) return follow(member);
      const inner = { ...origin, parent: step };
      const point = metadataOf(owner, origin.container.version).points.find((each) => each.member === key);
      if (point) return injectedValue(registry, inner, meantTarget(program, point.target), at);
      const matters = (): boolean =>
        !(registry.replay && program.state.isAfterAwait) && mayLookUp(registry, owner, [key], inner);
      if (!isMethod(owner, key)) return matters() ? follow(member) : INJECTED;
      const onCall = (args: Entry[], site: Site): Value =>
        matters() || args.some(({ value }) => registry.containerOf(value)) ? invoke(member, args, site) : INJECTED;
      return { ...INJECTED, onCall };
    };
    return { ...INJECTED, onMember, onCall: (args, site) => invoke(force, args, site) };
  });
}

function callBriefly(registry: Registry, callee: Value, args: Entry[], site: Site, self: Value): Value {
  const { state } = registry.program;
  // The application's own calls, such as `get(App).start()`, may do all its set-up.
  if (!registry.replay) return call(state, callee, args, site, self);
  const { result, isCutShort } = state.withStepLimit(STEPS_PER_CALL, () => call(state, callee, args, site, self));
  if (isCutShort) registry.unresolved.push({ site, reason: "This call takes too many steps to follow to its end" });
  return result;
}

function isMethod(owner: ClassValue, key: string): boolean {
  return findMember(owner, ({ name }) => name === key)?.member.role === "method";
}

function follow(action: () => Value): Value {
  if (callDepth >= DEEPEST_CALL) return INJECTED;
  callDepth++;
  try {
    return action();
  } finally {
    callDepth--;
  }
}

/** The look-ups that an object makes while it is created are its own, not those of the code that happens to use it. */
function withoutRecording(registry: Registry, action: () => Value): Value {
  const { replay } = registry;
  const { state } = registry.program;
  const { assumption } = state;
  registry.replay = {
    startedAt: replay?.startedAt ?? 0,
    onLookup: () => undefined,
    standIns: replay?.standIns ?? registry.standIns,
  };
  state.assumption = undefined;
  const result = action();
  state.assumption = assumption;
  registry.replay = replay;
  return result;
}

/** Runs the constructor or callback of a binding, and then its hooks. */
export function create(registry: Registry, step: PlanStep, asker: Origin, onPhase?: PhaseListener): Value {
  const { program } = registry;
  const { binding } = step;
  const { source } = binding;
  const origin = { ...asker, parent: step };
  if (!source) return INJECTED;
  let made = instantiate(registry, source, origin, onPhase);
  for (const { value, site } of activationsOf(registry, binding, origin.container)) {
    onPhase?.("initialize", "onActivation", value);
    made = program.call(value, [contextOf(registry, origin, site), made], site);
  }
  return made;
}

/** The binding's own `onActivation` handler, and those that containers have for its identifier. */
export function activationsOf(registry: Registry, { id, activation }: Binding, container: ContainerState): Entry[] {
  const shared = registry.chainOf(container).flatMap(({ activations }) => activations.get(identityOf(id)) ?? []);
  return activation ? [activation, ...shared] : shared;
}

function instantiate(registry: Registry, source: Source, origin: Origin, onPhase?: PhaseListener): Value {
  const { kind, method, value, site } = source;
  const inject = (target: Target): Value => injectedValue(registry, origin, target, site);
  if (kind === "constant") return value;
  if (kind === "alias") return inject(plainTarget(value));
  if (kind === "class")
    return mapOptions(value, (owner) => (is(owner, "class") ? construct(registry, owner, origin, onPhase) : INJECTED));
  onPhase?.("construct", method, value);
  const args = source.parameters?.map((entry) => inject(resolvedTarget(registry, entry)));
  return registry.program.call(value, args ?? [contextOf(registry, origin, site)], site);
}

/** One item of `toResolvedValue`'s list: an identifier, or options that hold one. */
export function resolvedTarget({ program }: Registry, { value }: Entry): Target {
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

function construct(registry: Registry, owner: ClassValue, origin: Origin, onPhase?: PhaseListener): Value {
  const { program } = registry;
  const { points, postConstruct } = metadataOf(owner, origin.container.version);
  const entryFor = ({ target, site }: InjectionPoint): Entry => ({
    value: injectedValue(registry, origin, meantTarget(program, target), site),
    site,
  });
  const parameters = points.filter(({ parameter }) => parameter !== undefined);
  const args = Array.from({ length: (parameters.at(-1)?.parameter ?? -1) + 1 }, (_, index): Entry => {
    const point = parameters.find(({ parameter }) => parameter === index);
    return point ? entryFor(point) : { value: INJECTED, site: owner.site };
  });
  const instance = emptyInstance(program.state, owner);
  instance.getters = new Map(registry.lazyPropertiesOf(owner).map((lazy) => [lazy.member, lazyGetter(registry, lazy)]));
  onPhase?.("construct", "constructor");
  initialise(program.state, owner, instance, args, owner.site);
  for (const point of points) {
    if (point.parameter === undefined) setProperty(registry, instance, point, entryFor(point), onPhase);
  }
  for (const name of postConstruct) {
    const hook = program.member(instance, name, owner.site);
    onPhase?.("initialize", name, hook);
    program.call(hook, [], owner.site, instance);
  }
  return instance;
}

function setProperty(
  { program }: Registry,
  instance: ObjectValue,
  { member = "" }: InjectionPoint,
  entry: Entry,
  onPhase?: PhaseListener,
): void {
  const setter =
    instance.instanceOf && findMember(instance.instanceOf, ({ name, role }) => name === member && role === "setter");
  const syntax = functionOf(setter?.member);
  if (!setter || !syntax) return void instance.properties.set(member, entry);
  onPhase?.("initialize", member);
  program.call(
    { kind: "function", syntax, scope: setter.owner.scope, home: setter.owner },
    [entry.value],
    entry.site,
    instance,
  );
}

function lazyGetter(registry: Registry, { container, target }: LazyProperty): Value {
  return native(({ site }) =>
    answerLookup(registry, { container, target: meantTarget(registry.program, target), site }),
  );
}

/** What a callback is handed. In version 6 it holds the container that was asked; later it has that container's `get`. */
function contextOf({ program }: Registry, { container: { handle, version }, parent }: Origin, site: Site): Value {
  const currentRequest = parent && version === 6 ? asArgument(version, parent, INJECTED, site) : INJECTED;
  return {
    ...objectOf({ container: handle, currentRequest }, site),
    onMissing: (key) => program.member(handle, key, site),
  };
}
