import {
  intendedValue,
  is,
  listedEntries,
  nameOf,
  native,
  objectOf,
  unknown,
  type Entry,
  type NativeCall,
  type ObjectValue,
  type Value,
} from "../../../interpreter/index.js";
import { plainTarget, type Binding, type Source } from "./bindings.js";
import { constraintOf } from "./constraints.js";
import type { Registry } from "./registry.js";
import { declaredScope, scopeNamed } from "./scopes.js";

export const SOURCES = new Map<string, Source["kind"]>([
  ["to", "class"],
  ["toSelf", "class"],
  ["toConstantValue", "constant"],
  ["toConstructor", "constant"],
  ["toFunction", "constant"],
  ["toDynamicValue", "dynamic"],
  ["toResolvedValue", "resolved"],
  ["toFactory", "factory"],
  ["toProvider", "factory"],
  ["toAutoFactory", "factory"],
  ["toAutoNamedFactory", "factory"],
  ["toService", "alias"],
]);

/** The object that `bind(id)` returns. One object stands for every link of the chain that follows. */
export function bindingSyntax(registry: Registry, first: Binding, id: Entry): ObjectValue {
  const syntax = objectOf({}, first.site);
  const bindings = [first];
  const { assumption: boundUnder } = registry.program;
  registry.bindingsBySyntax.set(syntax, first);
  syntax.onMissing = (method) => {
    if (!/^(?:to|in|when|on|getIdentifier)/.test(method)) return undefined;
    return native((call) => {
      const { assumption } = registry.program;
      const kind = SOURCES.get(method);
      if (!kind) for (const binding of bindings) refine(registry, binding, method, call);
      else {
        // Each branch of a condition may finish one `bind(id)` in its own way.
        const isBranch = assumption !== boundUnder;
        const binding = isBranch && first.source ? registry.bind(first.container, id, first.module) : first;
        if (binding !== first) bindings.push(binding);
        if (isBranch) binding.assumption ??= assumption;
        setSource(registry, binding, { kind, method, ...(method === "toSelf" ? id : givenTo(call)) }, call);
      }
      return syntax;
    });
  };
  return syntax;
}

function givenTo({ entries: [first], site }: NativeCall): Entry {
  return first ?? { value: undefined, site };
}

function setSource(registry: Registry, binding: Binding, source: Source, { entries }: NativeCall): void {
  const { kind, method } = source;
  const value = kind === "constant" ? source.value : intendedValue(source.value);
  if (kind === "class" || kind === "alias") {
    const throwsAtOnce = method === "toSelf" || (kind === "class" && binding.container.version > 6);
    const consequence = `\`${method}()\` gets undefined, so Inversify throws${throwsAtOnce ? "" : " when it is asked for"}.`;
    const owner = `the binding of ${nameOf(binding.id)}`;
    registry.requireDefined(source, owner, consequence, throwsAtOnce ? undefined : binding.undefinedTokens);
  }
  binding.source = { ...source, value: method.startsWith("toAuto") ? autoFactory(registry, source) : value };
  if (kind === "resolved") binding.source.parameters = listedEntries(entries[1]);
  if (kind === "alias") binding.scope = "prototype";
  else if (kind === "constant" || kind === "factory") binding.scope = "singleton";
  else if (is(value, "class")) declareScope(binding, declaredScope(value));
}

/** `context => name => context.container.getNamed(id, name)`. */
function autoFactory(registry: Registry, { method, value, site }: Source): Value {
  return native(({ args: [context] }) =>
    native(({ args: [name = unknown("it is an argument")] }) => {
      const container = registry.containerOf(registry.program.member(context, "container", site));
      const target = { ...plainTarget(intendedValue(value)), name: method === "toAutoFactory" ? undefined : name };
      if (container) registry.lookUp({ container, target, site });
      return unknown("it is made by a factory");
    }),
  );
}

function refine({ program }: Registry, binding: Binding, method: string, { args, entries, site }: NativeCall): void {
  if (method.startsWith("in")) declareScope(binding, scopeNamed(method.replace(/Scope$/, "")));
  if (method.startsWith("when"))
    binding.constraint = constraintOf(program, binding.container.version, method, args, site);
  if (method === "onActivation") binding.activation = entries[0];
}

function declareScope(binding: Binding, scope: Binding["scope"] | undefined): void {
  if (scope) Object.assign(binding, { scope, isScopeDeclared: true });
}
