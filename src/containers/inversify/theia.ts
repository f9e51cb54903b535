import { nameOf } from "../../interpreter/values/identity.js";
import type { Entry } from "../../interpreter/values/value.js";
import { plainTarget } from "./bindings.js";
import { methodOf, newContainer } from "./container-api.js";
import type { Registry } from "./registry.js";

/** The contribution points from which Theia gets all that is bound while it starts. */
const GOT_AT_START = new Set([
  "FrontendApplicationContribution",
  "CommandContribution",
  "MenuContribution",
  "KeybindingContribution",
  "BackendApplicationContribution",
  "ElectronMainApplicationContribution",
]);

/** Does what Theia's generated entry point does: it loads the modules into one container, and gets the contributions. */
export function startInTheia(registry: Registry, modules: Entry[], label: string): void {
  const [first] = modules;
  if (!first) return;
  // The entry point loads Theia's own modules too, which no manifest lists.
  const container = Object.assign(newContainer(registry, undefined, first.site), { label, isOpen: true });
  for (const module of modules) registry.program.apply(methodOf(registry, container, "load"), [module], module.site);
  for (const [binding] of [...container.bindings.values()]) {
    if (!binding || !GOT_AT_START.has(nameOf(binding.id))) continue;
    const target = { ...plainTarget(binding.id), isMulti: true, isOptional: true, ignoresConstraints: true };
    registry.lookUp({ container, target, site: binding.site });
  }
}
