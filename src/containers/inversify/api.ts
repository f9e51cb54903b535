import {
  external,
  intendedValue,
  is,
  native,
  objectOf,
  type Intrinsics,
  type NativeCall,
  type Value,
} from "../../interpreter/index.js";
import { bindingsOf, isBoundAt, type ModuleState } from "./bindings/bindings.js";
import type { Companions } from "./bindings/companions.js";
import { copyBinding, methodOf, newContainer } from "./bindings/container-api.js";
import type { Registry } from "./bindings/registry.js";
import { bindViewContribution } from "./theia/theia.js";

const PACKAGES = [
  "inversify",
  "inversify-binding-decorators",
  "inversify-express-utils",
  "@inversifyjs/binding-decorators",
  "@inversifyjs/strongly-typed",
];

export function isInversifyPackage(name: string): boolean {
  return PACKAGES.includes(name);
}

type Behaviour = (registry: Registry, call: NativeCall) => Value;

const container: Behaviour = (registry, { args, site }) => newContainer(registry, args[0], site).handle;
const lazyIdentifier: Behaviour = (_, { args, site }) => objectOf({ unwrap: args[0] }, site);

const FUNCTIONS = new Map<string, Behaviour>([
  ["inversify#Container", container],
  ["inversify#Container.merge", merge],
  ["inversify#ContainerModule", containerModule],
  ["inversify#AsyncContainerModule", containerModule],
  ["inversify#LazyServiceIdentifier", lazyIdentifier],
  // Its spelling up to 6.0.1.
  ["inversify#LazyServiceIdentifer", lazyIdentifier],
  ["inversify#decorate", decorate],
  ["inversify#multiBindToService", multiBindToService],
  ["@theia/core#bindViewContribution", bindViewContribution],
  ["@inversifyjs/strongly-typed#TypedContainer", container],
  ["@inversifyjs/strongly-typed#TypedContainerModule", containerModule],
]);

/** The parts of Inversify's API, and of the packages that go with it, that shape wiring. */
export function inversifyApi(registry: Registry, companions: Companions): Intrinsics {
  return (callee) => {
    const key = `${callee.package}#${callee.name}`;
    const behaviour = FUNCTIONS.get(key) ?? inheritedMethod(key);
    return behaviour ? native((call) => behaviour(registry, call)) : companions.intrinsic(key);
  };
}

/** `super.get(…)` in a subclass of `Container`. */
function inheritedMethod(key: string): Behaviour | undefined {
  const method = /^inversify#Container\.(\w+)$/.exec(key)?.[1];
  if (!method) return undefined;
  return (registry, { self, args, site }) => {
    const own = registry.containerOf(self);
    return own ? registry.program.call(methodOf(registry, own, method), args, site) : external("inversify", method);
  };
}

const MODULE_PARAMETERS = ["bind", "unbind", "isBound", "rebind", "unbindAsync", "onActivation", "onDeactivation"];

function containerModule(registry: Registry, { args: [callback], site }: NativeCall): Value {
  const { program } = registry;
  const module: ModuleState = {
    site,
    isLoaded: !!registry.replay.holder,
    register: (target) => {
      const named = (name: string): Value => methodOf(registry, target, name, module);
      const takesOptions =
        target.version > 6 || (is(callback, "function") && typeof callback.syntax.parameters[0]?.target === "object");
      const args = takesOptions ? [{ ...objectOf({}, site), onMissing: named }] : MODULE_PARAMETERS.map(named);
      if (is(callback, "unknown")) registry.changeUnseen(target, { value: callback, site }, "This module");
      program.withFreshBudget(() => program.call(callback, args, site));
    },
  };
  // A module may include another by calling its callback.
  const include = native(({ args, site: at }) => {
    module.isLoaded = true;
    return program.call(callback, args, at);
  });
  const handle = objectOf({ registry: include, load: include }, site);
  registry.modules.set(handle, module);
  return handle;
}

function merge(registry: Registry, { args, site }: NativeCall): Value {
  const merged = newContainer(registry, undefined, site);
  for (const value of args) {
    const part = registry.containerOf(value);
    if (!part) registry.notFollowed(site, "A container that is merged here", value);
    const bindings = part ? bindingsOf(part).filter((binding) => isBoundAt(binding, registry.clock)) : [];
    for (const binding of bindings) copyBinding(registry, binding, merged);
  }
  return merged.handle;
}

/** `decorate(inject(X), Owner, 0)`. */
function decorate({ program }: Registry, { entries: [listed], args: [, target, place], site }: NativeCall): undefined {
  const holder = intendedValue(target);
  const owner = is(holder, "object") ? holder.prototypeOf : holder;
  if (!listed || !is(owner, "class")) return;
  const member = typeof place === "string" ? place : undefined;
  const parameter = typeof place === "number" ? place : undefined;
  for (const { value } of is(listed.value, "array") ? listed.value.entries : [listed])
    program.applyDecorator(value, { owner, member, parameter }, site);
}

/** `multiBindToService(container)(service)(...aliases)`. */
function multiBindToService({ program }: Registry, { args: [holder] }: NativeCall): Value {
  return native(({ args: [service] }) =>
    native(({ args: aliases, site }) => {
      for (const alias of aliases) {
        const syntax = program.call(program.member(holder, "bind", site), [alias], site, holder);
        program.call(program.member(syntax, "toService", site), [service], site);
      }
      return undefined;
    }),
  );
}
