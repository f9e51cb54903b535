import { external, nameOf, type Entry, type NativeCall, type Value } from "../../../interpreter/index.js";
import { bindingsOf, byPackage, FINALLY, isBoundAt, plainTarget } from "../bindings/bindings.js";
import { methodOf, newContainer } from "../bindings/container-api.js";
import type { Registry } from "../bindings/registry.js";
import { caveat } from "../phrases.js";

/** The contribution points from which Theia gets all that is bound while it starts. */
const GOT_AT_START = new Set([
  "FrontendApplicationContribution",
  "CommandContribution",
  "MenuContribution",
  "KeybindingContribution",
  "BackendApplicationContribution",
  "ElectronMainApplicationContribution",
]);

const VIEW_CONTRIBUTES_TO = ["CommandContribution", "KeybindingContribution", "MenuContribution"];

/**
 * Does what Theia's generated entry point does: it loads the modules into one container, and gets the contributions.
 * The bindings of the `repeated` modules have been planned for another application, and are planned here only if needed.
 */
export function startInTheia(registry: Registry, modules: Entry[], label: string, repeated: Entry[] = []): void {
  const [first] = modules;
  if (!first) return;
  // The entry point loads Theia's own modules too, which no manifest lists.
  const container = Object.assign(newContainer(registry, undefined, first.site), {
    label,
    doubts: [byPackage(caveat("host-modules", first.site)), caveat("other-extensions")],
  });
  for (const module of modules) registry.program.apply(methodOf(registry, container, "load"), [module], module.site);
  for (const module of repeated.flatMap(({ value }) => registry.moduleOf(value) ?? [])) module.isRepeated = true;
  for (const binding of bindingsOf(container)) {
    const { id, site } = binding;
    if (GOT_AT_START.has(nameOf(id)) && isBoundAt(binding, FINALLY) && !binding.module?.isRepeated)
      registry.lookUp({
        container,
        target: plainTarget(id),
        site,
        binding,
        assumption: binding.possibleUnbinding?.assumption,
      });
  }
}

/** `bindViewContribution(bind, View)`, where Theia's own source is out of sight. */
export function bindViewContribution({ program }: Registry, { args: [bind, view], site }: NativeCall): Value {
  const refine = (syntax: Value, method: string, ...args: Value[]): Value =>
    program.call(program.member(syntax, method, site), args, site, syntax);
  const syntax = refine(refine(program.call(bind, [view], site), "toSelf"), "inSingletonScope");
  for (const name of VIEW_CONTRIBUTES_TO)
    refine(program.call(bind, [external("@theia/core", name)], site), "toService", view);
  return syntax;
}
