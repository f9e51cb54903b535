import { memoize } from "../../../base/memoize.js";
import type { Site } from "../../../base/site.js";
import {
  alternativesOf,
  identityOf,
  intendedValue,
  is,
  isUnreadable,
  nameOf,
  native,
  objectOf,
  propertyEntry,
  truthOf,
  unknown,
  type Entry,
  type NativeCall,
  type Value,
} from "../../../interpreter/index.js";
import { isInPackageCallback } from "../../kit/index.js";
import { caveat } from "../phrases.js";
import { answerLookup } from "../planner/creation.js";
import { matchesOf, selfBinding, visibleBindings } from "../planner/matching.js";
import { autobindFrom } from "./autobind.js";
import { bindingSyntax } from "./binding-syntax.js";
import {
  bindingsOf,
  byPackage,
  isBoundAt,
  plainTarget,
  type Binding,
  type ContainerState,
  type ModuleState,
  type ServiceTarget,
} from "./bindings.js";
import type { Registry } from "./registry.js";
import { scopeNamed } from "./scopes.js";

/** A method of a container, or the function of that name which a module is handed. */
interface MethodCall extends NativeCall {
  registry: Registry;
  container: ContainerState;
  method: string;
  /** The first argument. */
  id: Entry;
  module?: ModuleState;
}

/** `new Container(options)`. */
export function newContainer(registry: Registry, options: Value, site: Site): ContainerState {
  const option = (name: string): Value => propertyEntry(options, name)?.value;
  const handle = objectOf({ parent: option("parent") ?? null, options: options ?? objectOf({}, site) }, site);
  const container: ContainerState = {
    label: registry.labelFor(site),
    site,
    ...registry.versionAt(site.file),
    handle,
    defaultScope: scopeNamed(option("defaultScope")) ?? "prototype",
    autobinds: truthOf(option("autoBindInjectable") ?? option("autobind")) === true,
    bindings: new Map(),
    activations: new Map(),
    selfBindings: new Map(),
    snapshots: [],
    doubts: [],
    isMadeInCallback: isInPackageCallback(registry.program),
    createdAt: ++registry.clock,
    changedAt: registry.clock,
    madeUnder: (handle.madeUnder = registry.program.assumption),
  };
  handle.onMissing = (method) => methodOf(registry, container, method);
  registry.add(container);
  return container;
}

/** Versions differ in which spelling returns a promise, and to the evaluator a promise is its value. */
export function methodOf(registry: Registry, container: ContainerState, name: string, module?: ModuleState): Value {
  const method = name.replace(/(?:Sync|Async)$/, "");
  const behaviour = METHODS.find(([pattern]) => pattern.test(method))?.[1];
  if (!behaviour) return unknown(`it comes from the container's \`${name}\`, which is not modelled`);
  const bound = native(({ args, entries, self, site }) => {
    const id = entries[0] ?? { value: undefined, site };
    return behaviour({ args, entries, self, site, registry, container, method, id, module });
  });
  if (module) registry.moduleFunctions.set(bound, container);
  return bound;
}

const METHODS: [RegExp, (call: MethodCall) => Value][] = [
  [/^bind$/, bind],
  [/^rebind$/, rebind],
  [/^unbind$/, unbind],
  [/^unbindAll$/, ({ registry, container, site }) => void registry.unbind(container, bindingsOf(container), site)],
  [/^load$/, load],
  [/^unload$/, unload],
  [/^(?:get|tryGet)(?:All)?(?:Named|Tagged)?$/, get],
  [/^resolve$/, resolve],
  [/^is(?:Current)?Bound(?:Named|Tagged)?$/, isBound],
  [/^onActivation$/, onActivation],
  [/^createChild$/, createChild],
  [
    /^(?:applyMiddleware|applyCustomMetadataReader|register)$/,
    ({ container, site }) => void container.doubts.push(caveat("unread-bindings", site)),
  ],
  [/^snapshot$/, snapshot],
  [/^restore$/, restore],
];

function bind({ registry, container, id, module }: MethodCall): Value {
  const binding = registry.bind(container, id, module);
  const misfiled = "The binding is filed under undefined, where no get finds it.";
  if (container.version === 6) registry.requireDefined(id, "bind()", 'Inversify throws "NULL argument".');
  else registry.requireDefined(id, "bind()", misfiled, binding.undefinedTokens);
  return bindingSyntax(registry, binding, id);
}

function rebind(call: MethodCall): Value {
  unbind(call);
  const syntax = bind(call);
  const binding = call.registry.bindingsBySyntax.get(syntax);
  if (binding) binding.isOverride = true;
  return syntax;
}

function unbind({ registry, container, id, site, module }: MethodCall): undefined {
  for (const { value, assumption } of alternativesOf({ ...id, value: intendedValue(id.value) })) {
    if (is(value, "unknown") && !container.isGuessed) registry.changeUnseen(container, id, "What this unbinds");
    const identified = registry.bindingsBySyntax.get(value);
    const bindings = identified ? [identified] : (container.bindings.get(identityOf(value)) ?? []);
    // Where it is not known which modules load together, one does not undo another's work.
    const undone = container.isGuessed ? bindings.filter((binding) => binding.module === module) : bindings;
    registry.unbind(container, undone, site, assumption);
  }
}

function load({ registry, container, entries }: MethodCall): undefined {
  for (const entry of entries.flatMap(alternativesOf)) {
    registry.requireDefined(entry, "load()", "The container is handed undefined for a module, and throws a TypeError.");
    const value = intendedValue(entry.value);
    const module = registry.moduleOf(value);
    if (module) registry.program.assuming(entry.assumption, () => loadModule(module, container));
    else if (is(value, "external") && !isUnreadable(value))
      container.doubts.push(byPackage(caveat("package-module", entry.site, { package: value.package })));
    else if (value !== undefined) registry.changeUnseen(container, entry, "This module");
  }
}

export function loadModule(module: ModuleState, container: ContainerState): void {
  module.isLoaded = true;
  module.register(container);
}

function unload({ registry, container, args, site }: MethodCall): undefined {
  const modules = args.map((value) => registry.moduleOf(value));
  const bindings = bindingsOf(container).filter(({ module }) => module && modules.includes(module));
  registry.unbind(container, bindings, site);
}

/** Version 6 has a method for each kind of target. Later ones take options. */
function targetOf({ container, method, id, args: [, second, third] }: MethodCall): ServiceTarget {
  const target = {
    ...plainTarget(intendedValue(id.value)),
    isMulti: method.includes("All"),
    isOptional: method.startsWith("try"),
  };
  if (method.endsWith("Named")) return { ...target, name: second };
  if (method.endsWith("Tagged")) return { ...target, tags: [[second, third]] };
  const option = (name: string): Value => (is(second, "unknown") ? second : propertyEntry(second, name)?.value);
  const tag = option("tag");
  return {
    ...target,
    name: option("name"),
    tags:
      tag === undefined ? [] : [[propertyEntry(tag, "key")?.value ?? tag, propertyEntry(tag, "value")?.value ?? tag]],
    isOptional: target.isOptional || option("optional") === true,
    isChained: option("chained") === true,
    ignoresConstraints: target.isMulti && container.version === 6 && option("enforceBindingConstraints") !== true,
  };
}

function get(call: MethodCall): Value {
  const { registry, container, id, args, site } = call;
  registry.requireDefined(id, `${call.method}()`, "Inversify is asked for undefined, and throws.");
  const target = targetOf(call);
  const autobinds = is(args[1], "unknown") ? undefined : truthOf(propertyEntry(args[1], "autobind")?.value);
  if (autobinds) autobindFrom(registry, container, target);
  if (autobinds === undefined && container.version > 6) container.doubts.push(caveat("unread-bindings", site));
  return answerLookup(registry, { container, target, site });
}

/** Version 6 binds the class to itself for the length of one `get`. */
function resolve(call: MethodCall): Value {
  const { registry, container, site } = call;
  const owner = intendedValue(call.id.value);
  const isBound = visibleBindings(registry, { container, time: registry.clock }, identityOf(owner)).length > 0;
  if (isBound || !is(owner, "class")) return get(call);
  return answerLookup(registry, {
    container,
    target: plainTarget(owner),
    site,
    binding: selfBinding(container, owner),
  });
}

function isBound(call: MethodCall): Value {
  const { registry, container, method } = call;
  const target = { ...targetOf(call), isMulti: true, isChained: true };
  target.ignoresConstraints = container.version === 6 && /Bound$/.test(method);
  const chain = method === "isCurrentBound" ? [container] : registry.chainOf(container);
  const matches = matchesOf(registry, { container, time: registry.clock }, target).filter(
    ({ binding }) => binding.since > 0 && chain.includes(binding.container),
  );
  const { assumption: here } = registry.program;
  if (matches.some(({ binding, assumption }) => !assumption && (binding.assumption ?? here) === here)) return true;
  const isUndecided =
    matches.length > 0 || is(target.id, "unknown") || chain.some((each) => registry.isPartlyUnseen(each));
  return isUndecided && unknown(`it depends on whether \`${nameOf(target.id)}\` is bound`);
}

function onActivation({ container, id, entries: [, handler] }: MethodCall): undefined {
  if (handler) memoize(container.activations, identityOf(intendedValue(id.value)), () => []).push(handler);
}

function createChild({ registry, container, args, site }: MethodCall): Value {
  const child = newContainer(registry, args[0] ?? container.handle.properties.get("options")?.value, site);
  child.handle.properties.set("parent", { value: container.handle, site });
  const { version, versionGuess, injectsDefaults, awaitsHooks } = container;
  Object.assign(child, { version, versionGuess, injectsDefaults, awaitsHooks });
  return child.handle;
}

function snapshot({ registry, container }: MethodCall): undefined {
  container.snapshots.push(registry.clock);
}

function restore({ registry, container, site }: MethodCall): undefined {
  const time = container.snapshots.pop();
  if (time === undefined) return;
  const all = bindingsOf(container);
  registry.unbind(container, all, site);
  for (const binding of all.filter((each) => isBoundAt(each, time))) copyBinding(registry, binding, container);
}

export function copyBinding(registry: Registry, original: Binding, container: ContainerState): void {
  const { id, site, assumption, module, source, scope, constraint, activation } = original;
  const copy = registry.bind(container, { value: id, site, assumption }, module);
  Object.assign(copy, { source, scope, constraint, activation });
}
