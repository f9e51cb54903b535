import { nameOf, type Value } from "../../../interpreter/index.js";
import type { Injection, MissingProvider } from "../../../wiring/model.js";
import type { PackageModule } from "../packages/external-modules.js";
import type { Lookup } from "../providers/lookup.js";
import { caveat } from "../phrases.js";
import { isComparable } from "./certainty.js";
import type { ModuleMap } from "./diagnosis.js";
import type { UnreadWiring } from "./unread.js";

/** What the modules of packages need and do not get, as `forFeature` without its `forRoot`. Each token is reported once. */
export function unmetPackageNeeds(map: ModuleMap, unread: UnreadWiring, lookup: Lookup): MissingProvider[] {
  const { scan } = map;
  const modules: PackageModule[] = map.modules;
  const unmet = new Map<string, MissingProvider>();
  for (const module of modules.filter(({ node }) => !node.assumption)) {
    const required = [...(module.supply?.tokens.values() ?? [])].flatMap((provided) => provided.required);
    for (const token of required) {
      const key = scan.keyOf(token);
      if (unmet.has(key) || lookup.find(module, token)) continue;
      if (isComparable(map, token) && !unread.supplierFor(module, token)) unmet.set(key, unmetNeed(module, token));
    }
  }
  return [...unmet.values()];
}

function unmetNeed({ node, type }: PackageModule, needed: Value): MissingProvider {
  const { site } = node;
  const [token, holder] = [nameOf(needed), `${nameOf(type)}.forRoot(…)`];
  const injection: Injection = { from: node, token, via: "factory", stage: "construct", site };
  return {
    problem: "missing",
    asker: node,
    injection,
    token,
    site,
    when: "start",
    consequence: `NestJS refuses to start: "Nest can't resolve dependencies".`,
    cause: caveat("no-root-module", undefined, { token, holder }),
    suggestion: `Add \`${holder}\` to the \`imports\` of the root module, or name a connection that is there`,
  };
}
