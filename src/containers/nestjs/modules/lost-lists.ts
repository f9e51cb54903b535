import { identityOf, intendedValue, is, listedEntries, propertyEntry, type Value } from "../../../interpreter/index.js";
import { isEdge, type Component } from "../../../wiring/model.js";
import type { NestModule } from "./modules.js";
import type { Provider } from "../providers/providers.js";
import type { Scan } from "../scan.js";

/** A whole list that is read too early is `undefined`, which NestJS takes for an empty one. That is fatal only if it is missed. */
export function checkLostLists(scan: Scan, module: NestModule, providers: Provider[]): void {
  for (const object of module.metadata) {
    for (const key of ["imports", "providers", "controllers", "exports"]) {
      const list = propertyEntry(object, key);
      if (!list || !is(list.value, "unloaded")) continue;
      const lost = listedEntries({ ...list, value: intendedValue(list.value) }).map(({ value }) =>
        intendedValue(value),
      );
      const isFatal = isMissed(module, key, lost, providers);
      const outcome = isFatal ? "refuses to start, for want of what that list holds" : "starts without them";
      const { name: owner, assumption } = module.node;
      scan.defined(list, {
        owner,
        assumption,
        isFatal,
        consequence: `NestJS takes \`${owner}\` to have no \`${key}\`, and ${outcome}.`,
      });
    }
  }
}

function isMissed(module: NestModule, key: string, lost: Value[], providers: Provider[]): boolean {
  const tokens = lost.map((value) => identityOf(propertyEntry(value, "provide")?.value ?? value));
  const own = tokens.flatMap((token) => module.providers.get(token) ?? []);
  const needs = (targets: Component[], isAsker: (provider: Provider) => boolean): boolean =>
    providers.some(
      (each) =>
        isAsker(each) &&
        each.component.injections.some((edge) => isEdge(edge) && !edge.assumption && targets.includes(edge.to)),
    );
  if (key === "providers")
    return tokens.some((token) => module.exports.has(token)) || needs(own, ({ component }) => !own.includes(component));
  if (key === "exports") return needs(own, (each) => each.module !== module);
  const gone =
    key === "imports"
      ? module.imports.filter(({ definition, isGlobal }) => !isGlobal && lost.includes(definition.value))
      : [];
  return needs(
    gone.flatMap((each) => [...each.providers.values()]),
    (each) => each.module === module,
  );
}
